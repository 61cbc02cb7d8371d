import type { BoxLink as Relation } from '../notation/notation';
import { compareIds } from '../model/model';
import type { NodeId } from '../model/nodes';
import { counted } from '../text';
import { sumOf } from './changes';
import { commonPrefix, withoutPrefix, type Cluster } from './clusters';
import type { Column } from './column';
import type { Filter, Link, Scope, Shape, ShapeRow } from './data';
import { markedFigure, type MarkedFigure } from './figures';
import { folderLinks } from './folder-links';
import { linksOf, usesOf } from './links';
import { Marker, type Flag } from './marker';
import { byRelevance } from './rows';
import { groupsOf, type Member } from './scopes';

/** A box shows this many rows, and beyond them some that have a mark, until it is expanded. */
const FEW_ROWS = 8;

/** A folder names this many of its boxes. */
const FEW_NAMES = 3;

export interface DrawingOptions {
  readonly expanded: ReadonlySet<string>;
  /** The elements that no limit may hide. */
  readonly pinned: ReadonlySet<NodeId>;
  readonly filters: readonly Filter[];
  /** The box whose neighbourhood is drawn. */
  readonly centre?: NodeId;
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
  /** What the names of all groups start with, and the shapes need not repeat. */
  prefix = '';
  private readonly drawn: Set<NodeId>;
  private degrees?: Map<NodeId, number>;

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
    const { column, drawn, links, options } = this;
    const { notation } = column.view;
    const boxes = [...drawn].filter((node) => column.outline.isBox(node));
    const figures = new Map(
      boxes.map((box) => [box, markedFigure(column, box, (link) => this.draws(box, link))]),
    );
    const folders = this.members.filter((it) => typeof it !== 'number' || !figures.has(it));
    const groups = new Set([...figures.values()].map(({ group }) => group));
    const names = [...groups, ...folders.flatMap(groupsOf).map((group) => notation.name(group))];
    this.prefix = commonPrefix(names);

    links.push(...linksOf(column, [...figures.values()], this.marker));
    links.push(...folderLinks(column, folders, options.hubs !== undefined));
    if (options.centre !== undefined && drawn.has(options.centre) && !options.filters.includes('uses'))
      links.push(...usesOf(column, options.centre, drawn, links));
    // In a neighbourhood, only what is from another group than the centre says where it is from. Elsewhere all do,
    // but for those in the group that the prefix names.
    const home = groups.size > 1 ? figures.get(options.centre!)?.group : [...groups][0];
    for (const member of this.members) {
      const figure = typeof member === 'number' ? figures.get(member) : undefined;
      if (figure)
        this.shapes.push(
          this.box(figure, figure.group !== home && (home !== undefined || figure.group !== this.prefix)),
        );
      else this.shapes.push(typeof member === 'number' ? this.group(member) : this.cluster(member));
    }
  }

  private draws(from: NodeId, { node, to, kind, fallback }: Relation<NodeId>): boolean {
    const { hubs } = this.options;
    const { mode, changes, view } = this.column;
    const mayGo = (fallback !== undefined && kind !== 'inheritance') || kind === 'reference';
    if (!mayGo || !this.drawn.has(to)) return this.drawn.has(to);
    // Among changes alone, an association that has stayed as it was is only in the way.
    if (
      mode === 'changes' &&
      changes &&
      node !== undefined &&
      view.model.hasNode(node, view.version) &&
      !changes.of(node)
    )
      return false;
    return !hubs || hubs.has(from) || hubs.has(to);
  }

  private box(figure: MarkedFigure, showsGroup: boolean): Shape {
    const { column, marker } = this;
    const { view, outline } = column;
    const { node, title, stereotype, abstract, change, was, absent } = figure;
    const key = column.keyOf(node);
    const undrawn = outline.children(node).filter((child) => !this.drawn.has(child));
    this.homes.set(node, key);
    for (const link of figure.links) if (link.node !== undefined) this.homes.set(link.node, key);
    return {
      ...marker.ofNode(node),
      ...this.rowsOf(figure, key),
      key,
      side: column.side,
      id: view.id(node),
      kind: 'box',
      title,
      stereotype,
      abstract,
      change,
      was,
      origin: figure.origin && withoutPrefix(figure.origin, commonPrefix([figure.origin, figure.group])),
      absent,
      notes: [
        ...(showsGroup && figure.group ? [withoutPrefix(figure.group, this.prefix)] : []),
        ...figure.inherits,
      ],
      inside: undrawn.length > 0 ? this.inside([node], column.scopes.scopeOf(node)) : undefined,
    };
  }

  private rowsOf(figure: MarkedFigure, key: string): Pick<Shape, 'rows' | 'hiddenRows'> {
    const { marker } = this;
    const { view, mode } = this.column;
    const { expanded, pinned, filters } = this.options;
    const isFlagged = (node: NodeId | undefined): boolean =>
      node !== undefined && (marker.findings(node) !== undefined || view.isUntranslated(node));
    const rows = byRelevance(view, figure.rows)
      .filter(
        (it) =>
          pinned.has(it.row.node!) ||
          isFlagged(it.row.node) ||
          !it.filters.some((filter) => filters.includes(filter)),
      )
      .map(({ row }) => row);
    const room = mode === 'changes' && figure.change === 'changed' ? 0 : FEW_ROWS;
    let marked = 0;
    const wanted = rows.filter(
      ({ node, change }, index) =>
        index < room ||
        ((change !== undefined || isFlagged(node)) && marked++ < 2 * FEW_ROWS) ||
        pinned.has(node!),
    );
    const shown = expanded.has(key) || (room > 0 && wanted.length + 1 >= rows.length) ? rows : wanted;
    return {
      hiddenRows: rows.length - shown.length,
      rows: shown.map(
        ({ node, compartment, sign, name, detail, style, change, was, origin, before, absent }): ShapeRow => {
          const row = { compartment, sign, name, detail, style, change, was, origin, before, absent };
          if (node === undefined) return row;
          this.homes.set(node, key);
          return Object.assign(row, marker.ofNode(node, figure.node), { id: view.id(node) });
        },
      ),
    };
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
      origin: column.comparison?.origins.get(node),
      absent: mode === 'overlay' && !view.model.hasNode(node, view.version) ? true : undefined,
      inside: this.inside([node], column.scopes.scopeOf(node)),
    };
  }

  private cluster(cluster: Cluster<NodeId>): Shape {
    const { outline, scopes } = this.column;
    const groups = groupsOf(cluster);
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
    const key = column.keyOf(member);
    return {
      key,
      side: column.side,
      kind: 'folder',
      title: withoutPrefix(name, this.prefix),
      cyclic: this.links.some(({ from, to, cyclic }) => cyclic && (from === key || to === key)) || undefined,
      notes: this.bestConnected(member),
      rows: [],
      hiddenRows: 0,
    };
  }

  /** The names of the boxes in a folder that have most references from and to others. */
  private bestConnected(folder: Member): string[] {
    const { outline, view } = this.column;
    if (!this.degrees) {
      const ends = this.column
        .dependencies()
        .flatMap(({ from, to, now }) => (now && !outline.isHidden(from) ? [from, to] : []));
      this.degrees = new Map();
      for (const end of ends) this.degrees.set(end, (this.degrees.get(end) ?? 0) + 1);
    }
    return groupsOf(folder)
      .flatMap((group) => outline.children(group))
      .filter((node) => outline.isBox(node) && view.model.hasNode(node, view.version))
      .map((node) => ({ name: view.notation.name(node), degree: this.degrees!.get(node) ?? 0 }))
      .sort((a, b) => b.degree - a.degree || compareIds(a.name, b.name))
      .slice(0, FEW_NAMES)
      .map(({ name }) => name);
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
    const counts = [...(group && groups > 0 ? [counted(groups, ...group)] : []), counted(boxes, ...box)];
    return { summary: counts.join(', '), scope, tally: sumOf(nodes.map((node) => changes?.below(node))) };
  }
}
