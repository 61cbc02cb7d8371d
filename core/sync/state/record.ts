import { InputError } from '../../errors';
import { SIDES, type Side } from '../../grammar/grammar';
import type { Model } from '../../model/model';
import type { SyncState } from '..';

const FORMAT = 1;

/** What is known of one side's file. `null` stands for no file. */
export interface FileRecord {
  readonly path: string;
  /** The SHA-256 of its content after the synchronization, and before it. */
  readonly hash: string | null;
  readonly before: string | null;
  /** Its blob in HEAD at that time. Another one there means that a commit or a checkout has come between. */
  readonly head: string | null;
}

/** What is kept of a synchronization under `.mvtgg/`. */
export interface SyncRecord {
  readonly files: Readonly<Record<Side, FileRecord>>;
  /** The length of HEAD's reflog at that time. */
  readonly reflog: number;
  readonly state: SyncState;
}

/** JSON has no words for NaN and the infinities, and no value of an attribute is an object. */
export function writeRecord({ files, reflog, state }: SyncRecord): string {
  const isOdd = (value: unknown): boolean => typeof value === 'number' && !Number.isFinite(value);
  const hasOdd = SIDES.some((side) =>
    state[side].nodes.some(({ attrs }) => Object.values(attrs).flat().some(isOdd)),
  );
  const spell = (_: string, value: unknown): unknown => (isOdd(value) ? { $number: String(value) } : value);
  return `${JSON.stringify({ format: FORMAT, files, reflog, state }, hasOdd ? spell : undefined)}\n`;
}

/** Returns nothing for a damaged record. One that a later release has written is refused, and so left alone. */
export function readRecord(text: string, file: string): SyncRecord | undefined {
  const revive = (_: string, value: { $number?: string } | null): unknown =>
    value?.$number ? Number(value.$number) : value;
  let record: SyncRecord & { format: unknown };
  try {
    record = JSON.parse(text, text.includes('"$number"') ? revive : undefined) as typeof record;
    if (record.format === FORMAT) return isSound(record) ? record : undefined;
  } catch {
    return undefined;
  }
  if (typeof record.format !== 'number' || record.format < FORMAT) return undefined;
  throw new InputError(`The state has format ${record.format}, and this release of mvtgg knows ${FORMAT}.`, {
    place: { file },
    hint: 'Update mvtgg, or delete the file to have the state worked out again.',
  });
}

/** May also throw, where a part is missing. */
function isSound({ files, state }: SyncRecord): boolean {
  const isModel = ({ nodes, edges }: Model): boolean => {
    const ids = new Set(nodes.map(({ id }) => id));
    return (
      ids.size === nodes.length &&
      nodes.every(({ attrs }) => Object.values(attrs).every((value) => value !== null)) &&
      edges.every(({ source, target }) => ids.has(source) && ids.has(target))
    );
  };
  return (
    SIDES.every((side) => typeof files[side].path === 'string' && isModel(state[side])) &&
    state.shapes.every(
      ({ nodes, edges }) =>
        nodes.every(({ side }) => SIDES.includes(side)) &&
        edges.every(({ source, target }) => nodes[source] && nodes[target]),
    ) &&
    state.applications.every((numbers) => numbers.length === state.shapes[numbers[0]].nodes.length + 1)
  );
}
