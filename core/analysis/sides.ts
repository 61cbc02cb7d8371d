import type { Transformation } from '../engine/transformation';
import type { Side } from '../grammar/grammar';
import { compareIds } from '../model/model';
import type { Version } from '../versions/graph';
import { diffVersions, type Difference } from './diff';
import { Naming } from './naming';

/** The differences of two versions in the source, the target or the correspondences of a transformation. */
export function diffSide(
  transformation: Transformation,
  side: Side | 'corr',
  before: Version,
  after: Version,
): Difference[] {
  if (side === 'corr') {
    return [
      ...ownLinks(transformation, before, after, 'removed'),
      ...ownLinks(transformation, after, before, 'added'),
    ].sort((a, b) => compareIds(a.name, b.name) || compareIds(a.id, b.id));
  }
  const model = transformation[side];
  if (model === transformation.input) return diffVersions(model, before, after);
  const [earlier, later] = [before, after].map((version) => transformation.rank(version));
  return diffVersions(model, before, after, (edge, version) =>
    (version === before ? earlier : later).edge!(edge),
  );
}

/** The correspondences that one version has and another lacks. Their type is the rule that made them. */
function ownLinks(
  transformation: Transformation,
  version: Version,
  other: Version,
  kind: 'added' | 'removed',
): Difference[] {
  const idOf = (link: Record<Side, string>): string => `${link.source} <-> ${link.target}`;
  const shared = new Set(transformation.correspondences(other).map(idOf));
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
