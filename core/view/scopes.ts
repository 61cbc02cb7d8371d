import type { NodeId } from '../model/nodes';
import { clustered, hasPrefix, type Cluster } from './clusters';
import type { Crumb, Scope } from './data';
import type { SideView } from './side-view';
import { TOP, type GroupTree } from './group-tree';

/** Up to this many boxes are drawn together, whatever groups they are in. */
const FEW_BOXES = 30;
/** Unless they are more than this, and fill several groups. Then the groups tell more. */
const VERY_FEW_BOXES = 16;
/** More groups than this are gathered by prefix. */
const FEW_GROUPS = 20;

/** A box, a group, or several groups with a common prefix. */
export type Member = NodeId | Cluster<NodeId>;

/** Decides what the scopes of one side hold, before any limit. */
export class Scopes {
  constructor(
    private readonly view: SideView,
    private readonly outline: GroupTree,
  ) {}

  /** All the boxes below a container if they are few, and else as many levels as fit, at least one. */
  contents(container: NodeId, prefix?: string): Member[] {
    const { outline } = this;
    const own = container !== TOP && outline.isBox(container) ? [container] : [];
    const children = this.childrenOf(container, prefix);
    if (this.areFew(children)) {
      const flat = this.withContents(children, Infinity);
      return [...own, ...flat.filter((node) => outline.isBox(node) || outline.children(node).length === 0)];
    }
    if (children.length === 1 && own.length === 0) return this.contents(children[0]);
    const boxes = children.filter((node) => outline.isBox(node));
    return [
      ...own,
      ...this.clusters(children).map(asMember),
      ...this.withContents(boxes, this.depthFor(boxes)),
    ];
  }

  /** Those of some boxes that are in a scope of contents. */
  among(boxes: readonly NodeId[], container: NodeId, prefix?: string): NodeId[] {
    const { outline } = this;
    if (container === TOP && prefix === undefined) return outline.sorted(boxes);
    const roots = this.childrenOf(container, prefix);
    const inside = new Set([container, ...roots, ...roots.flatMap((root) => outline.below(root))]);
    return outline.sorted(boxes.filter((box) => inside.has(box)));
  }

  /** The scopes that lead from the overview to a container. */
  crumbs(container: NodeId, prefix?: string): Crumb[] {
    const { view, outline } = this;
    const path = outline.path(container);
    return path.flatMap((node, i) => {
      const label = node === TOP ? 'Overview' : view.notation.name(node);
      const next = path.at(i + 1);
      const goal = next === undefined ? prefix : outline.isBox(next) ? undefined : view.notation.name(next);
      const prefixes = goal === undefined ? [] : this.prefixesTo(node, goal);
      if (next === undefined && prefix !== undefined && prefixes.at(-1) !== prefix) prefixes.push(prefix);
      return [
        { label, scope: this.scopeOf(node) },
        ...prefixes.map((it) => ({ label: `${it}.*`, scope: this.scopeOf(node, it) })),
      ];
    });
  }

  scopeOf(container: NodeId, prefix?: string): Scope {
    const element = container === TOP ? undefined : { side: this.view.side, id: this.view.id(container) };
    return { kind: 'contents', element, prefix };
  }

  /** A scope that draws a box or group: the overview for a small model, and else its container. */
  scopeAround(node: NodeId): Scope {
    const { outline } = this;
    if (this.areFew(outline.children(TOP))) return this.scopeOf(TOP);
    if (!outline.isBox(node)) return this.scopeOf(node);
    const around = outline.path(node).findLast((it) => it !== TOP && !outline.isBox(it));
    return this.scopeOf(around ?? outline.parent(node));
  }

  private childrenOf(container: NodeId, prefix?: string): NodeId[] {
    const { outline, view } = this;
    const children = outline.sortedChildren(container);
    if (prefix === undefined) return children;
    return children.filter((node) => !outline.isBox(node) && hasPrefix(view.notation.name(node), prefix));
  }

  private areFew(nodes: readonly NodeId[]): boolean {
    const { outline } = this;
    const boxes = nodes.reduce(
      (sum, node) => sum + outline.boxesBelow(node) + Number(outline.isBox(node)),
      0,
    );
    const filled = nodes.filter((node) => !outline.isBox(node) && outline.boxesBelow(node) > 1).length;
    return boxes <= (filled > 2 ? VERY_FEW_BOXES : FEW_BOXES);
  }

  /** How many levels of contents there is room for. */
  private depthFor(boxes: readonly NodeId[]): number {
    let depth = 0;
    for (let level = boxes, count = boxes.length; level.length > 0; depth++) {
      level = level.flatMap((box) => this.outline.children(box));
      if ((count += level.length) > FEW_BOXES) break;
    }
    return depth;
  }

  private withContents(nodes: readonly NodeId[], depth: number): NodeId[] {
    if (depth === 0) return [...nodes];
    return nodes.flatMap((node) => [
      node,
      ...this.withContents(this.outline.sortedChildren(node), depth - 1),
    ]);
  }

  private clusters(children: readonly NodeId[]): Cluster<NodeId>[] {
    const groups = children.filter((node) => !this.outline.isBox(node));
    return clustered(
      groups.map((group) => ({ group, name: this.view.notation.name(group) })),
      FEW_GROUPS,
    );
  }

  private prefixesTo(container: NodeId, name: string): string[] {
    const prefixes: string[] = [];
    for (;;) {
      const children = this.childrenOf(container, prefixes.at(-1));
      const next = this.clusters(children).find((it) => it.members.length > 1 && hasPrefix(name, it.prefix));
      if (!next || this.areFew(children)) return prefixes;
      prefixes.push(next.prefix);
    }
  }
}

/** The groups that a folder stands for, or else the box itself. */
export function groupsOf(member: Member): NodeId[] {
  return typeof member === 'number' ? [member] : member.members.map(({ group }) => group);
}

function asMember(cluster: Cluster<NodeId>): Member {
  return cluster.members.length === 1 ? cluster.members[0].group : cluster;
}
