import fc from 'fast-check';
import { expect, test } from 'vitest';
import { comb } from '../../core/model/comb';
import { editsBetween } from '../../core/model/edits';
import { Metamodel } from '../../core/model/metamodel';
import { compareIds, edgeId, type Model } from '../../core/model/model';
import { proj } from '../../core/model/proj';
import { Transformation } from '../../core/engine/transformation';
import { NESTING, treeGrammar } from '../engine/cases';
import { histories, seeded } from '../engine/histories';

const grammar = treeGrammar(NESTING);
const tree = grammar.source;

/** Nodes by id, and edges by list; the order within each list stays. */
const canonical = ({ nodes, edges }: Model) => ({
  nodes: nodes.toSorted((a, b) => compareIds(a.id, b.id)),
  edges: edges.toSorted((a, b) => compareIds(`${a.source} ${a.type}`, `${b.source} ${b.type}`)).map(edgeId),
});

test('proj gives back each version that comb was given', () => {
  const property = fc.property(histories(tree), (history) => {
    const model = comb(tree, history);
    for (const { name, model: plain } of history) {
      expect(canonical(proj(model, model.space.graph.get(name)))).toEqual(canonical(plain));
    }
  });
  fc.assert(property, seeded(100));
});

test('the edits between two models turn the one into the other', () => {
  const property = fc.property(histories(tree), (history) => {
    const [before, after] = [history[0], history.at(-1)!];
    const joint = Transformation.run(grammar, comb(tree, [before]));
    joint.apply(editsBetween(before.model, after.model).map((edit) => ({ ...edit, version: 'v0' })));
    expect(canonical(joint.project(joint.space.graph.get('v0'), 'source'))).toEqual(canonical(after.model));
  });
  fc.assert(property, seeded(100));
});

const file = (id: string, attrs = {}) => ({ id, type: 'File', attrs });

test.each([
  [{ nodes: [{ id: 'a', type: 'Fiel', attrs: {} }] }, "Node 'a' has the unknown type 'Fiel'."],
  [{ nodes: [{ id: 'a', type: 'Item', attrs: {} }] }, "Node 'a' has the abstract type 'Item'."],
  [{ nodes: [file('a'), file('a')] }, "Two nodes have the id 'a'."],
  [{ nodes: [file('a', { size: 'big' })] }, `Node 'a' cannot have "big" as its 'size'.`],
  [{ nodes: [file('a')], edges: [{ type: 'uses', source: 'a', target: 'b' }] }, "needs a node 'b'"],
  [{ nodes: [file('a')], edges: [{ type: 'items', source: 'a', target: 'a' }] }, "has no reference 'items'"],
])('a model that does not fit its metamodel is refused: %#', (part, message) => {
  expect(() => comb(tree, [{ name: 'v', model: { metamodel: 'Tree', edges: [], ...part } }])).toThrow(
    message,
  );
});

test('an edge of opposite references is one edge, whichever ends list it', () => {
  const metamodel = new Metamodel({
    name: 'Pairs',
    types: [
      { name: 'Child', references: [{ name: 'parent', target: 'Parent', opposite: 'children' }] },
      {
        name: 'Parent',
        references: [{ name: 'children', target: 'Child', upper: Infinity, opposite: 'parent' }],
      },
    ],
  });
  const nodes = [
    { id: 'c', type: 'Child', attrs: {} },
    { id: 'p', type: 'Parent', attrs: {} },
  ];
  const [down, up] = [
    { type: 'children', source: 'p', target: 'c' },
    { type: 'parent', source: 'c', target: 'p' },
  ];
  for (const edges of [[down], [up], [up, down]]) {
    const model = comb(metamodel, [{ name: 'v', model: { metamodel: 'Pairs', nodes, edges } }]);
    expect(proj(model, model.space.graph.get('v')).edges).toEqual([down]);
  }
});
