import type { Transformation } from '../../engine/transformation';
import { otherSide, type Side } from '../../grammar/grammar';
import { compareIds } from '../../model/model';
import type { NodeId } from '../../model/nodes';
import type { Version } from '../../versions/graph';
import { diffVersions, type Difference, type DiffOptions } from './diff';
import { remembered } from '../../lists';
import { Naming } from '../../notation/naming';
import { pairVersions, type PairingOptions } from './pairing';

/**
 * The differences of two versions in the source, the target or the correspondences of a transformation.
 * @param before None stands for the empty model.
 */
export function diffSide(
  transformation: Transformation,
  side: Side | 'corr',
  before: Version | undefined,
  after: Version,
  options?: DiffOptions,
): Difference[] {
  if (side === 'corr') {
    return [
      ...ownLinks(transformation, before, after, 'removed'),
      ...ownLinks(transformation, after, before, 'added'),
    ].sort((a, b) => compareIds(a.name, b.name) || compareIds(a.id, b.id));
  }
  return diffVersions(transformation[side], before, after, {
    ...pairingOptions(transformation, side, before, after),
    signatures: options?.signatures,
  });
}

/** The derived model has its order from the input, and an element of it is renamed or moved with its origin. */
export function pairingOptions(
  transformation: Transformation,
  side: Side,
  before: Version | undefined,
  after: Version,
): PairingOptions {
  const { input, output } = transformation;
  if (transformation[side] === input || before === undefined) return {};
  const ranking = remembered((version: Version) => transformation.rank(version));
  const origin = otherSide(side);
  let partners: ReadonlyMap<NodeId, NodeId> | undefined;
  const successor = (node: NodeId): NodeId | undefined => {
    const old = transformation.applicationOf(side, node, before);
    const anchor = old?.[origin].at(0);
    if (!old || anchor === undefined) return undefined;
    const heir = input.hasNode(anchor, after)
      ? anchor
      : (partners ??= pairVersions(input, before, after).partners).get(anchor);
    const now = heir && transformation.applicationOf(origin, heir, after);
    if (!now) return undefined;
    if (now.rule === old.rule) return now[side][old[side].indexOf(node)];
    const [olds, news] = [old, now].map((it) =>
      it[side].filter((other) => output.typeOf(other) === output.typeOf(node)),
    );
    if (olds.length === 1 && news.length === 1) return news[0];
    return old[side].length === 1 && now[side].length === 1 ? now[side][0] : undefined;
  };
  return { rank: (edge, version) => ranking(version).edge!(edge), successor };
}

/** The correspondences that one version has and another lacks. Their type is the rule that made them. */
function ownLinks(
  transformation: Transformation,
  version: Version | undefined,
  other: Version | undefined,
  kind: 'added' | 'removed',
): Difference[] {
  if (version === undefined) return [];
  const idOf = (link: Record<Side, string>): string => `${link.source} <-> ${link.target}`;
  const shared = new Set(other === undefined ? [] : transformation.correspondences(other).map(idOf));
  const [source, target] = [transformation.source, transformation.target].map((model) => {
    const naming = new Naming(model, version);
    return (id: string) => naming.fullName(model.find(id, version)!);
  });
  return transformation
    .correspondences(version)
    .filter((link) => !shared.has(idOf(link)))
    .map((link) => {
      const name = idOf({ source: source(link.source), target: target(link.target) });
      return { kind, id: idOf(link), type: link.rule, name, path: '', changes: [], parts: 0 };
    });
}
