import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { transformAlone } from '../../core/engine/reference';
import { outOfStep } from './reference';
import { synchronize, type SyncState } from '../../core/sync';
import { readModel } from '../../core/formats/model-files';
import type { Grammar, Side } from '../../core/grammar/grammar';
import type { Model } from '../../core/model/model';
import { diskLoader, loadGrammar } from '../../core/workspace/grammars';
import { seeded } from '../engine/histories';
import { EXAMPLE, Pair, type Editor } from './families';
import { outline } from './outline';
import { shop } from './schemas';

interface Case {
  start(mode: Pair['mode']): Pair;
  /** What no rule maps: types and attributes. */
  unmapped: string[];
  /** Values to try for an attribute of a type. Few, so that namesakes are common. */
  values(type: string, attribute: string): unknown[] | undefined;
  /** The types that edits leave alone. */
  fixed?: RegExp;
  sides: Side[];
}

const BOOLEANS = [true, false];
const NOTES = ['1', '2', '3'];
const library = () => {
  const grammar = loadGrammar('ecore2sql');
  const bytes = diskLoader(`${EXAMPLE}/../ecore`)('library.ecore')!;
  return [grammar, readModel([{ path: 'library.ecore', bytes }], grammar.source).model] as const;
};
const [ecore2sql, libraryModel] = library();

const CASES: Record<string, Case> = {
  families: {
    start: (mode) => new Pair(mode).source((it) => it.families('A f:x s:y s:y d:z', 'B m:x', 'A')),
    unmapped: ['birthday'],
    values: (type, attribute) =>
      ({
        name:
          type === 'Family'
            ? ['A', 'B', 'C']
            : type === 'FamilyMember'
              ? ['x', 'y', 'z']
              : ['A, x', 'A, y', 'B, y', 'C, z'],
        birthday: NOTES,
      })[attribute],
    sides: ['source', 'target'],
  },
  schemas: {
    start: shop,
    unmapped: ['doc', 'comment', 'onDelete', 'Method', 'Index'],
    values: (type, attribute) =>
      ({
        name: { Table: ['t_a', 't_b'], Key: ['a_id', 'b_id'] }[type] ?? ['a', 'b', 'c'],
        doc: NOTES,
        comment: NOTES,
        required: BOOLEANS,
        notNull: BOOLEANS,
      })[attribute],
    fixed: /Key/,
    sides: ['source', 'target'],
  },
  ecore2sql: {
    start: (mode) => new Pair(mode, ecore2sql, libraryModel),
    unmapped: [],
    values: (_, attribute) =>
      ({
        name: ['a', 'b', 'c'],
        upperBound: [1, -1],
        lowerBound: [0, 1],
        containment: BOOLEANS,
        transient: BOOLEANS,
        abstract: BOOLEANS,
      })[attribute],
    fixed: /Generic|Annotation|Entry|Parameter|Operation|EDataType/,
    sides: ['source'],
  },
};

type Step = [kind: number, a: number, b: number, c: number];
const steps = fc.array(fc.tuple(fc.nat(6), fc.nat(999), fc.nat(999), fc.nat(999)), { maxLength: 3 });
const rounds = fc.array(
  fc.record({
    source: steps,
    target: steps,
    prefer: fc.constantFrom<Side>('source', 'target'),
    option: fc.nat(3),
  }),
  { minLength: 1, maxLength: 4 },
);

/** Makes any well-formed edit that the metamodel allows. */
function edit(
  editor: Editor,
  metamodel: Grammar['source'],
  { values, fixed }: Case,
  [kind, a, b, c]: Step,
): void {
  const { nodes: all, edges } = editor.model;
  const pick = <Item>(items: Item[], n: number) => items[n % items.length] as Item | undefined;
  const nodes = all.filter(({ attrs, type }) => !attrs['xmi:href'] && !/Generic|Annotation|Entry/.test(type));
  const node = pick(nodes, a)!;
  const type = metamodel.type(node.type)!;
  const isFree = (id: string, it) =>
    it.upper > 1 || !edges.some(({ source, type }) => source === id && type === it.name);
  const references = (id: string, containment: boolean) =>
    [...metamodel.type(all.find((it) => it.id === id)!.type)!.references.values()].filter(
      (it) =>
        it.containment === containment &&
        !it.mirrored &&
        !it.opposite?.containment &&
        isFree(id, it) &&
        !fixed?.test(it.target.name),
    );
  if (kind <= 1) {
    const attribute = pick(
      [...type.attributes.keys()].filter((it) => values(node.type, it)),
      b,
    );
    if (attribute) editor.set(node.id, attribute, pick(values(node.type, attribute)!, c));
  } else if (kind === 2) {
    const list = pick(references(node.id, true), b);
    const made =
      list &&
      pick(
        metamodel.types.filter((it) => !it.abstract && it.isA(list.target) && !fixed?.test(it.name)),
        c,
      );
    if (made) editor.add(node.id, list.name, made.name, pick(values(made.name, 'name')!, a + c) as string);
  } else if (kind === 3) {
    if (node !== nodes[0]) editor.delete(node.id);
  } else if (kind === 4) {
    const inside = new Set([node.id]);
    const contains = (it) =>
      metamodel.type(all.find(({ id }) => id === it.source)!.type)!.references.get(it.type)!.containment;
    for (const id of inside)
      for (const it of edges) if (it.source === id && contains(it)) inside.add(it.target);
    const homes = nodes
      .filter(({ id }) => !inside.has(id))
      .flatMap(({ id }) =>
        references(id, true)
          .filter((it) => type.isA(it.target))
          .map((it) => [id, it.name]),
      );
    const home = pick(homes, b);
    if (home) editor.move(node.id, home[0], home[1]);
  } else if (kind === 5) {
    const reference = pick(references(node.id, false), b);
    const target =
      reference &&
      pick(
        nodes.filter((it) => metamodel.type(it.type)!.isA(reference.target)),
        c,
      );
    // No rule translates a key that refers to a table and is not named so.
    const isTranslatable = reference?.name !== 'refers' || /_id$/.test(String(node.attrs.name));
    if (target && isTranslatable) editor.link(node.id, reference.name, target.id);
  } else {
    const edge = pick(
      edges.filter((it) => it.source === node.id && !type.references.get(it.type)!.containment),
      b,
    );
    if (edge && edge.type !== 'refers') editor.link(edge.source, edge.type, edge.target, 'deleteEdge');
  }
}

function expectConsistent(grammar: Grammar, { source, target }: SyncState, { unmapped }: Case) {
  const derived = transformAlone(grammar, source).output;
  // A key that refers to nothing is a column like any other.
  const shown = (model: Model) =>
    outline(model, grammar.target, unmapped)
      .map((it) => it.replace(/^Key/, 'Column'))
      .sort();
  expect(shown(target)).toEqual(shown(derived));
}

/** Whatever was handed in and is still there has its unmapped values, as far as its type can hold them. */
function expectUnmappedKept(given: Model, result: Model, metamodel: Grammar['source'], { unmapped }: Case) {
  const survivors = new Map(result.nodes.map((node) => [node.id, node]));
  for (const { id, attrs } of given.nodes) {
    const node = survivors.get(id);
    const kept = unmapped.filter((name) => node && metamodel.type(node.type)!.attributes.has(name));
    for (const name of kept) expect(node!.attrs[name], `${name} of ${id}`).toBe(attrs[name]);
  }
}

describe.each(Object.entries(CASES))('%s', (name, example) => {
  test.each(['edits', 'files'] as const)('the laws hold for any changes, given as %s', (mode) => {
    const pair = example.start(mode);
    const { grammar, state: start } = pair;
    const property = fc.property(rounds, (all) => {
      pair.state = start;
      for (const round of all) {
        if (name === 'families')
          pair.options = { preferParent: round.option % 2 === 0, preferExistingFamily: round.option < 2 };
        const given: Partial<Record<Side, Model>> = {};
        const script = Object.fromEntries(
          example.sides.map((side) => [
            side,
            (editor: Editor) => {
              for (const step of round[side]) edit(editor, grammar[side], example, step);
              given[side] = editor.model;
            },
          ]),
        );
        const isOneSided = example.sides.filter((side) => round[side].length > 0).length < 2;
        const result = pair.attempt(script, isOneSided ? {} : { prefer: round.prefer });
        expect(result.conflicts).toEqual([]);
        const state = (pair.state = result.state!);

        expectConsistent(grammar, state, example);
        expect(outOfStep(grammar, state, result.state ? result.untranslated : [], pair.options)).toEqual([]);
        expect(pair.attempt({})).toMatchObject({ conflicts: [], changes: [] });
        if (mode === 'files') continue;
        for (const side of example.sides)
          expectUnmappedKept(given[side]!, state[side], grammar[side], example);
        const untouched = example.sides.find((side) => isOneSided && round[side].length > 0);
        if (untouched) expect(state[untouched]).toEqual(given[untouched]);
      }
      if (name !== 'families') return;
      expect(synchronize(grammar, { source: pair.state.source, target: pair.state.target })).toMatchObject({
        changes: [],
      });
    });
    fc.assert(property, seeded(name === 'ecore2sql' ? 5 : 30));
  });
});
