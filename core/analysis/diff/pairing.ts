import type { ReadingOptions } from '../../notation/version-reading';
import { idAttributes } from '../../formats/xmi/identifier';
import { pairElements } from '../../identity/pair-elements';
import type { Evidence, Pairs } from '../../identity/pairs';
import { TOP } from '../../identity/tree';
import { VersionTree } from '../../identity/version-tree';
import type { MultiVersionModel } from '../../model/multi-version';
import type { NodeId } from '../../model/nodes';
import type { Version } from '../../versions/graph';
import { nodesWithPositionalIds } from './positional-ids';
import { NodeDelta } from './delta';
import { separateLifetimesTest } from './separate-lifetimes';
import { isProxy } from '../../model/navigation';
import { Naming } from '../../notation/naming';

/** With more candidates than this, `successor` is not asked, since that takes a second diff. */
const MAX_TRACED = 1000;
/** In a larger model, a diff judges how rare a name is by the changed nodes alone. */
const MAX_COUNTED = 20_000;

export interface PairingOptions extends Pick<ReadingOptions, 'rank'> {
  /** For a derived model: the node that has taken a removed one's place, judging by what both come from. */
  readonly successor?: (node: NodeId) => NodeId | undefined;
  /** Takes the nodes that both versions hold for the same, even where their ids only count through a list. */
  readonly byId?: boolean;
  /** Whether the evidence of the pairs counts, and not only the pairs. */
  readonly isDecisive?: boolean;
  /** That of the two versions, if the caller has it already. */
  readonly delta?: NodeDelta;
}

/** Two versions of a model, and which node of the one is which of the other. */
export interface VersionPairing {
  readonly delta: NodeDelta;
  readonly old: Naming;
  readonly now: Naming;
  /** The nodes that both versions hold under an id that may mean another element in each. */
  readonly counted: readonly NodeId[];
  /** Of the nodes whose id does not settle it. */
  readonly pairs: Pairs;
  /** The later node for each earlier one in those pairs. */
  readonly partners: ReadonlyMap<NodeId, NodeId>;
}

/**
 * Pairs the elements of two versions. A node that both hold has the same declared id, or the same name in the same
 * container, so only the others are looked at.
 * @param before None stands for the empty model.
 */
export function pairVersions(
  model: MultiVersionModel,
  before: Version | undefined,
  after: Version,
  { rank, successor, byId, isDecisive, delta = new NodeDelta(model, before, after) }: PairingOptions = {},
): VersionPairing {
  const versions = [before ?? after, after];
  const [old, now] = versions.map((it) => new Naming(model, it, { rank }));
  const hasProxies = model.metamodel.spec.proxyAttribute !== undefined;
  const ids = idAttributes(model.metamodel);
  const counted =
    hasProxies && !byId && before !== undefined ? nodesWithPositionalIds(delta, old, now, ids) : [];
  const isRough = !isDecisive && model.nodes.size > MAX_COUNTED;
  const inward = inwardEdges(model, delta);
  const [earlier, later] = [delta.removed, delta.added].map((nodes, i) => {
    const open = hasProxies ? nodes.filter((it) => !isProxy(model, it)).concat(counted) : nodes;
    return new VersionTree(model, versions[i], { open, idAttributes: ids, rank, isRough, inward });
  });
  const { pairs } = pairElements(earlier, later, {
    isRough,
    known: successor && traced(delta, earlier, later, successor),
    areApart: before === undefined ? undefined : separateLifetimesTest(model, before, after, earlier, later),
  });
  const partners = new Map<NodeId, NodeId>();
  for (const pair of pairs.list) partners.set(pair.old as NodeId, pair.now as NodeId);
  return { delta, old, now, counted, pairs, partners };
}

/** The edge from the container of each node that only one of the versions holds. */
function inwardEdges({ nodes, edges }: MultiVersionModel, delta: NodeDelta): Int32Array {
  const inward = new Int32Array(nodes.end);
  for (let i = 0; i < delta.containments.length; i++) {
    const edge = delta.containments.items[i];
    if (delta.of(edges.target[edge]) !== 'changed') inward[edges.target[edge]] = edge;
  }
  return inward;
}

/** The pairs that `successor` gives for the outermost removed nodes, and for what is in those that have one. */
function traced(
  delta: NodeDelta,
  earlier: VersionTree,
  later: VersionTree,
  successor: (node: NodeId) => NodeId | undefined,
): (readonly [number, number, Evidence])[] {
  if (earlier.open.length === 0 || later.open.length === 0) return [];
  const [olds, news] = [earlier, later].map((tree) =>
    tree.open.filter((node) => {
      const container = tree.container(node) as NodeId;
      if (container === TOP || delta.of(container) !== delta.of(node)) return true;
      return tree.contents(node).length > 0;
    }),
  );
  if (olds.length + news.length > MAX_TRACED) return [];
  const known: (readonly [number, number, Evidence])[] = [];
  const pending = new Set(olds);
  for (const node of pending) {
    const heir = successor(node);
    if (heir === undefined) continue;
    known.push([node, heir, 'strong']);
    for (const content of earlier.contents(node)) pending.add(content as NodeId);
  }
  return known;
}
