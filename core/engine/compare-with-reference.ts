import { inputSide, otherSide } from '../grammar/grammar';
import { groupBy } from '../lists';
import type { EdgeId } from '../model/edges';
import { compareIds, edgeId, type Model, type ModelNode } from '../model/model';
import type { NodeId } from '../model/nodes';
import { normalized } from '../model/typing';
import type { Version } from '../versions/graph';
import { sameValue } from '../versions/values';
import { transformAlone } from './reference';
import type { Correspondence } from './steps';
import type { Transformation } from './transformation';

const MAX_LISTED = 10;

/**
 * Checks the law: a projection of the joint result equals the result of transforming that version alone.
 * @param alone The version's input, read without the multi-version model.
 * @returns The first differences in words, and nothing if the law holds.
 */
export function discrepancies(transformation: Transformation, version: Version, alone: Model): string[] {
  const { grammar, direction, options, input } = transformation;
  const [side, derived] = [inputSide(direction), otherSide(inputSide(direction))];
  const found = compareModels(
    side,
    transformation.project(version, side),
    normalized(alone, input.metamodel),
    true,
  );
  const expected = transformAlone(grammar, alone, { direction, options });
  const link = ({ source, target }: Correspondence): string => `${source} <-> ${target}`;
  return [
    ...found,
    // The order of a derived list is not the rules' doing.
    ...compareModels(derived, transformation.project(version, derived), expected.output, false),
    ...compare(
      'correspondence',
      transformation.correspondences(version).map(link),
      expected.correspondences.map(link),
    ),
    ...compare('untranslated', untranslatedIds(transformation, version), expected.untranslated),
    ...firstOf(
      'rule',
      expected.violations.map((it) => `rule: ${it}`),
    ),
  ];
}

/** Only what differs is put into words, since the words for a large model would take gigabytes. */
function compareModels(what: string, joint: Model, alone: Model, ordered: boolean): string[] {
  const differing = (model: Model, other: Model): string[] => {
    const nodes = new Map(other.nodes.map((node) => [node.id, node]));
    return model.nodes
      .filter((node) => !(sameNode(node, nodes.get(node.id)) && nodes.delete(node.id)))
      .map(({ id, type, attrs }) => `${id}: ${type} ${JSON.stringify(attrs, Object.keys(attrs).sort())}`);
  };
  const facts = [differing(joint, alone), differing(alone, joint)];
  const lists = [joint, alone].map(({ edges }) => groupBy(edges, ({ source }) => source));
  for (const source of new Set(lists.flatMap((it) => [...it.keys()]))) {
    const [a, b] = lists.map((it) =>
      (it.get(source) ?? []).sort(
        (x, y) => compareIds(x.type, y.type) || (ordered ? 0 : compareIds(x.target, y.target)),
      ),
    );
    if (a.length === b.length && a.every((edge, i) => edge.type === b[i].type && edge.target === b[i].target))
      continue;
    [a, b].forEach((list, side) =>
      list.forEach((edge, i) => facts[side].push(ordered ? `${edgeId(edge)} (edge ${i + 1})` : edgeId(edge))),
    );
  }
  return compare(what, facts[0], facts[1]);
}

function sameNode(a: ModelNode, b: ModelNode | undefined): boolean {
  return (
    a.type === b?.type &&
    Object.keys({ ...a.attrs, ...b.attrs }).every((name) => sameValue(a.attrs[name], b.attrs[name]))
  );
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
  return firstOf(what, lines);
}

function firstOf(what: string, lines: string[]): string[] {
  if (lines.length <= MAX_LISTED) return lines;
  return [...lines.slice(0, MAX_LISTED), `${what}: and ${lines.length - MAX_LISTED} more`];
}
