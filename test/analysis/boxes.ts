import fc from 'fast-check';
import type { History } from '../../core/analysis/history';
import { Transformation } from '../../core/engine/transformation';
import { compileGrammar } from '../../core/grammar/compile';
import { comb, type ModelVersion } from '../../core/model/comb';
import { Metamodel } from '../../core/model/metamodel';
import type { Model } from '../../core/model/model';
import { dice, edited, editFor, emptyModel, type Dice } from '../engine/histories';
import { sketch } from '../engine/sketch';

const name = { name: 'name', kind: 'string' } as const;

const boxes = new Metamodel({
  name: 'Boxes',
  types: [
    {
      name: 'Box',
      attributes: [name, { name: 'size', kind: 'int' }],
      references: [
        { name: 'holds', target: 'Box', containment: true, upper: Infinity },
        { name: 'lid', target: 'Lid', containment: true },
        { name: 'next', target: 'Box' },
        { name: 'uses', target: 'Box', upper: 2 },
      ],
    },
    {
      name: 'Lid',
      attributes: [{ ...name, lower: 1 }],
      references: [{ name: 'fits', target: 'Box', lower: 1, upper: Infinity }],
    },
  ],
});

const tags = new Metamodel({ name: 'Tags', types: [{ name: 'Tag', attributes: [name] }] });

/** Boxes with every kind of demand on them, and a tag for each. */
export const grammar = compileGrammar(
  `grammar boxes source boxes target tags
   rule Tag { source { ++ box: Box } target { ++ tag: Tag } ++ box <-> tag where tag.name == box.name }
   constraint Twins on source "{outer.name} holds two of size {a.size}" {
     outer: Box -holds-> a: Box
     outer -holds-> b: Box
     where defined(a.size) && a.size == b.size
   }
   constraint Open on source "{a.name} uses the open {b.name}" {
     a: Box -uses-> b: Box
     forbid { b -lid-> lid: Lid }
   }
   constraint SameTag on target "Two tags say {a.name}" {
     a: Tag
     b: Tag
     where defined(a.name) && a.name == b.name
   }`,
  'boxes.tgg',
  ({ name }) => (name === 'boxes' ? boxes : tags),
);

export const metamodel = grammar.source;

export function historyOf(versions: readonly ModelVersion[]): History {
  return asHistory(Transformation.run(grammar, comb(metamodel, versions)));
}

/** A history as the analyses see it, in which each leaf is a branch. */
export function asHistory(transformation: Transformation): History {
  const { graph } = transformation.space;
  return {
    name: transformation.grammar.name,
    transformation,
    head: undefined,
    staleFiles: [],
    info: (version) => ({ name: graph.name(version), kind: 'commit', subject: '', refs: [] }),
    problems: () => [],
    locate: async () => [],
  };
}

/** Versions given as `'name < parent parent': sketch`. */
export function sketched(versions: Record<string, string>): History {
  return historyOf(
    Object.entries(versions).map(([head, text]) => {
      const [name, , ...parents] = head.split(' ');
      return { name, parents, model: sketch(grammar, text) };
    }),
  );
}

function withMove(model: Model, [, a, b]: Dice): Model {
  const ids = model.nodes.filter(({ type }) => type === 'Box').map(({ id }) => id);
  const [source, target] = [ids[a % ids.length], ids[b % ids.length]];
  const others = model.edges.filter((edge) => edge.type !== 'holds' || edge.target !== target);
  return source === target ? model : { ...model, edges: [...others, { type: 'holds', source, target }] };
}

function afterEdits(start: Model, rolls: readonly Dice[], wellFormed: boolean): Model {
  return rolls.reduce((model, roll) => {
    const edit = editFor(metamodel, model, roll, wellFormed);
    const next = roll[4] % 4 === 3 ? withMove(model, roll) : edit && edited(metamodel, model, edit);
    return next && !(wellFormed && nodesOnCycles(next).length > 0) ? next : model;
  }, start);
}

/** Histories that branch a lot from a large first version, with merges that cross. */
export function branchingHistories(wellFormed: boolean): fc.Arbitrary<ModelVersion[]> {
  const version = fc.record({
    parents: fc.array(fc.nat(9), { minLength: 1, maxLength: 2 }),
    crosses: fc.boolean(),
    edits: fc.array(dice, { maxLength: 8, size: 'max' }),
  });
  const start = fc.array(dice, { minLength: 15, maxLength: 30 });
  return fc
    .tuple(start, fc.array(version, { minLength: 2, maxLength: 8, size: 'max' }))
    .map(([first, rest]) => {
      const history: ModelVersion[] = [
        { name: 'v0', parents: [], model: afterEdits(emptyModel(metamodel), first, wellFormed) },
      ];
      for (const { parents: picks, crosses, edits } of rest) {
        const last = history.at(-1)!.parents!;
        const parents =
          crosses && last.length > 1
            ? history.filter(({ name }) => last.includes(name)).reverse()
            : [...new Set(picks.map((pick) => history[pick % history.length]))];
        const model = afterEdits(parents[0].model, edits, wellFormed);
        history.push({ name: `v${history.length}`, parents: parents.map(({ name }) => name), model });
      }
      return history;
    });
}

export const isContainment = ({ type }: { type: string }) => type === 'holds' || type === 'lid';

/** The least id of each cycle of containment. */
export function nodesOnCycles({ nodes, edges }: Model): string[] {
  return nodes
    .map(({ id }) => id)
    .filter((start) => {
      const inside = (id: string) =>
        edges
          .filter((edge) => isContainment(edge) && edge.source === id && edge.target >= start)
          .map(({ target }) => target);
      const reached = new Set(inside(start));
      for (const id of reached) for (const next of inside(id)) reached.add(next);
      return reached.has(start);
    });
}
