import { describe, expect, it } from 'vitest';
import { notes, NOTES_ECORE } from '../merge/file/notes';
import type { Files, TestRepository } from '../node/repository';
import { failure, forked } from './forks';

/** A board whose note `a` has some attributes, with a metamodel that has the features `features`. */
function board(words: string, attributes: string[] = [], features = attributes): Files {
  const tag = /^.*name="tag".*\n/m;
  const values = attributes.map((name) => ` ${name}="1"`).join('');
  return {
    'notes.ecore': NOTES_ECORE.replace(tag, (line) =>
      ['tag', ...features].map((name) => line.replace('"tag"', `"${name}"`)).join(''),
    ),
    'board.xmi': notes(words).replace('text="a"', `text="a"${values}`),
  };
}

const filesOf = (repository: TestRepository): Files => ({
  'notes.ecore': repository.read('notes.ecore'),
  'board.xmi': repository.read('board.xmi'),
});

// The edits are in neighbouring lines, so a merge by line would stop at each of them.
describe.each([
  ['merge', 'topic'],
  ['cherry-pick', 'topic'],
  ['rebase', 'main', 'topic'],
  ['rebase', '--apply', 'main', 'topic'],
])('git %s %s', (...command) => {
  it('finds the metamodel that their side has extended', () => {
    const repository = forked(board('a'), board('a b>a'), board('a', ['due']), '*.xmi');
    repository.git(...command);
    expect(filesOf(repository)).toEqual(board('a b>a', ['due']));
  });

  it('finds the metamodel that both sides have extended', () => {
    const repository = forked(board('a'), board('a b>a', ['done']), board('a', ['due']), '*.xmi');
    repository.git(...command);
    expect(filesOf(repository)).toEqual(board('a b>a', ['done', 'due']));
  });
});

describe('the metamodel is found', () => {
  it('by a stash that is not the latest', () => {
    const repository = forked(board('a'), {}, {}, '*.xmi');
    for (const name of ['due', 'done']) repository.write(board('a', [name])).git('stash');
    repository.commit(board('a b>a'));
    repository.git('stash', 'pop', 'stash@{1}');
    expect(filesOf(repository)).toEqual(board('a b>a', ['due']));
  });

  it('by the revert of a commit that took a feature out', () => {
    const repository = forked(board('a', ['due']), board('a'), {}, '*.xmi');
    repository.commit(board('a b>a'));
    repository.git('revert', 'HEAD~');
    expect(filesOf(repository)).toEqual(board('a b>a', ['due']));
  });

  it('for a base that has a feature which ours has taken out', () => {
    const repository = forked(board('a#x', ['due']), board('a#x'), board('a#x b>a', ['due']), '*.xmi');
    repository.git('merge', 'topic');
    expect(filesOf(repository)).toEqual(board('a#x b>a'));
  });

  it('through the grammar of the configuration, for a file that has been renamed', () => {
    const configuration = {
      'copy.tgg': 'grammar Copy\nsource "notes.ecore"\ntarget "notes.ecore"\n',
      'mvtgg.json': JSON.stringify({ transformations: [{ grammar: 'copy.tgg', source: '*.xmi' }] }),
    };
    const repository = forked({ ...board('a'), ...configuration }, board('a b>a'), board('a', ['due']));
    repository.git('mv', 'board.xmi', 'moved.xmi');
    repository.commit();
    repository.git('cherry-pick', 'topic');
    expect(repository.read('moved.xmi')).toBe(board('a b>a', ['due'])['board.xmi']);
  });
});

it('a merge stops if their side uses a feature that ours has taken out', () => {
  const repository = forked(board('a', [], ['due']), board('a b>a'), board('a', ['due']), '*.xmi');
  expect(failure(repository, 'merge', 'topic')).toMatch(/does not fit the merged metamodel.*due/);
});

it.each(['merge', 'cherry-pick'])(
  'git %s stops if ours uses a feature that their side has taken out',
  (command) => {
    const repository = forked(board('a', [], ['due']), board('a', ['due']), board('a b>a'), '*.xmi');
    expect(failure(repository, command, 'topic')).toMatch(/does not fit the merged metamodel.*due/);
  },
);
