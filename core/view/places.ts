/** Between elements and the places in files where they are written. */
import type { History } from '../analysis/history';
import type { Place } from '../errors';
import { containersOf, contentsOf } from '../notation/notation';
import { otherSide } from '../grammar/grammar';
import type { NodeId } from '../model/nodes';
import type { Column } from './column';
import { outputSide, type SideView } from './side-view';

/** Where a node is written in the view's version; for a derived one, what it was derived from. */
export async function placeOf(history: History, view: SideView, node: NodeId): Promise<Place | undefined> {
  const { transformation } = history;
  const side = otherSide(outputSide(transformation));
  const originsOf = (it: NodeId): NodeId[] => {
    if (view.side === side) return [it];
    return [
      ...view.counterparts(it),
      ...(transformation.applicationOf(view.side, it, view.version)?.[side] ?? []),
    ];
  };
  const origins = [node, ...containersOf(view.reading, node).reverse()].flatMap(originsOf);
  const ids = origins.map((origin) => transformation.input.nodes.id(origin));
  return (await history.locate(view.version, ids)).find(Boolean);
}

/** The innermost element of the input that is written at a place, or else the first one in its file. */
export async function elementAt(history: History, column: Column, place: Place): Promise<NodeId | undefined> {
  const view = column.at(column.version);
  const held = column.outline.all().filter((node) => view.model.hasNode(node, view.version));
  // To locate an element is to read its file, so those named like the file are tried first.
  const stem = place.file.replace(/^.*\/|\.[^./]*$/g, '');
  const namesakes = held.filter((node) => view.notation.name(node) === stem);
  const outermost = held.filter((node) => column.outline.path(node).length <= 3);
  for (const candidates of [namesakes, outermost]) {
    const roots = await inFile(history, view, candidates, place.file);
    if (roots.length === 0) continue;
    const nodes = new Set(roots.map(({ node }) => node));
    for (const node of nodes) for (const content of contentsOf(view.reading, node)) nodes.add(content);
    return innermost(await inFile(history, view, [...nodes], place.file), place.line) ?? roots[0].node;
  }
  return undefined;
}

interface Placed {
  readonly node: NodeId;
  readonly place: Place;
}

async function inFile(history: History, view: SideView, nodes: NodeId[], file: string): Promise<Placed[]> {
  const places = await history.locate(
    view.version,
    nodes.map((node) => view.id(node)),
  );
  return nodes.flatMap((node, i) => (places[i]?.file === file ? [{ node, place: places[i] }] : []));
}

/** Of those that start on one line the outermost wins, as the list has containers first. */
function innermost(placed: readonly Placed[], line: number | undefined): NodeId | undefined {
  let best: Placed | undefined;
  for (const candidate of line === undefined ? [] : placed) {
    const { line: start = Infinity, endLine = Infinity } = candidate.place;
    if (start <= line! && line! <= endLine && start > (best?.place.line ?? 0)) best = candidate;
  }
  return best?.node;
}
