import type { MultiVersionModel } from '../../model/multi-version';
import { NO_NODE, type NodeId } from '../../model/nodes';
import type { Version } from '../../versions/graph';
import { pairVersions, type PairingOptions } from '../pairing';
import type { Stock } from '../stock';

/** With this many contents in common, an element under a new name may also have left its place in the list. */
const TELLING_CONTENTS = 3;

/** What has become of the elements that have changed their ids between two versions. */
export interface Succession {
  /** The later node for each earlier one. */
  readonly heirs: ReadonlyMap<NodeId, NodeId>;
  /** The earlier nodes that have another name in the same container. */
  readonly renamed: ReadonlySet<NodeId>;
  /** The earlier nodes that have another container, each with that container as the earlier version has it. */
  readonly moved: ReadonlyMap<NodeId, NodeId>;
}

/**
 * The renames and moves of a diff, without the doubtful ones. A merge that misses a rename reports a conflict,
 * while one that takes a deletion for a rename quietly leads references to the wrong element.
 */
export function successionOf(
  model: MultiVersionModel,
  before: Version,
  after: Version,
  isFixed: PairingOptions['isFixed'],
): Succession {
  const { old, now } = pairVersions(model, before, after, { isFixed });
  const [oldAnchor, newAnchor] = [anchorsOf(old, now), anchorsOf(now, old)];
  const origin = (node: NodeId): NodeId => now.partners.get(node) ?? node;
  const [heirs, renamed, moved] = [new Map(old.partners), new Set<NodeId>(), new Map<NodeId, NodeId>()];
  const doubtful = new Set<NodeId>();
  for (const [node, heir] of old.partners) {
    const home = origin(now.container(heir));
    if (home !== old.container(node)) moved.set(node, home);
    else if (old.hasName(node) && old.naming.name(node) !== now.naming.name(heir)) {
      const kept = now.contents(heir).filter((it) => now.partners.has(it)).length;
      const isSure = home === NO_NODE || kept >= TELLING_CONTENTS || oldAnchor(node) === newAnchor(heir);
      (isSure ? renamed : doubtful).add(node);
    }
  }
  for (const node of doubtful) {
    for (const known of [heirs, renamed, moved]) known.delete(node);
    for (const content of old.contents(node)) if (!moved.has(content)) doubtful.add(content);
  }
  return { heirs, renamed, moved };
}

/** Gives the name of the nearest item before a node in its list that the other version has under the same name. */
function anchorsOf(stock: Stock, { naming: other }: Stock): (node: NodeId) => string | undefined {
  const { naming } = stock;
  const { model } = naming.reading;
  const anchors = new Map<NodeId, string | undefined>();
  return (node) => {
    if (anchors.has(node)) return anchors.get(node);
    const list = model.referenceOf(naming.reading.containment(node)).name;
    let anchor: string | undefined;
    for (const item of naming.reading.targets(stock.container(node), list)) {
      anchors.set(item, anchor);
      const partner = model.hasNode(item, other.reading.version) ? item : stock.partners.get(item);
      if (partner !== undefined && other.name(partner) === naming.name(item)) anchor = naming.name(item);
    }
    return anchors.get(node);
  };
}
