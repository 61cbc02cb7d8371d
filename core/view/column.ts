import type { History } from '../analysis/history';
import { remembered } from '../lists';
import type { EdgeId } from '../model/edges';
import type { NodeId } from '../model/nodes';
import type { Version } from '../versions/graph';
import { Changes } from './changes';
import { Comparison } from './comparison';
import type { SceneQuery, Side } from './data';
import type { Dependency } from './dependencies';
import { GroupTree } from './group-tree';
import { Scopes, type Member } from './scopes';
import { outputSide, SideView } from './side-view';

/** What a scene knows of one of its sides. */
export class Column {
  /** Sees all that is drawn: the version, and what only the base, or in the overlay any version, holds. */
  readonly view: SideView;
  readonly outline: GroupTree;
  readonly scopes: Scopes;
  readonly comparison?: Comparison;
  readonly changes?: Changes;
  private readonly exact = new Map<Version, SideView>();
  private references?: Dependency[];

  /** @param hidden Gives the input's outermost boxes that are left out, among those that a version holds. */
  constructor(
    { transformation }: History,
    readonly side: Side,
    readonly version: Version,
    readonly base: Version | undefined,
    readonly mode: SceneQuery['mode'],
    hidden?: (version: Version) => ReadonlySet<NodeId>,
  ) {
    const view = (this.view = new SideView(transformation, side, version, mode === 'overlay' ? 'all' : base));
    if (base !== undefined) this.comparison = new Comparison(view, base);
    this.outline = new GroupTree(
      view,
      (node) => this.successor(node),
      hidden && ((box) => isAmong(view, box, hidden)),
    );
    this.scopes = new Scopes(view, this.outline);
    if (this.comparison) this.changes = new Changes(view, this.outline, this.comparison);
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

  /** The node that is drawn for one of the base. */
  successor(node: NodeId): NodeId {
    return this.comparison?.successor(node) ?? node;
  }

  /** The node that is drawn for the element with an id. */
  find(id: string): NodeId | undefined {
    const node = this.view.reading.find(id);
    return node && this.successor(node);
  }

  /** The box or group in which a node is drawn. */
  owner(node: NodeId): NodeId | undefined {
    const owner = this.view.owner(this.successor(node));
    return owner !== undefined && this.outline.has(this.successor(owner)) ? this.successor(owner) : undefined;
  }

  keyOf(member: Member): string {
    return typeof member === 'number'
      ? `${this.side}:${this.view.id(member)}`
      : `${this.side}*${member.prefix}`;
  }

  /** The groups and boxes of the other column that correspond to a node. */
  partnersIn(other: Column, node: NodeId): NodeId[] {
    return this.view
      .counterparts(node)
      .map((counterpart) => other.successor(counterpart))
      .filter((counterpart) => other.outline.has(counterpart));
  }

  /** All references from one box to another, found in one pass over the edges. */
  dependencies(): readonly Dependency[] {
    if (this.references) return this.references;
    const { model, reading } = this.view;
    const { presence, type, source, target, end } = model.edges;
    const refers = model.metamodel.references.map(({ containment }) => !containment);
    const inBase = this.base === undefined ? undefined : model.space.sets.tester(this.base);
    const found: Dependency[] = [];
    for (let edge = 1 as EdgeId; edge < end; edge++) {
      if (!refers[type[edge]] || reading.holder(presence[edge]) === undefined) continue;
      const [from, to] = [this.owner(source[edge]), this.owner(target[edge])];
      if (from !== undefined && to !== undefined && from !== to)
        found.push({
          from,
          to,
          now: reading.holds(presence[edge]),
          before: inBase?.(presence[edge]) ?? false,
        });
    }
    return (this.references = found);
  }
}

/** Gives the outermost elements of the input that a version's test files declare. */
export function testsIn(
  history: History,
  isTest: (path: string) => boolean,
): (version: Version) => ReadonlySet<NodeId> {
  const { input } = history.transformation;
  return remembered(
    (version) =>
      new Set(history.declaredIn?.(version, isTest)?.flatMap((id) => input.find(id, version) ?? [])),
  );
}

/** Whether a box, or what it is derived from, is among some elements of the input in a version that holds it. */
export function isAmong(
  view: SideView,
  box: NodeId,
  elements: (version: Version) => ReadonlySet<NodeId>,
): boolean {
  const origins = view.side === outputSide(view.transformation) ? view.counterparts(box) : [box];
  return origins.some((origin) => elements(view.reading.versionOf(box)!).has(origin));
}
