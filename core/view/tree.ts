/** The rows of the side-bar tree. */
import type { History, VersionInfo } from '../analysis/history';
import { contentsOf } from '../notation/notation';
import type { NodeId } from '../model/nodes';
import type { Side } from './data';
import { SideView } from './side-view';
import { GroupTree, TOP } from './group-tree';

export interface Page<Item> {
  readonly items: Item[];
  /** How many more there are. */
  readonly hidden: number;
}

export interface TreeElement {
  readonly id: string;
  readonly label: string;
  /** The name of a codicon. */
  readonly icon: string;
  readonly type: string;
  readonly description: string;
  readonly hasChildren: boolean;
  readonly untranslated: boolean;
}

export interface TreeQuery {
  readonly version: string;
  readonly side: Side;
  /** The id of the container; none for the roots. */
  readonly parent?: string;
  readonly limit: number;
}

/** The working tree and the commits, the newest first, and none after its parent. */
export function listVersions(history: History, limit: number): Page<VersionInfo> {
  const { graph } = history.transformation.space;
  const times = new Map<number, number>();
  const timed = graph.list().map((version) => {
    const info = history.info(version);
    const time = Math.max(
      info.date ?? Number.MAX_VALUE,
      ...graph.parents(version).map((it) => times.get(it)!),
    );
    times.set(version, time);
    return { info, time };
  });
  const listed = timed.filter(({ info }) => info.kind !== 'preview').reverse();
  return pageOf(
    listed.sort((a, b) => b.time - a.time),
    limit,
    ({ info }) => info,
  );
}

/** What an element contains in a version. */
export function listElements(
  history: History,
  { version, side, parent, limit }: TreeQuery,
): Page<TreeElement> {
  const { transformation } = history;
  const view = new SideView(transformation, side, transformation.space.graph.get(version));
  const { reading, notation } = view;
  const container = parent === undefined ? TOP : reading.find(parent);
  if (container === undefined) return { items: [], hidden: 0 };
  const role = container === TOP ? 'group' : notation.role(container);
  const rows = role === 'box' ? rowDetails(view, container) : undefined;
  const children = role === 'group' ? inGroup(view, container) : contentsOf(reading, container);
  return pageOf(children, limit, (node) => ({
    id: view.id(node),
    label: notation.name(node),
    icon: notation.icon(node),
    type: reading.type(node),
    description: rows?.get(node) || reading.type(node),
    hasChildren: contentsOf(reading, node).length > 0,
    untranslated: view.isUntranslated(node),
  }));
}

function inGroup(view: SideView, group: NodeId): NodeId[] {
  const sorted = new GroupTree(view).sortedChildren(group);
  return [...new Set([...sorted, ...(group === TOP ? [] : contentsOf(view.reading, group))])];
}

/** What a box says of each of its parts after the name, such as a type. */
function rowDetails({ notation }: SideView, box: NodeId): Map<NodeId | undefined, string | undefined> {
  const { rows, links } = notation.box(box);
  const all = [...rows, ...links.flatMap(({ fallback }) => fallback ?? [])];
  return new Map(all.map(({ node, detail }) => [node, detail?.replace(/^:? /, '')]));
}

function pageOf<T, Item>(all: readonly T[], limit: number, item: (one: T) => Item): Page<Item> {
  return { items: all.slice(0, limit).map(item), hidden: Math.max(0, all.length - limit) };
}
