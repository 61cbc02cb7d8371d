import { expect, test } from 'vitest';
import { Revision } from '../../core/identity/models';
import type { Model, ModelEdge, ModelNode } from '../../core/model/model';
import { families, ROLES } from '../sync/families';

/** Families as `March d:Meg#1 | Brooke#2`. A number marks the same element in both states, and the matcher never sees it. */
function familyModel(text: string): Model {
  const model = {
    metamodel: 'Families',
    nodes: [{ id: 'root', type: 'FamilyRegister', attrs: {} }] as ModelNode[],
    edges: [] as ModelEdge[],
  };
  const add = (word: string, type: string, source: string, list: string) => {
    const id = `${model.nodes.length}#${word.split('#')[1] ?? ''}`;
    model.nodes.push({ id, type, attrs: { name: word.split('#')[0] } });
    model.edges.push({ type: list, source, target: id });
    return id;
  };
  for (const [name, ...members] of text.split(' | ').map((family) => family.split(' '))) {
    const family = add(name, 'Family', 'root', 'families');
    for (const it of members)
      add(
        it.slice(2),
        'FamilyMember',
        family,
        ROLES.find(([letter]) => letter === it[0])!,
      );
  }
  return model;
}

/** Persons as `Meg*1845#1`. */
function personModel(text: string): Model {
  const persons = text.split(' ').map((word, i) => {
    const [, name, birthday, mark = ''] = /^([^*#]+)(?:\*(\d+))?(?:#(\d+))?$/.exec(word)!;
    return { id: `${i}#${mark}`, type: 'Female', attrs: birthday ? { name, birthday } : { name } };
  });
  const edges = persons.map(({ id }) => ({ type: 'persons', source: 'root', target: id }));
  return {
    metamodel: 'Persons',
    nodes: [{ id: 'root', type: 'PersonRegister', attrs: {} }, ...persons],
    edges,
  } as Model;
}

const many = (name: (index: number) => string) =>
  Array.from({ length: 200 }, (_, i) => `${name(i)}#${i + 1}`).join(' ');

function expectMarksPaired(before: Model, after: Model, side: 'source' | 'target') {
  const mark = (id = '') => id.split('#')[1] || undefined;
  const ancestors = new Revision(families[side], before, after, { identifier: () => undefined }).guess
    .origins;
  const known = new Set(before.nodes.map(({ id }) => mark(id)));
  const expected = after.nodes.map(({ id }) => (known.has(mark(id)) ? mark(id) : undefined));
  expect(after.nodes.map(({ id }) => mark(ancestors.get(id)))).toEqual(expected);
}

test.each([
  ['a rename in place', 'A d:x#1 d:y#2 d:z#3', 'A d:x#1 d:q#2 d:z#3'],
  ['two renames side by side', 'A d:w d:x#1 d:y#2', 'A d:w d:p#1 d:q#2'],
  ['a rename beside an insertion', 'A d:Amy#1', 'A d:Zoe d:Amelia#1'],
  ['a rename beside a deletion', 'A d:Beth#1 d:Amy#2', 'A d:Amelia#2'],
  ['a deletion here and an insertion there', 'A d:x#1 d:y#2 d:z#3', 'A d:y#2 d:z#3 d:q'],
  ['another order', 'A d:x#1 d:y#2 | B#3', 'B#3 | A d:y#2 d:x#1'],
  ['a move, with another taking the place', 'A d:x#1 | B', 'A d:y | B m:x#1'],
  ['a move into a new container', 'A d:x#1 d:y', 'A d:y | B m:x#1'],
  ['a renamed container, by its contents', 'A#1 d:x#2 d:y | B#3 d:z', 'B#3 d:z | C#1 d:x#2 d:y d:w'],
  ['a container replaced with all in it', 'A#1 d:x#2 | B', 'C d:y | B'],
  ['the first of two namesakes renamed', 'A s:x#1 s:x#2', 'A s:y#1 s:x#2'],
  ['the second of two namesakes renamed', 'A s:x#1 s:x#2', 'A s:x#1 s:y#2'],
  ['a namesake deleted between others', 'A s:p s:x#1 s:q s:x#2 s:r', 'A s:n s:p s:q s:x#2 s:r s:m'],
  ['the first of two families of one name deleted', 'A#1 f:x#2 | A#3 f:y s:x#4', 'A#3 f:y s:x#4 s:z'],
])('%s', (_, before, after) => expectMarksPaired(familyModel(before), familyModel(after), 'source'));

test.each([
  ['a rename with a move, by the birthday', 'x*1#1 y*2#2 z#3', 'y*2#2 z#3 q*1#1'],
  ['namesakes in another order, by the birthday', 'x*1#1 x*2#2', 'x*2#2 x*1#1'],
  ['another person in the place of one with a birthday', 'x#1 y*1#2', 'x#1 q'],
  ['a rename with a first birthday', 'x#1 y#2', 'x#1 q*1#2'],
  ['a slip mended along with the birthday', 'Josephine*1#1', 'Josefine*2#1'],
  ['every other one of many namesakes renamed', many(() => 'x'), many((i) => (i % 2 ? 'y' : 'x'))],
  ['a list replaced one for one', 'x#1 y#2', 'p#1 q#2'],
])('%s', (_, before, after) => expectMarksPaired(personModel(before), personModel(after), 'target'));

test('ids go before names, and two different ids are never a rename', () => {
  const [before, after] = [personModel('x#1 y#2 z#3'), personModel('y#1 x#2 q#4')];
  const ancestors = new Revision(families.target, before, after, { identifier: ({ id }) => id }).guess
    .origins;
  expect([...ancestors].map(String)).toEqual(['root,root', '0#1,0#1', '1#2,1#2']);
});
