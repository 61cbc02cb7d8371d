import type { BoxLink as Relation, Noun } from '../notation/notation';
import type { NodeId } from '../model/nodes';
import { sumOf } from './changes';
import type { Cluster } from './clusters';
import type { Column } from './column';
import type { Link, Scope, Shape, ShapeRow } from './data';
import { markedFigure, type MarkedFigure } from './figures';
import { Marker, type Flag } from './marker';
import type { Member } from './scopes';

/** A box shows this many rows, and beyond them some that have a mark, until it is expanded. */
const FEW_ROWS = 8;

export interface DrawingOptions {
  readonly expanded: ReadonlySet<string>;
  /** The elements that no limit may hide. */
  readonly pinned: ReadonlySet<NodeId>;
  /** What the names of all folders start with, and their titles need not repeat. */
  readonly prefix?: string;
  /** If given, only these boxes keep the links that a row can stand for, other than inheritance. */
  readonly hubs?: ReadonlySet<NodeId>;
}

/** The shapes and links of one side of a scene. */
export class Drawing {
  readonly shapes: Shape[] = [];
  readonly links: Link[] = [];
  /** For each element that is drawn, the key of its shape. */
  readonly homes = new Map<NodeId, string>();
  readonly marker: Marker;
  private readonly drawn: Set<NodeId>;

  constructor(
    readonly column: Column,
    readonly members: readonly Member[],
    flags: readonly Flag[],
    private readonly options: DrawingOptions,
  ) {
    this.drawn = new Set(members.filter((member) => typeof member === 'number'));
    this.marker = new Marker(column, flags, (node) => this.drawn.has(node));
  }

  draw(): void {
    const { column, drawn } = this;
    const boxes = [...drawn].filter((node) => column.outline.isBox(node));
    const figures = new Map(
      boxes.map((box) => [box, markedFigure(column, box, (link) => this.draws(box, link))]),
    );
    const mixed = new Set([...figures.values()].map(({ group }) => group)).size > 1;
    for (const member of this.members) {
      if (typeof member !== 'number') this.shapes.push(this.cluster(member));
      else if (figures.has(member)) this.shapes.push(this.box(figures.get(member)!, mixed));
      else this.shapes.push(this.group(member));
    }
  }

  private draws(from: NodeId, { to, kind, fallback }: Relation<NodeId>): boolean {
    const { hubs } = this.options;
    const mayGo = (fallback !== undefined && kind !== 'inheritance') || kind === 'reference';
    return this.drawn.has(to) && (!hubs || !mayGo || hubs.has(from) || hubs.has(to));
  }

  private box(figure: MarkedFigure, showsGroup: boolean): Shape {
    const { column, marker } = this;
    const { view, outline } = column;
    const { node, title, stereotype, abstract, change, was, absent } = figure;
    const key = column.keyOf(node);
    const rows = this.rowsOf(figure, key);

    const undrawn = outline.children(node).filter((child) => !this.drawn.has(child));
    this.homes.set(node, key);
    for (const link of figure.links) {
      const id = link.node === undefined ? undefined : view.id(link.node);
      const to = column.keyOf(link.to);
      if (link.node !== undefined) this.homes.set(link.node, key);
      this.links.push({
        ...marker.ofLink(node, link),
        key: JSON.stringify([key, id, link.reference, to]),
        side: column.side,
        id,
        from: key,
        to,
        kind: link.kind,
        label: link.label,
        multiplicity: link.multiplicity,
        change: link.change,
        was: link.was,
        absent: link.absent,
      });
    }
    return {
      ...marker.ofNode(node),
      key,
      side: column.side,
      id: view.id(node),
      kind: 'box',
      title,
      stereotype,
      abstract,
      change,
      was,
      absent,
      rows,
      notes: [...(showsGroup && figure.group ? [figure.group] : []), ...figure.inherits],
      hiddenRows: figure.rows.length - rows.length,
      inside: undrawn.length > 0 ? this.inside([node], column.scopes.scopeOf(node)) : undefined,
    };
  }

  private rowsOf({ node: box, rows, change }: MarkedFigure, key: string): ShapeRow[] {
    const { marker } = this;
    const { view, mode } = this.column;
    const { expanded, pinned } = this.options;
    const room = mode === 'changes' && change === 'changed' ? 0 : FEW_ROWS;
    let marked = 0;
    const wanted = rows.filter(({ node, change }, index) => {
      const standsOut =
        change !== undefined ||
        (node !== undefined && (marker.findings(node) !== undefined || view.isUntranslated(node)));
      return index < room || (standsOut && marked++ < 2 * FEW_ROWS) || pinned.has(node!);
    });
    const shown = expanded.has(key) || wanted.length + 1 >= rows.length ? rows : wanted;
    return shown.map(({ node, compartment, sign, name, detail, style, change, was, absent }) => {
      const row = { compartment, sign, name, detail, style, change, was, absent };
      if (node === undefined) return row;
      this.homes.set(node, key);
      return Object.assign(row, marker.ofNode(node, box), { id: view.id(node) });
    });
  }

  private group(node: NodeId): Shape {
    const { column } = this;
    const { view, mode } = column;
    const change = column.changes?.of(node);
    this.homes.set(node, column.keyOf(node));
    return {
      ...this.folder(node, view.notation.name(node)),
      ...this.marker.ofNode(node),
      id: view.id(node),
      change,
      absent: mode === 'overlay' && !view.model.hasNode(node, view.version) ? true : undefined,
      inside: this.inside([node], column.scopes.scopeOf(node)),
    };
  }

  private cluster(cluster: Cluster<NodeId>): Shape {
    const { outline, scopes } = this.column;
    const groups = cluster.members.map(({ group }) => group);
    const scope = scopes.scopeOf(outline.parent(groups[0]), cluster.prefix);
    const findings = [...new Set(groups.flatMap((group) => this.marker.findings(group) ?? []))];
    return {
      ...this.folder(cluster, `${cluster.prefix}.*`),
      findings: findings.length > 0 ? findings : undefined,
      inside: this.inside(groups, scope, groups),
    };
  }

  private folder(member: Member, name: string): Shape {
    const { column } = this;
    const start = `${this.options.prefix ?? ''}.`;
    const title = name.startsWith(start) && name !== `${start}*` ? name.slice(start.length) : name;
    return {
      key: column.keyOf(member),
      side: column.side,
      kind: 'folder',
      title,
      notes: [],
      rows: [],
      hiddenRows: 0,
    };
  }

  /** Counts what the version holds, and not what it has removed. @param own Groups that count themselves. */
  private inside(nodes: NodeId[], scope: Scope, own: NodeId[] = []): Shape['inside'] {
    const { outline, changes, view } = this.column;
    const { box, group } = view.notation.nouns;
    const held = [...own, ...nodes.flatMap((node) => outline.below(node))].filter(
      (node) => changes?.of(node) !== 'removed',
    );
    const boxes = held.filter((node) => outline.isBox(node)).length;
    const groups = held.length - boxes;
    const counts = [...(group && groups > 0 ? [counted(groups, group)] : []), counted(boxes, box)];
    return { summary: counts.join(', '), scope, tally: sumOf(nodes.map((node) => changes?.below(node))) };
  }
}

function counted(count: number, [one, several]: Noun): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : several}`;
}
