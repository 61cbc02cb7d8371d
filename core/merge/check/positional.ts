import { formatOfMetamodel } from '../../formats/registry';
import type { Side } from '../../grammar/grammar';
import type { EdgeId } from '../../model/edges';
import type { MultiVersionModel } from '../../model/multi-version';
import type { NodeId } from '../../model/nodes';
import { proj } from '../../model/proj';
import type { Version } from '../../versions/graph';
import type { VersionSet } from '../../versions/sets';
import type { Cell } from '../../versions/timelines';
import type { NamedQuery } from '../../analysis/check/constraints';
import type { Finding } from '../../analysis/findings';
import { isProxy, modelAttributes } from '../../model/navigation';
import { remembered } from '../../lists';
import { versionsBetween } from '../models-between';
import type { MergeSet, MergeParents } from '../three-way/merge-set';
import { ModelMerge } from '../model-merge';
import type { VersionState } from '../three-way/state';

/** A positional id: one with an index into a list, or among elements with the same name. */
const POSITIONAL_ID = /@[^/]*\.\d|\[\d+\]/;
/** How many nodes the merges that are built may have in all. In further merges, positions stand for elements. */
const MAX_NODES = 200_000;

export interface PositionalOptions {
  readonly label: (version: Version) => string;
  readonly constraints: readonly NamedQuery[];
  readonly side: Side;
  /** Hears of each merge that would have to be built, and is not. */
  readonly onSkipped: (merge: MergeParents) => void;
}

/**
 * The findings of the merges in which both sides touch XMI elements that have neither an id nor a name of their
 * own. After one deletion or insertion the same position means another element, so these merges are built, with
 * their elements matched by content.
 */
export function checkPositional(
  model: MultiVersionModel,
  merges: MergeSet<MergeParents>,
  { label, constraints, side, onSkipped }: PositionalOptions,
): Map<MergeParents, Finding[]> {
  const { metamodel } = model;
  const found = new Map<MergeParents, Finding[]>();
  // A merge by element would not show a reference by name that is broken.
  if (metamodel.spec.proxyAttribute === undefined || formatOfMetamodel(metamodel)?.namedReferences)
    return found;
  const touches = changeTest(model, (node) => POSITIONAL_ID.test(model.nodes.id(node)));
  const between = versionsBetween(model);
  let room = MAX_NODES;
  for (const merge of merges.forks.flatMap((fork) => fork.merges)) {
    if (!touches(merge.base)(merge.ours) || !touches(merge.base)(merge.theirs)) continue;
    if (room < 0) {
      onSkipped(merge);
      continue;
    }
    const [base, ours, theirs] = [merge.base, merge.ours, merge.theirs].map(({ version }) =>
      proj(model, version),
    );
    room -= ours.nodes.length;
    const built = new ModelMerge(
      metamodel,
      { base, ours, theirs },
      { between: (party) => between(merge.base.version, merge[party].version) },
    );
    const labels = { ours: label(merge.ours.version), theirs: label(merge.theirs.version) };
    const outcome = built.outcome({ labels, side });
    const conflicts = outcome.conflicts
      .filter(({ kind }) => kind !== 'two-orders')
      .map(({ kind, message, elements }) => ({ kind, message, side, elements }));
    found.set(merge, [...conflicts, ...built.violations(outcome.model, constraints, side)]);
  }
  return found;
}

/** Says whether a tip differs from a base in one of some nodes, or in one of their edges. */
export function changeTest(
  model: MultiVersionModel,
  counts: (node: NodeId) => boolean,
): (base: VersionState) => (tip: VersionState) => boolean {
  const { nodes, edges } = model;
  const attributes = modelAttributes(model);
  const counted = new Set<NodeId>();
  const sets = new Set<VersionSet>();
  const cells: [Cell, VersionSet][] = [];
  for (let node = 1 as NodeId; node < nodes.end; node++) {
    if (!counts(node) || isProxy(model, node)) continue;
    counted.add(node);
    sets.add(nodes.presence[node]);
    for (const attribute of attributes[nodes.type[node]]) {
      if (model.cell(node, attribute) < 0) cells.push([model.cell(node, attribute), nodes.presence[node]]);
    }
  }
  for (let edge = 1 as EdgeId; edge < edges.end; edge++) {
    if (counted.has(edges.source[edge]) || counted.has(edges.target[edge])) sets.add(edges.presence[edge]);
  }
  return remembered((base: VersionState) =>
    remembered(
      (tip: VersionState) =>
        [...sets].some((set) => base.has(set) !== tip.has(set)) ||
        cells.some((cell) => base.value(...cell) !== tip.value(...cell)),
    ),
  );
}
