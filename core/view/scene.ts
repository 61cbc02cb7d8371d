import { SIDES } from '../analysis/check/check';
import type { History } from '../analysis/history';
import { isTestPath } from '../analysis/test-sources';
import { writeBoxes } from '../notation';
import { bySide, otherSide } from '../grammar/grammar';
import type { NodeId } from '../model/nodes';
import { visibleElementsOf, type VisibleElements } from './visible-elements';
import { Column, testsIn } from './column';
import type { Correspondence, ElementRef, Frame, Scene, SceneQuery, Shape, Side } from './data';
import { TOP } from './group-tree';
import { Marker, type Flag } from './marker';
import { groupsOf } from './scopes';
import { Drawing } from './shapes';
import { hasAlikeSides, mainSide, outputSide } from './side-view';

/** A side with more links than this, in all and for each shape, cannot be read. */
const TANGLES = {
  boxes: { least: 50, perShape: 2 },
  folders: { least: 24, perShape: 2 },
  neighbourhood: { least: 10, perShape: 1 },
};

type Setting = Pick<SceneQuery, 'version' | 'base' | 'mode' | 'filters'>;
type Sides<T> = Readonly<Record<Side, T>>;

/** Both sides in one version and mode, from which the scene of any scope is cut. It is good until the next edit. */
export class SceneSource {
  readonly columns: Sides<Column>;
  private readonly base?: string;

  constructor(
    private readonly history: History,
    private readonly setting: Setting,
    isTest = isTestPath,
  ) {
    const { graph } = history.transformation.space;
    const { mode } = setting;
    const version = graph.get(setting.version);
    const chosen = setting.base === undefined ? graph.parents(version).at(0) : graph.get(setting.base);
    const base = mode === 'marked' || mode === 'changes' ? chosen : undefined;
    this.base = base === undefined ? undefined : graph.name(base);
    const tests = hidesTests(setting) ? testsIn(history, isTest) : undefined;
    this.columns = bySide((side) => new Column(history, side, version, base, mode, tests));
  }

  serves(other: Setting): boolean {
    const { setting } = this;
    return (
      setting.version === other.version &&
      setting.base === other.base &&
      setting.mode === other.mode &&
      hidesTests(setting) === hidesTests(other)
    );
  }

  scene(query: SceneQuery, flags: readonly Flag[]): Scene {
    const visible = visibleElementsOf(this.columns, query);
    const linksOf = (drawn: Sides<Drawing>): number =>
      Math.max(...SIDES.map((side) => drawn[side].links.length));
    const whole = this.draw(query, visible, flags, false);
    const boxes = Math.max(...SIDES.map((side) => whole[side].shapes.length));
    const hasBoxes = whole[visible.lead.side].shapes.some(({ kind }) => kind === 'box');
    const { least, perShape } =
      TANGLES[query.scope.kind === 'neighbourhood' ? 'neighbourhood' : hasBoxes ? 'boxes' : 'folders'];
    const isTangled = !query.allLinks && linksOf(whole) > Math.max(least, perShape * boxes);
    const drawings = isTangled ? this.draw(query, visible, flags, true) : whole;
    const correspondences = correspondencesOf(drawings);
    const [lead, follower] = [drawings[visible.lead.side], drawings[otherSide(visible.lead.side)]];
    const shapes = withPartners([...lead.shapes, ...follower.shapes], correspondences);
    const frame = {
      ...this.frame(query, visible, shapes),
      prefix: lead.prefix,
      hiddenLinks: linksOf(whole) - linksOf(drawings),
    };
    return { frame, shapes, links: [...lead.links, ...follower.links], correspondences };
  }

  /** One side of a scene as the version itself has it. A folder stands for all the boxes in it. */
  text(query: SceneQuery, side: Side, format: 'plantuml' | 'mermaid'): string {
    const column = this.columns[side];
    const { outline, version } = column;
    const { reading, notation, model } = column.at(version);
    const nodes = visibleElementsOf(this.columns, query).members[side].flatMap((member) => {
      return groupsOf(member).flatMap((it) => (outline.isBox(it) ? [it] : outline.below(it)));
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
    const drawings = bySide(
      (side) =>
        new Drawing(this.columns[side], visible.members[side], flags, {
          expanded: new Set(query.expanded),
          filters: query.filters ?? [],
          centre:
            query.scope.kind === 'neighbourhood'
              ? [...this.nodesFor(query.scope.element, side)][0]
              : undefined,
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
    const column = element && this.columns[element.side];
    const node = element && column!.find(element.id);
    return new Set(
      node === undefined ? [] : column!.side === side ? [node] : column!.view.counterparts(node),
    );
  }

  private focusOf({ pinned, scope }: SceneQuery, shapes: readonly Shape[]): string[] {
    const elements = [pinned, scope.kind === 'neighbourhood' ? scope.element : undefined];
    const keys = SIDES.flatMap((side) => {
      const column = this.columns[side];
      const owners = elements.flatMap((it) =>
        [...this.nodesFor(it, side)].flatMap((node) => column.owner(node) ?? []),
      );
      return owners.map((owner) => column.keyOf(owner));
    });
    return shapes.flatMap(({ key }) => (keys.includes(key) ? key : []));
  }

  private frame(
    query: SceneQuery,
    visible: VisibleElements,
    shapes: readonly Shape[],
  ): Omit<Frame, 'hiddenLinks' | 'prefix'> {
    const { lead, crumbs, hidden, total, missing } = visible;
    const { transformation } = this.history;
    const { outline, changes, view } = lead;
    const folders = shapes.some(({ kind }) => kind === 'folder');
    const boxes = shapes.some(({ kind }) => kind === 'box');
    return {
      query,
      base: this.base,
      mainSide: mainSide(transformation),
      outputSide: outputSide(transformation),
      alike: hasAlikeSides(transformation),
      size: Math.max(...SIDES.map((side) => this.columns[side].outline.boxesBelow(TOP))),
      flow: view.notation.flow,
      crumbs,
      hidden,
      total,
      missing,
      metamodels: bySide((side) => transformation[side].metamodel.name),
      order: shapes.map(({ key }) => key),
      ranking: [...new Set(visible.ranking)],
      focus: this.focusOf(query, shapes),
      nouns: bySide((side) => {
        const { box, group = box } = this.columns[side].view.notation.nouns;
        return folders && boxes ? 'elements' : (folders ? group : box)[1];
      }),
      tests: {
        hidden: outline
          .all()
          .filter((it) => outline.isBox(it) && outline.isHidden(it) && view.model.hasNode(it, view.version))
          .length,
        changed: changes?.hidden ?? 0,
      },
      elsewhere: changedElsewhere(visible),
    };
  }
}

function hidesTests({ filters = [] }: Setting): boolean {
  return filters.includes('tests');
}

/** Counts the changed boxes that are neither drawn nor counted on a shape. */
function changedElsewhere({ lead: { changes, outline, side }, members }: VisibleElements): number {
  const covered = new Set(members[side].flatMap(groupsOf));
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
