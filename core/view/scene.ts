import { SIDES } from '../analysis/check/check';
import type { Transformation } from '../engine/transformation';
import { writeBoxes } from '../notation';
import { otherSide } from '../grammar/grammar';
import type { NodeId } from '../model/nodes';
import { visibleElementsOf, type VisibleElements } from './visible-elements';
import { Column } from './column';
import type { Correspondence, ElementRef, Frame, Scene, SceneQuery, Shape, Side } from './data';
import { Marker, type Flag } from './marker';
import { Drawing } from './shapes';

/** A side with more links than this, in all and for each shape, cannot be read. */
const TANGLE = { least: 50, perShape: 2 };

type Setting = Pick<SceneQuery, 'version' | 'base' | 'mode'>;
type Sides<T> = Readonly<Record<Side, T>>;

/** Both sides in one version and mode, from which the scene of any scope is cut. It is good until the next edit. */
export class SceneSource {
  readonly columns: Sides<Column>;
  private readonly base?: string;

  constructor(
    private readonly transformation: Transformation,
    private readonly setting: Setting,
  ) {
    const { graph } = transformation.space;
    const { mode } = setting;
    const version = graph.get(setting.version);
    const chosen = setting.base === undefined ? graph.parents(version).at(0) : graph.get(setting.base);
    const base = mode === 'marked' || mode === 'changes' ? chosen : undefined;
    this.base = base === undefined ? undefined : graph.name(base);
    this.columns = bothSides((side) => new Column(transformation, side, version, base, mode));
  }

  serves({ version, base, mode }: Setting): boolean {
    const { setting } = this;
    return setting.version === version && setting.base === base && setting.mode === mode;
  }

  scene(query: SceneQuery, flags: readonly Flag[]): Scene {
    const visible = visibleElementsOf(this.columns, query);
    const linksOf = (drawn: Sides<Drawing>): number =>
      Math.max(...SIDES.map((side) => drawn[side].links.length));
    const whole = this.draw(query, visible, flags, false);
    const boxes = Math.max(...SIDES.map((side) => whole[side].shapes.length));
    const isTangled = !query.allLinks && linksOf(whole) > Math.max(TANGLE.least, TANGLE.perShape * boxes);
    const drawings = isTangled ? this.draw(query, visible, flags, true) : whole;
    const correspondences = correspondencesOf(drawings);
    const [lead, follower] = [drawings[visible.lead.side], drawings[otherSide(visible.lead.side)]];
    const shapes = withPartners([...lead.shapes, ...follower.shapes], correspondences);
    const frame = { ...this.frame(query, visible, shapes), hiddenLinks: linksOf(whole) - linksOf(drawings) };
    return { frame, shapes, links: [...lead.links, ...follower.links], correspondences };
  }

  /** One side of a scene as the version itself has it. A folder stands for all the boxes in it. */
  text(query: SceneQuery, side: Side, format: 'plantuml' | 'mermaid'): string {
    const column = this.columns[side];
    const { outline, version } = column;
    const { reading, notation, model } = column.at(version);
    const nodes = visibleElementsOf(this.columns, query).members[side].flatMap((member) => {
      if (typeof member !== 'number') return member.members.flatMap(({ group }) => outline.below(group));
      return outline.isBox(member) ? [member] : outline.below(member);
    });
    const held = nodes.filter((node) => model.hasNode(node, version));
    return writeBoxes(reading, notation, held, format);
  }

  /** @param sparingly Draws associations as rows, but for those at the centre of a neighbourhood. */
  private draw(
    query: SceneQuery,
    visible: VisibleElements,
    flags: readonly Flag[],
    sparingly: boolean,
  ): Sides<Drawing> {
    const drawings = bothSides(
      (side) =>
        new Drawing(this.columns[side], visible.members[side], flags, {
          expanded: new Set(query.expanded),
          prefix: query.scope.kind === 'contents' ? query.scope.prefix : undefined,
          pinned: this.nodesFor(query.pinned, side),
          hubs: sparingly ? this.nodesFor(query.scope.element, side) : undefined,
        }),
    );
    Marker.share(drawings.source.marker, drawings.target.marker);
    for (const side of SIDES) drawings[side].draw();
    return drawings;
  }

  /** An element's node on its own side, and on the other its counterparts. */
  private nodesFor(element: ElementRef | undefined, side: Side): Set<NodeId> {
    const view = element && this.columns[element.side].view;
    const node = element && view!.reading.find(element.id);
    return new Set(node === undefined ? [] : view!.side === side ? [node] : view!.counterparts(node));
  }

  private frame(
    query: SceneQuery,
    visible: VisibleElements,
    shapes: readonly Shape[],
  ): Omit<Frame, 'hiddenLinks'> {
    const { lead, crumbs, hidden, total, missing } = visible;
    const { flow, nouns } = lead.view.notation;
    const folders = shapes.some(({ kind }) => kind === 'folder');
    const boxes = shapes.some(({ kind }) => kind === 'box');
    return {
      query,
      base: this.base,
      flow,
      crumbs,
      hidden,
      total,
      missing,
      metamodels: bothSides((side) => this.transformation[side].metamodel.name),
      order: shapes.map(({ key }) => key),
      noun: folders && boxes ? 'elements' : (folders ? nouns.group! : nouns.box)[1],
      elsewhere: changedElsewhere(visible),
    };
  }
}

function bothSides<T>(make: (side: Side) => T): Sides<T> {
  return { source: make('source'), target: make('target') };
}

/** Counts the changed boxes that are neither drawn nor counted on a shape. */
function changedElsewhere({ lead: { changes, outline, side }, members }: VisibleElements): number {
  const covered = new Set(
    members[side].flatMap((it) => (typeof it === 'number' ? [it] : it.members.map(({ group }) => group))),
  );
  return changes?.boxes.filter((box) => !outline.path(box).some((it) => covered.has(it))).length ?? 0;
}

function correspondencesOf({ source, target }: Sides<Drawing>): Correspondence[] {
  const { view, changes, mode } = target.column;
  const changeOf = (node: NodeId): Correspondence['change'] =>
    changes?.of(node) === 'changed' ? undefined : changes?.of(node);
  return [...target.homes].flatMap(([node, shape]) =>
    view.counterparts(node).flatMap((counterpart): Correspondence[] => {
      const home = source.homes.get(counterpart);
      if (home === undefined) return [];
      const ids = [source.column.view.id(counterpart), view.id(node)];
      return [
        {
          key: JSON.stringify(ids),
          rule: view.rule(node) ?? '',
          source: { id: ids[0], shape: home },
          target: { id: ids[1], shape },
          change: changeOf(node),
          absent: mode === 'overlay' && !view.model.hasNode(node, view.version) ? true : undefined,
        },
      ];
    }),
  );
}

/** Pairs each shape with at most one of the other side: its counterpart, or the folder with the same prefix. */
function withPartners(shapes: readonly Shape[], correspondences: readonly Correspondence[]): Shape[] {
  const byKey = new Map(shapes.map((shape) => [shape.key, shape]));
  const partners = new Map<string, string>();
  const pair = (a: string, b: string): void => {
    if (byKey.has(b) && !partners.has(a) && !partners.has(b)) partners.set(a, b).set(b, a);
  };
  const ofShapes = correspondences.filter(({ source, target }) =>
    [source, target].every(({ id, shape }) => byKey.get(shape)!.id === id),
  );
  // What is there now has the first claim.
  const isPast = ({ change, absent }: Correspondence): number => Number(change === 'removed' || !!absent);
  for (const { source, target } of ofShapes.toSorted((a, b) => isPast(a) - isPast(b))) {
    pair(source.shape, target.shape);
  }
  for (const { key, side, id } of shapes)
    if (id === undefined) pair(key, otherSide(side) + key.slice(side.length));
  return shapes.map((shape) => ({ ...shape, partner: partners.get(shape.key) }));
}
