/** Where the editor finds an element, and its changes. */
import { diffArrays } from 'diff';
import { pairVersions } from '../../core/analysis/diff/pairing';
import { pairingOptions } from '../../core/analysis/diff/sides';
import type { Place } from '../../core/errors';
import type { NodeId } from '../../core/model/nodes';
import { containersOf } from '../../core/notation/notation';
import type { Version } from '../../core/versions/graph';
import { findInVersions } from '../../core/view/details';
import { placeOf } from '../../core/view/places';
import type { ElementRef } from '../../core/view/protocol';
import { SideView } from '../../core/view/side-view';
import type { LiveHistory } from '../../core/workspace/history/live-history';

/** Files that differ in more lines than this are not worth aligning just to place the cursor. */
const MAX_EDITS = 2000;

export interface ElementQuery {
  readonly version: string;
  /** If not the first parent. */
  readonly base?: string;
  readonly element: ElementRef;
}

export interface VersionedPlace {
  readonly version: string;
  readonly place: Place;
}

/** The two halves of a diff. One has no place if its version lacks the file. */
export type ChangePlaces = Record<'before' | 'after', { readonly version?: string; readonly place?: Place }>;

/** Where an element is written: in a version, or else in one that holds it. A merge preview has no files. */
export async function locate(history: LiveHistory, query: ElementQuery): Promise<VersionedPlace | undefined> {
  const { transformation } = history;
  const { graph } = transformation.space;
  const version = graph.get(query.version);
  const [first, second] =
    history.info(version).kind === 'preview' ? graph.parents(version) : ends(history, query).reverse();
  const found = findInVersions(transformation, query.element, first!, second);
  const place = found && (await placeOf(history, found.view, found.node));
  return place && { version: graph.name(found.view.version), place };
}

/** The files that hold an element before and after, with its line in the later one. */
export async function locateChange(history: LiveHistory, query: ElementQuery): Promise<ChangePlaces> {
  const { transformation, pipeline } = history;
  const { side, id } = query.element;
  const versions = ends(history, query);
  const views = versions.map((version) => version && new SideView(transformation, side, version));
  const [base, version] = versions;
  const { pairs } = pairVersions(transformation[side], base, version, {
    ...pairingOptions(transformation, side, base, version),
    byId: true,
  });
  /** The same element at the other end. `end` is 0 for the earlier version and 1 for the later. */
  const counterpart = (node: NodeId, end: number): NodeId | undefined =>
    (pairs[end === 0 ? 'old' : 'now'].partner(node) as NodeId | undefined) ??
    views[1 - end]?.reading.find(views[end]!.id(node));

  const end = views[1]!.reading.find(id) === undefined ? 0 : 1;
  const [view, otherView] = [views[end], views[1 - end]];
  const node = view?.reading.find(id);
  const own = view && node && (await placeOf(history, view, node));
  if (!own) return { before: {}, after: {} };

  const partner = counterpart(node, end);
  // An element that comes or goes is compared within the file of its class, which may have moved.
  const boxes = containersOf(view.reading, node).filter((it) => view.notation.role(it) === 'box');
  const anchor = partner ?? boxes.map((box) => counterpart(box, end)).findLast(Boolean);
  let other = otherView && anchor && (await placeOf(history, otherView, anchor));
  if (!other && otherView && pipeline.files.blobAt(otherView.version, own.file)) other = { file: own.file };
  if (other && end === 0 && partner === undefined) {
    const texts = [await history.fileAt(base!, own.file), await history.fileAt(version, other.file)];
    other = { file: other.file, line: lineAfter(texts[0], texts[1], own.line ?? 1) };
  }
  const [before, after] = end === 0 ? [own, other] : [other, own];
  const { graph } = transformation.space;
  return {
    before: { version: base && graph.name(base), place: before },
    after: { version: graph.name(version), place: after },
  };
}

/** The earlier and the later version. For a merge preview they span what the merged branch brings. */
function ends(history: LiveHistory, query: ElementQuery): [Version | undefined, Version] {
  const { graph } = history.transformation.space;
  const version = graph.get(query.version);
  const [ours, theirs] = graph.parents(version);
  if (history.info(version).kind === 'preview')
    return [graph.latestCommonAncestors(ours, theirs).at(0), theirs];
  return [query.base === undefined ? ours : graph.get(query.base), version];
}

/** The line of the later text at which a line of the earlier one stands, or would stand. */
function lineAfter(earlier: Uint8Array | undefined, later: Uint8Array | undefined, line: number): number {
  const [a, b] = [earlier, later].map((bytes) => new TextDecoder().decode(bytes).split(/\r?\n/));
  let [old, now] = [1, 1];
  for (const { added, removed, count } of diffArrays(a, b, { maxEditLength: MAX_EDITS }) ?? []) {
    if (!added && line < old + count) return removed ? now : now + line - old;
    if (!added) old += count;
    if (!removed) now += count;
  }
  return line;
}
