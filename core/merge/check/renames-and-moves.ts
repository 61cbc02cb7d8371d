import { isSure } from '../../identity/pairs';
import { TOP } from '../../identity/tree';
import type { MultiVersionModel } from '../../model/multi-version';
import type { NodeId } from '../../model/nodes';
import type { Version } from '../../versions/graph';
import { pairVersions } from '../../analysis/diff/pairing';

/** What has become of the elements that have changed their ids between two versions. */
export interface Succession {
  /** The later node for each earlier one. */
  readonly successors: ReadonlyMap<NodeId, NodeId>;
  /** The earlier nodes that have another name in the same container. */
  readonly renamed: ReadonlySet<NodeId>;
  /** The earlier nodes that have another container, each with that container as the earlier version has it. */
  readonly moved: ReadonlyMap<NodeId, NodeId>;
  /** The earlier nodes whose successor is only a guess. */
  readonly guessed: ReadonlySet<NodeId>;
}

/** The renames and moves between two versions. */
export function successionOf(model: MultiVersionModel, before: Version, after: Version): Succession {
  const { pairs, partners } = pairVersions(model, before, after, { byId: true, isDecisive: true });
  const [renamed, moved, guessed] = [new Set<NodeId>(), new Map<NodeId, NodeId>(), new Set<NodeId>()];
  for (const { old, now, evidence } of pairs.list) {
    const container = pairs.now.tree.container(now);
    const home = container === TOP ? TOP : (pairs.now.partner(container) ?? container);
    if (home !== pairs.old.tree.container(old)) moved.set(old as NodeId, home as NodeId);
    else if (pairs.old.name(old) !== pairs.now.name(now)) renamed.add(old as NodeId);
    if (!isSure(evidence)) guessed.add(old as NodeId);
  }
  return { successors: partners, renamed, moved, guessed };
}
