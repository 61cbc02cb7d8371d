import { PARTIES, type Party } from '../../analysis/findings';
import type { DocumentNode } from '../../formats/model-files/document';
import type { PlacedRemark, Remarks, RemarkSlot } from '../../formats/xmi/patch/remarks';
import { append, groupBy } from '../../lists';
import { mergeLines, type LineMerger } from './lines';

type Stage = Party | 'base';
type List = readonly PlacedRemark[];
export type Slots = Map<RemarkSlot, PlacedRemark[]>;
/** There is no base if both sides have added the file. */
export type ByStage<Part> = Readonly<Record<Party, Part> & { base?: Part }>;

/** The remarks that one side has added to or changed in an element which the merged model lacks. */
export interface Orphans {
  readonly party: Party;
  /** The outermost of the deleted elements, in that side's own file. */
  readonly node: DocumentNode;
  readonly remarks: List;
}

/** @param isKept Whether the merged model has a node of one of the three files. */
export function findOrphans(
  files: ByStage<Remarks>,
  isKept: (stage: Stage, node: DocumentNode) => boolean,
): Orphans[] {
  const doomed = (stage: Stage): List =>
    files[stage]?.all().filter(({ owner }) => owner && !isKept(stage, owner)) ?? [];
  const old = doomed('base');
  return PARTIES.flatMap((party) => {
    const groups = new Map<DocumentNode, PlacedRemark[]>();
    for (const remark of without(doomed(party), old)) {
      let node = remark.owner!;
      while (node.parent && !isKept(party, node.parent)) node = node.parent;
      append(groups, node, remark);
    }
    return [...groups].map(([node, remarks]) => ({ party, node, remarks }));
  });
}

/**
 * Finds a place in the result for each remark whose element is deleted. A remark that the side's own patch has moved
 * to the container is removed there, so that it comes back only if the user picks that side.
 * @param container The rank of the element that had the deleted one.
 */
export function takeOut(
  { party, node, remarks }: Orphans,
  slots: ByStage<Slots>,
  result: Remarks,
  container?: number,
): [RemarkSlot, PlacedRemark][] {
  return remarks.map((remark) => {
    for (const [slot, list] of remark.node === node.parent ? slots[party] : []) {
      if (!without(list, slots.base?.get(slot) ?? []).some(({ key }) => key === remark.key)) continue;
      slots[party].set(slot, without(list, [remark]));
      return [slot, remark];
    }
    const place = remark.kind === 'tool' ? 'tool' : 'inside';
    return [result.nearest(`${container ?? 'file'} ${place}`, remark.kind), remark];
  });
}

/** Merges the remarks slot by slot. Where the two sides conflict, those of the favoured one are taken. */
export async function mergeSlots(
  slots: ByStage<Slots>,
  byLine: Slots,
  favoured: Party,
  mergeTexts: LineMerger,
): Promise<{ merged: Map<RemarkSlot, List>; isConflicting: boolean }> {
  const merged = new Map<RemarkSlot, List>();
  let isConflicting = false;
  for (const slot of new Set([byLine, slots.ours, slots.theirs].flatMap((it) => [...it.keys()]))) {
    const [base = [], ours = [], theirs = []] = [slots.base, slots.ours, slots.theirs].map((it) =>
      it?.get(slot),
    );
    const remarks = await mergeSlot({ base, ours, theirs }, byLine.get(slot) ?? [], mergeTexts);
    isConflicting ||= !remarks;
    merged.set(slot, remarks ?? { ours, theirs }[favoured]);
  }
  return { merged, isConflicting };
}

/**
 * Merges the remarks in one slot. Returns nothing if the two sides' changes conflict.
 * @param byLine What Git's merge by line has left there.
 */
async function mergeSlot(
  { base, ours, theirs }: Record<Stage, List>,
  byLine: List,
  mergeTexts: LineMerger,
): Promise<List | undefined> {
  if (isSame(base, ours)) return theirs;
  if (isSame(base, theirs) || isSame(ours, theirs)) return ours;
  const [ourNew, theirNew] = [without(ours, base), without(theirs, base)];
  const [ourGone, theirGone] = [without(base, ours), without(base, theirs)];
  const onlyTheyRemove = without(theirGone, ourGone);
  // A remark that both have taken out was changed by any side that has a new one.
  const isContested = onlyTheyRemove.length < theirGone.length && !isSame(ourNew, theirNew);
  if (!isContested) {
    const [ourKept, theirKept] = [
      without(ours, onlyTheyRemove),
      without(theirs, without(ourGone, theirGone)),
    ];
    if (without(theirNew, ourNew).length === 0) return ourKept;
    if (without(ourNew, theirNew).length === 0) return theirKept;
    const all = [...ourKept, ...without(theirNew, ourNew)];
    if (all.length === byLine.length && without(all, byLine).length === 0) return byLine;
  }
  if (base.length !== ours.length || base.length !== theirs.length) return undefined;
  const merged: PlacedRemark[] = [];
  for (const [i, own] of ours.entries()) {
    const remark = await mergeRemark(base[i], own, theirs[i], mergeTexts);
    if (!remark) return undefined;
    merged.push(remark);
  }
  return merged;
}

/** Both sides may change a long remark, in different lines. */
async function mergeRemark(
  base: PlacedRemark,
  ours: PlacedRemark,
  theirs: PlacedRemark,
  mergeTexts: LineMerger,
): Promise<PlacedRemark | undefined> {
  if (base.key === ours.key) return theirs;
  if (base.key === theirs.key || ours.key === theirs.key) return ours;
  const [old, own, other] = [base, ours, theirs].map(({ text }) => text.replace(/\r\n?/g, '\n'));
  const texts = { base: old, ours: own, theirs: other };
  const [text, alternative] = await Promise.all(PARTIES.map((party) => mergeLines(mergeTexts, texts, party)));
  return text === alternative ? { ...ours, text, key: text.replace(/\s+/g, ' ') } : undefined;
}

/** The remarks of a document by the slots of another that holds the same model. */
export function inSlotsOf(target: Remarks, source: Remarks | undefined): Slots {
  return groupBy(source?.all() ?? [], ({ slot, kind }) => target.nearest(slot, kind));
}

/** A list without one remark for each equal one in another. */
function without(list: List, others: List): PlacedRemark[] {
  const counts = new Map<string, number>();
  for (const { key } of others) counts.set(key, (counts.get(key) ?? 0) + 1);
  return list.filter(({ key }) => {
    const count = counts.get(key) ?? 0;
    counts.set(key, count - 1);
    return count <= 0;
  });
}

function isSame(a: List, b: List): boolean {
  return a.length === b.length && a.every(({ key }, i) => key === b[i].key);
}
