import type { Transformation } from '../engine/transformation';
import type { NodeId } from '../model/nodes';
import type { Version } from '../versions/graph';
import { Changes } from './changes';
import type { SceneQuery, Side } from './data';
import { SideView } from './side-view';
import { GroupTree } from './group-tree';
import { Scopes, type Member } from './scopes';

/** What a scene knows of one of its sides. */
export class Column {
  /** Sees all that is drawn: the version, and what only the base, or in the overlay any version, holds. */
  readonly view: SideView;
  readonly outline: GroupTree;
  readonly scopes: Scopes;
  readonly changes?: Changes;
  private readonly exact = new Map<Version, SideView>();

  constructor(
    transformation: Transformation,
    readonly side: Side,
    readonly version: Version,
    readonly base: Version | undefined,
    readonly mode: SceneQuery['mode'],
  ) {
    this.view = new SideView(transformation, side, version, mode === 'overlay' ? 'all' : base);
    this.outline = new GroupTree(this.view);
    this.scopes = new Scopes(this.view, this.outline);
    if (base !== undefined) this.changes = new Changes(this.view, this.outline, base);
  }

  /** A side view that sees one version and nothing else. */
  at(version: Version): SideView {
    if (!this.exact.has(version))
      this.exact.set(version, new SideView(this.view.transformation, this.side, version));
    return this.exact.get(version)!;
  }

  /** A side view that sees every element that any version holds. */
  everywhere(): SideView {
    return new SideView(this.view.transformation, this.side, this.version, 'all');
  }

  keyOf(member: Member): string {
    return typeof member === 'number'
      ? `${this.side}:${this.view.id(member)}`
      : `${this.side}*${member.prefix}`;
  }

  /** The groups and boxes of the other column that correspond to a node. */
  partnersIn(other: Column, node: NodeId): NodeId[] {
    return this.view.counterparts(node).filter((counterpart) => other.outline.has(counterpart));
  }
}
