import { bySide, SIDES, type Side } from '../../grammar/grammar';
import { synchronize } from '../../sync';
import { hasUnmapped } from '../../sync/state/past-version';
import type { Setup } from '../setup';
import type { Past } from './base-selection';
import { hashOf, SingleFile, type SideFiles } from './side-files';

/**
 * Gives a side whose file is missing or blank what it last held, in the state or else in Git. To derive it from the
 * other side would forget all that the grammar does not map. It is derived only if it is missing, there is no state,
 * and its last commit has nothing of that kind.
 * @returns The side that has been restored, if any.
 */
export async function restoreMissing(setup: Setup, sides: SideFiles, past: Past): Promise<Side | undefined> {
  const side = SIDES.find((it) => !sides[it].model);
  const sideFile = side && sides[side];
  if (!side || !(sideFile instanceof SingleFile)) return undefined;
  const { ancestry, head, record } = past;
  let committed: Uint8Array | undefined;
  for await (const bytes of ancestry.contentsOf(side)) {
    if (!sideFile.parse(bytes)) continue;
    committed = bytes;
    break;
  }
  // A commit has the file's own layout and comments, so it is preferred unless the state has more.
  const isNewer =
    record &&
    (!committed || (record.files[side].head === head[side] && hashOf(committed) !== record.files[side].hash));
  const content = isNewer ? sideFile.withModel(record.state[side]).bytes : committed;
  if (!content || (!sideFile.bytes && !record && !holdsMore(setup, sides, side, content))) return undefined;
  sides[side] = sideFile.restoredAs(content);
  return side;
}

/** Whether a content of a side's file has comments, or anything in its model that the grammar does not map. */
function holdsMore({ grammar, options }: Setup, sides: SideFiles, side: Side, content: Uint8Array): boolean {
  const restored = (sides[side] as SingleFile).restoredAs(content);
  if (restored.file!.document.remarks.length > 0) return true;
  const models = bySide((it) => (it === side ? restored : sides[it]).model);
  const { state } = synchronize(grammar, { ...models, options, prefer: side });
  return !state || hasUnmapped(grammar, state, side, options);
}
