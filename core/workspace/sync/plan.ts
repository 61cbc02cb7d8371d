import { InputError, type Place, type Problem } from '../../errors';
import { decodeText } from '../../formats/text/decode';
import { encodeText } from '../../formats/text/encode';
import { bySide, inputSide, SIDES, type Side } from '../../grammar/grammar';
import type { Answer, Conflict, Note, SyncChange, SyncSettings } from '../../sync';
import { writeRecord, type FileRecord } from '../../sync/state/record';
import type { Setup } from '../setup';
import type { Overrides, Workspace } from '../workspace';
import { Ancestry } from './ancestry';
import { BaseSelection } from './base-selection';
import { restoreMissing } from './restore';
import { hashOf, ReadOnlyFiles, SingleFile, type SideFiles } from './side-files';
import { Store, type Rewrite, type StoreAddress } from './store';
import { storeAddress } from './store-address';

export interface SyncRequest
  extends
    Pick<Overrides, 'name' | 'grammar' | 'options'>,
    Pick<SyncSettings, 'prefer' | 'choices' | 'answers'> {
  /** Texts that stand for files, by their paths from the root. */
  readonly unsaved?: Readonly<Record<string, string>>;
}

export type PlacedConflict = Omit<Conflict, 'answers'> & {
  readonly places: Readonly<Record<Side, Place>>;
  readonly answers?: readonly (Answer & { readonly place?: Place })[];
};

export interface PlannedFile extends Rewrite {
  readonly side: Side;
  readonly text: string;
  /** Missing if the file is to be created. */
  readonly oldText?: string;
}

/** What a synchronization would do, as plain data. With conflicts it does nothing. */
export interface SyncPlan {
  readonly name: string;
  /** The path or glob of each side, from the root. */
  readonly paths: Readonly<Record<Side, string>>;
  readonly conflicts: readonly PlacedConflict[];
  readonly resolved: readonly (Conflict & { readonly winner: Side })[];
  readonly changes: readonly SyncChange[];
  /** The values and links that the grammar does not map, and that go with a deleted or retyped element. */
  readonly dropped: readonly Note[];
  /** The elements that are taken for renamed without proof. */
  readonly presumed: readonly Note[];
  /** The side whose file was missing or blank, and is restored from the state or from Git. */
  readonly restored?: Side;
  readonly warnings: readonly Problem[];
  readonly files: readonly PlannedFile[];
  /** @internal */
  readonly address: StoreAddress;
  /** @internal */
  readonly record?: string;
}

/** Works out what brings the two sides of a transformation into step. It writes nothing. */
export async function planSync(workspace: Workspace, request: SyncRequest = {}): Promise<SyncPlan> {
  const setup = await workspace.setup(overridesIn(request));
  const address = storeAddress(workspace, setup);
  const paths = bySide((side) => setup.declared[side] ?? setup.pattern.text);
  const sides = await readSides(workspace, setup, address, request);
  const store = new Store(address);
  const stored = await store.read();
  const warnings: Problem[] = [];
  if (stored === 'damaged') {
    const message = 'The state of the last synchronization is damaged, so it is worked out again.';
    warnings.push({ severity: 'warning', code: 'damaged-state', message, place: { file: store.path } });
  }
  const isUsable =
    typeof stored === 'object' && SIDES.every((side) => stored.files[side].path === paths[side]);

  const record = isUsable ? stored : undefined;

  const ancestry = new Ancestry(workspace.repository, sides);
  const head = await ancestry.blobsAt('HEAD');
  const past = { ancestry, head, record };
  const restored = await restoreMissing(setup, sides, past);
  const { prefer, choices, answers } = request;
  const result = await new BaseSelection(setup, sides, past, { prefer, choices, answers }).result();
  const placeOf = (side: Side, id: string | undefined): Place => {
    const file = sides[side] instanceof SingleFile ? sides[side].file : undefined;
    return (id !== undefined && file?.place(id)) || { file: paths[side] };
  };
  const nothing = { conflicts: [], resolved: [], changes: [], dropped: [], presumed: [], files: [] };
  const plan = { name: setup.name, paths, address, warnings, ...nothing };
  if (!result.state) {
    const placed = (it: Conflict): PlacedConflict => ({
      ...it,
      places: bySide((side) => placeOf(side, it[side].element)),
      answers: it.answers?.map((answer) =>
        answer.element === undefined ? answer : { ...answer, place: placeOf(answer.side, answer.element) },
      ),
    });
    // These say why a grammar that is meant for both directions has only one.
    if (result.conflicts.some(({ kind }) => kind === 'one-way'))
      warnings.push(
        ...setup.grammar.warnings.filter(({ code }) => code === 'unsolvable' || code === 'abstract-type'),
      );
    return { ...plan, conflicts: result.conflicts.map(placed) };
  }
  for (const { side, element, message } of result.untranslated) {
    warnings.push({ severity: 'warning', code: 'untranslated', message, place: placeOf(side, element) });
  }
  const { state, changes, resolved, dropped, presumed } = result;
  const files = SIDES.flatMap((side): PlannedFile[] => {
    const sideFile = sides[side];
    const isChanged = side === restored || changes.some((change) => change.side === side);
    if (!(sideFile instanceof SingleFile) || (sideFile.file && !isChanged)) return [];
    const { path, bytes } = sideFile;
    const oldText = bytes && decodeText(bytes, path).text;
    return [{ ...sideFile.withModel(state[side]), side, path, before: hashOf(bytes), oldText }];
  });
  const records = bySide((side) => {
    const sideFile = sides[side];
    const file = files.find((it) => it.side === side);
    const before = sideFile instanceof SingleFile ? hashOf(sideFile.bytes) : null;
    return { path: paths[side], before, hash: file ? hashOf(file.bytes) : before, head: head[side] };
  });
  const { length: reflog } = await ancestry.reflog();
  const isRecorded =
    record?.reflog === reflog &&
    record.state.grammar === state.grammar &&
    files.length === 0 &&
    SIDES.every((side) => sides[side] instanceof SingleFile && isSame(record.files[side], records[side]));
  const text = isRecorded ? undefined : writeRecord({ files: records, reflog, state });
  return { ...plan, changes, dropped, presumed, restored, resolved, files, record: text };
}

function isSame(a: FileRecord, b: FileRecord): boolean {
  return a.hash === b.hash && a.head === b.head;
}

export function overridesIn({ name, grammar, options }: SyncRequest): Overrides {
  return { name, grammar, options };
}

async function readSides(
  workspace: Workspace,
  setup: Setup,
  { paths }: StoreAddress,
  request: SyncRequest,
): Promise<SideFiles> {
  const read = async (side: Side): Promise<SideFiles[Side]> => {
    const path = setup.declared[side];
    if (path === undefined || !paths.includes(path))
      return ReadOnlyFiles.read(workspace, setup, overridesIn(request));
    const [saved, unsaved] = [workspace.load(path), request.unsaved?.[path]];
    const bytes =
      unsaved === undefined ? saved : encodeText(unsaved, decodeText(saved ?? new Uint8Array(), path), path);
    return new SingleFile(path, bytes, setup.grammar[side]);
  };
  const sides = { source: await read('source'), target: await read('target') };
  if (sides.source.model ?? sides.target.model) return sides;
  throw new InputError(`There is no model in ${paths.join(' or in ')}.`, {
    place: setup.declared.places?.[inputSide(setup.direction)],
    hint: 'One of the two files is enough to start from.',
  });
}
