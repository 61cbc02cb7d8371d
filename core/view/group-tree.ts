import { contentsOf, type DiagramRole } from '../notation/notation';
import { compareIds } from '../model/model';
import { NO_NODE, type NodeId } from '../model/nodes';
import type { SideView } from './side-view';

/** Stands for the whole model, as the container of its roots. */
export const TOP = NO_NODE;

interface Entry {
  parent: NodeId;
  /** Without the hidden ones. */
  children: NodeId[];
  isHidden: boolean;
  readonly isBox: boolean;
  /** How many boxes there are below it. */
  boxes: number;
}

/** The tree of the groups and boxes that a view sees, without their parts. */
export class GroupTree {
  private readonly entries = new Map<NodeId, Entry>([[TOP, entry(false)]]);

  /**
   * @param successor Gives the node that is drawn in place of one.
   * @param hides Tells the boxes in groups to hide. They keep their place, but no list of children has them.
   */
  constructor(
    private readonly view: SideView,
    successor = (node: NodeId): NodeId => node,
    hides?: (box: NodeId) => boolean,
  ) {
    const { model, reading, notation } = view;
    const { type, presence, end } = model.nodes;
    const roles: DiagramRole[] = [];
    for (let node = 1 as NodeId; node < end; node++) {
      if (roles[type[node]] === 'part' || reading.holder(presence[node]) === undefined) continue;
      if (reading.proxy(node) !== undefined) continue;
      const role = (roles[type[node]] ??= notation.role(node));
      if (role !== 'part' && successor(node) === node) this.entries.set(node, entry(role === 'box'));
    }
    for (const [node, own] of this.entries) {
      if (node === TOP) continue;
      const container = reading.container(node);
      const owner = container && view.owner(successor(container));
      const parent = owner && successor(owner);
      own.parent = parent !== undefined && this.entries.has(parent) ? parent : TOP;
      this.entries.get(own.parent)!.children.push(node);
    }
    this.count(hides);
  }

  isHidden(node: NodeId): boolean {
    return this.entries.get(node)!.isHidden;
  }

  /** All groups and boxes, also the hidden ones. */
  all(): NodeId[] {
    return [...this.entries.keys()].filter((node) => node !== TOP);
  }

  has(node: NodeId): boolean {
    return this.entries.has(node);
  }

  isBox(node: NodeId): boolean {
    return this.entries.get(node)!.isBox;
  }

  parent(node: NodeId): NodeId {
    return this.entries.get(node)!.parent;
  }

  /** A node's containers from `TOP` down, and the node itself. */
  path(node: NodeId): NodeId[] {
    const path = [node];
    while (path.at(-1) !== TOP) path.push(this.parent(path.at(-1)!));
    return path.reverse();
  }

  boxesBelow(node: NodeId): number {
    return this.entries.get(node)!.boxes;
  }

  /** In no particular order. */
  children(node: NodeId): readonly NodeId[] {
    return this.entries.get(node)!.children;
  }

  /** Groups and what is in them go by name. Where a notation has no groups, lists keep their order. */
  sortedChildren(node: NodeId): NodeId[] {
    const { reading, notation } = this.view;
    if (node === TOP || notation.nouns.group) return this.sorted(this.children(node));
    const listed = contentsOf(reading, node).filter(
      (child) => this.has(child) && !this.isHidden(child) && this.parent(child) === node,
    );
    return [...new Set([...listed, ...this.children(node)])];
  }

  /** Groups first, and then by name. */
  sorted(nodes: readonly NodeId[]): NodeId[] {
    const { view } = this;
    return nodes
      .map((node) => ({ node, box: Number(this.isBox(node)), name: view.notation.name(node).toLowerCase() }))
      .sort(
        (a, b) => a.box - b.box || compareIds(a.name, b.name) || compareIds(view.id(a.node), view.id(b.node)),
      )
      .map(({ node }) => node);
  }

  /** All that is below a node, each container before its contents. */
  below(node: NodeId): NodeId[] {
    const found = [...this.children(node)];
    for (const inner of found) for (const child of this.children(inner)) found.push(child);
    return found;
  }

  private count(hides: ((box: NodeId) => boolean) | undefined): void {
    let reached = this.below(TOP);
    if (reached.length < this.entries.size - 1) {
      this.breakCycles(new Set([TOP, ...reached]));
      reached = this.below(TOP);
    }
    for (const node of hides ? reached : []) {
      const own = this.entries.get(node)!;
      own.isHidden = own.isBox && (this.isBox(own.parent) ? this.isHidden(own.parent) : hides!(node));
    }
    for (const node of [...reached.reverse(), TOP]) {
      const own = this.entries.get(node)!;
      const shown = own.children.filter((child) => !this.isHidden(child));
      // A group is hidden with the last of its contents.
      own.isHidden ||= !own.isBox && node !== TOP && own.children.length > 0 && shown.length === 0;
      own.children = shown;
      for (const child of shown) own.boxes += this.boxesBelow(child) + Number(this.isBox(child));
    }
  }

  /** A merge can leave elements that contain each other. One of each cycle becomes a root. */
  private breakCycles(reached: Set<NodeId>): void {
    for (const [node, own] of this.entries) {
      if (reached.has(node)) continue;
      const siblings = this.entries.get(own.parent)!.children;
      siblings.splice(siblings.indexOf(node), 1);
      own.parent = TOP;
      this.entries.get(TOP)!.children.push(node);
      for (const inner of [node, ...this.below(node)]) reached.add(inner);
    }
  }
}

function entry(isBox: boolean): Entry {
  return { parent: TOP, children: [], isHidden: false, isBox, boxes: 0 };
}
