import { describe, expect, it } from 'vitest';
import { TestRepository } from '../node/repository';
import { forked } from './forks';
import { mvtgg } from './run';

const owner = (at: string, body: string) => ({
  [`${at}/Owner.java`]: `package ${at}; class Owner { Owner() {} int id; ${body} }`,
});

describe('log', () => {
  function clinic() {
    const repository = TestRepository.create({ 'README.md': '' });
    repository.git('tag', 'v0');
    repository.commit(owner('model', ''), 'Add owners');
    repository.commit(owner('model', 'String city;'), 'Add the city');
    repository.git('tag', 'v1');
    repository.commit({ 'model/Owner.java': null, ...owner('owner', 'String city;') }, 'Move owners');
    repository.git('tag', 'v2');
    repository.git('switch', '--create', 'topic');
    repository.commit(owner('owner', 'String city; String mail;'), 'Add the mail');
    repository.git('switch', 'main');
    return (...args: string[]) => mvtgg(['log', ...args], { cwd: repository.root }).stdout;
  }
  const subjects = (json: string) => JSON.parse(json).entries.map(({ subject }) => subject);

  it('leads with who added a class that has moved, and with its first tag', () => {
    expect(clinic()('Owner')).toMatch(
      /^Added in \w{7} {2}Add owners {2}\(mvtgg example, [\d-]+\)\nFirst tag: v1\n[^]*--all lists 1 more change/,
    );
  });

  it('covers the ancestors of one version, unless asked for more', () => {
    const log = clinic();
    expect(subjects(log('Owner', '--json'))).toEqual(['Move owners', 'Add the city', 'Add owners']);
    expect(subjects(log('Owner', '--json', '--all'))[0]).toBe('Add the mail');
    expect(subjects(log('Owner#city', '--json', '--at', 'v1'))).toEqual(['Add the city']);
    expect(subjects(log('Owner#mail', '--json'))).toEqual(['Add the mail']);
  });
});

it("merge tells Git's conflicts from the model's, and leaves no objects behind", () => {
  const version = (n: number) => ({ 'A.java': `class A {\n  int f() { return ${n}; }\n}\n` });
  const repository = forked(version(0), version(1), version(2));
  const objects = repository.git('count-objects');
  const run = (...args: string[]) => mvtgg(['merge', 'topic', ...args], { cwd: repository.root });
  const { git } = JSON.parse(run('--json').stdout);
  expect(repository.git('count-objects')).toBe(objects);
  const [major, minor] = repository.git('version').match(/\d+/g)!.map(Number);
  if (major === 2 && minor < 38) return expect(git).toBeUndefined();
  expect(git).toEqual({ clean: false, files: ['A.java'] });
  expect(run()).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('The model merges cleanly. Git has conflicts in 1 file.'),
  });
});
