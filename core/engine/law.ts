import { inputSide, otherSide } from '../grammar/grammar';
import type { EdgeId } from '../model/edges';
import { edgeId, type Model } from '../model/model';
import type { NodeId } from '../model/nodes';
import { normalized } from '../model/typing';
import type { Version } from '../versions/graph';
import { transformAlone } from './reference';
import type { Correspondence } from './steps';
import type { Transformation } from './transformation';

const MOST_LISTED = 10;

/**
 * Checks the law: a projection of the joint result equals the result of transforming that version alone.
 * @param alone The version's input, read without the multi-version model.
 * @returns The first differences in words, and nothing if the law holds.
 */
export function discrepancies(transformation: Transformation, version: Version, alone: Model): string[] {
  const { grammar, direction, options, input } = transformation;
  const side = inputSide(direction);
  const expected = transformAlone(grammar, alone, { direction, options });
  const project = (of: typeof side): Model => transformation.project(version, of);
  const link = ({ source, target }: Correspondence): string => `${source} <-> ${target}`;
  return [
    ...compare(side, facts(project(side), true), facts(normalized(alone, input.metamodel), true)),
    ...compare(otherSide(side), facts(project(otherSide(side)), false), facts(expected.output, false)),
    ...compare(
      'correspondence',
      transformation.correspondences(version).map(link),
      expected.correspondences.map(link),
    ),
    ...compare('untranslated', untranslatedIds(transformation, version), expected.untranslated),
  ];
}

/** Each node and edge as one line. The order of a derived list is not the rules' doing, so it may be left out. */
function facts({ nodes, edges }: Model, ordered: boolean): string[] {
  const lengths = new Map<string, number>();
  return [
    ...nodes.map(
      ({ id, type, attrs }) => `${id}: ${type} ${JSON.stringify(attrs, Object.keys(attrs).sort())}`,
    ),
    ...edges.map((edge) => {
      if (!ordered) return edgeId(edge);
      const list = `${edge.type} ${edge.source}`;
      lengths.set(list, (lengths.get(list) ?? 0) + 1);
      return `${edgeId(edge)} (number ${lengths.get(list)})`;
    }),
  ];
}

function untranslatedIds({ triple, input, space }: Transformation, version: Version): string[] {
  const holds = space.sets.tester(version);
  const [nodes, edges] = triple.untranslated.map((sets) =>
    [...sets.keys()].filter((row) => holds(sets[row])),
  );
  return [
    ...nodes.map((node) => input.nodes.id(node as NodeId)),
    ...edges.map((edge) => edgeId(input.plainEdge(edge as EdgeId))),
  ];
}

function compare(what: string, joint: readonly string[], alone: readonly string[]): string[] {
  const surplus = new Map<string, number>();
  for (const fact of joint) surplus.set(fact, (surplus.get(fact) ?? 0) + 1);
  for (const fact of alone) surplus.set(fact, (surplus.get(fact) ?? 0) - 1);
  const lines = [...surplus]
    .filter(([, count]) => count !== 0)
    .map(
      ([fact, count]) => `${what}: only ${count > 0 ? 'the joint result' : 'the version alone'} has ${fact}`,
    );
  if (lines.length <= MOST_LISTED) return lines;
  return [...lines.slice(0, MOST_LISTED), `${what}: and ${lines.length - MOST_LISTED} more`];
}
