import type { Transformation } from '../engine/transformation';
import type { NodeId } from '../model/nodes';
import type { Version } from '../versions/graph';
import { Changes } from './changes';
import type { SceneQuery, Side } from './data';
import { Lens } from './side-view';
import { Outline } from './outline';
import { Scopes, type Member } from './scopes';

/** What a scene knows of one of its sides. */
export class Column {
  /** Sees all that is drawn: the version, and what only the base, or in the overlay any version, holds. */
  readonly lens: Lens;
  readonly outline: Outline;
  readonly scopes: Scopes;
  readonly changes?: Changes;
  private readonly exact = new Map<Version, Lens>();

  constructor(
    transformation: Transformation,
    readonly side: Side,
    readonly version: Version,
    readonly base: Version | undefined,
    readonly mode: SceneQuery['mode'],
  ) {
    this.lens = new Lens(transformation, side, version, mode === 'overlay' ? 'all' : base);
    this.outline = new Outline(this.lens);
    this.scopes = new Scopes(this.lens, this.outline);
    if (base !== undefined) this.changes = new Changes(this.lens, this.outline, base);
  }

  /** A lens that sees one version and nothing else. */
  at(version: Version): Lens {
    if (!this.exact.has(version))
      this.exact.set(version, new Lens(this.lens.transformation, this.side, version));
    return this.exact.get(version)!;
  }

  /** A lens that sees every element that any version holds. */
  everywhere(): Lens {
    return new Lens(this.lens.transformation, this.side, this.version, 'all');
  }

  keyOf(member: Member): string {
    return typeof member === 'number'
      ? `${this.side}:${this.lens.id(member)}`
      : `${this.side}*${member.prefix}`;
  }

  /** The groups and boxes of the other column that correspond to a node. */
  partnersIn(other: Column, node: NodeId): NodeId[] {
    return this.lens.counterparts(node).filter((counterpart) => other.outline.has(counterpart));
  }
}
