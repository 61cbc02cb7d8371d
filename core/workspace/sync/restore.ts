import { bySide, SIDES, type Side } from '../../grammar/grammar';
import { synchronize } from '../../sync';
import { holdsUnmapped } from '../../sync/past-version';
import type { Setup } from '../setup';
import { FileEnd, hashOf, type Ends } from './ends';
import type { Past } from './start';

/**
 * Gives a side whose file is missing or blank what it last held, in the state or else in Git. To derive it from the
 * other side would forget all that the grammar does not map. It is derived only if it is missing, there is no state,
 * and its last commit has nothing of that kind.
 * @returns The side that has been restored, if any.
 */
export async function restoreMissing(setup: Setup, ends: Ends, past: Past): Promise<Side | undefined> {
  const side = SIDES.find((it) => !ends[it].model);
  const end = side && ends[side];
  if (!side || !(end instanceof FileEnd)) return undefined;
  const { ancestry, head, record } = past;
  let committed: Uint8Array | undefined;
  for await (const bytes of ancestry.contentsOf(side)) {
    if (!end.parse(bytes)) continue;
    committed = bytes;
    break;
  }
  // A commit has the file's own layout and comments, so it is preferred unless the state has more.
  const isNewer =
    record &&
    (!committed || (record.files[side].head === head[side] && hashOf(committed) !== record.files[side].hash));
  const content = isNewer ? end.holding(record.state[side]).bytes : committed;
  if (!content || (!end.bytes && !record && !holdsMore(setup, ends, side, content))) return undefined;
  ends[side] = end.restoredAs(content);
  return side;
}

/** Whether a content of a side's file has comments, or anything in its model that the grammar does not map. */
function holdsMore({ grammar, options }: Setup, ends: Ends, side: Side, content: Uint8Array): boolean {
  const restored = (ends[side] as FileEnd).restoredAs(content);
  if (restored.file!.document.remarks.length > 0) return true;
  const models = bySide((it) => (it === side ? restored : ends[it]).model);
  const { state } = synchronize(grammar, { ...models, options, prefer: side });
  return !state || holdsUnmapped(grammar, state, side, options);
}
