import { bySide, SIDES, type Side } from '../../grammar/grammar';
import { isInStep, synchronize, type SyncInput, type SyncResult, type SyncState } from '../../sync';
import { mergeStates } from '../../sync/state/merge-states';
import type { SyncRecord } from '../../sync/state/record';
import type { Setup } from '../setup';
import type { Ancestry, Blobs, Models } from './ancestry';
import { lastInStep, type InStep } from './last-in-step';
import { originalsOf } from './rebase-origins';
import { hashOf, ReadOnlyFiles, SingleFile, type SideFiles } from './side-files';

type Answers = Pick<SyncInput, 'prefer' | 'choices' | 'answers'>;

/** What is known of the past of two files. */
export interface Past {
  readonly ancestry: Ancestry;
  readonly head: Blobs;
  readonly record: SyncRecord | undefined;
}

/** Chooses the state to synchronize from, and does so: the record, those of the last commits in step, or none. */
export class BaseSelection {
  private readonly settings: Required<Pick<SyncInput, 'options'>> & Pick<SyncInput, 'readOnly'>;

  constructor(
    private readonly setup: Setup,
    private readonly sides: SideFiles,
    private readonly past: Past,
    private readonly answers: Answers,
  ) {
    this.settings = {
      options: setup.options,
      readOnly: SIDES.find((side) => sides[side] instanceof ReadOnlyFiles),
    };
  }

  async result(): Promise<SyncResult> {
    const { ancestry, head, record } = this.past;
    const { source, target } = bySide((side) => this.sides[side].model);
    if (!source || !target) return this.run({ source, target, ...this.answers });
    const present = { source, target };
    const afresh = (): SyncResult => this.run({ ...present, ...this.answers });
    const search = (hint?: SyncRecord): Promise<InStep[]> =>
      lastInStep(ancestry, hint, (models, state) => this.run({ ...models, state }));

    if (!record || (await this.isStale(record))) {
      const alone = afresh();
      if (isSettled(alone)) return alone;
      const result = (await this.from(await search(), present)) ?? alone;
      return result.conflicts.length > 0 && isInStep(alone) ? alone : result;
    }
    const isCurrent = ancestry.isCurrent(record, head) && !(await ancestry.isMerging());
    const versions = isCurrent ? [{ state: record.state, since: [] }] : await search(record);
    const result = (await this.from(versions, present)) ?? afresh();
    // Two files that were replaced together, and fit each other, are left alone whatever the state says.
    if (isInStep(result) || !SIDES.every((side) => this.isReplaced(side))) return result;
    const alone = afresh();
    return isSettled(alone) ? alone : result;
  }

  private async from(
    versions: readonly Pick<InStep, 'state' | 'since'>[],
    present: Models,
  ): Promise<SyncResult | undefined> {
    if (versions.length === 0) return undefined;
    const parents = versions.map(({ state }) => state);
    const originals: SyncState[] = [];
    const attempt = (answers: Answers): SyncResult => {
      if (parents.length + originals.length > 1) {
        const { grammar, options } = this.setup;
        const now = { models: present, identifiers: this.identifiers };
        const merged = mergeStates(grammar, now, { parents, originals }, options);
        return this.run({ ...present, ...merged, ...answers });
      }
      const [{ state, since }] = versions;
      return this.run({ ...present, state, between: (side) => since.map((it) => it[side]), ...answers });
    };

    let result = attempt({});
    if (hasConcurrentEdits(result)) {
      const stateOf = (models: Models): SyncState | undefined =>
        this.run({ ...models, prefer: 'source' }).state;
      const context = { grammar: this.setup.grammar, sides: this.sides };
      const models = { last: parents[0], present };
      for await (const original of originalsOf(this.past.ancestry, context, models, stateOf)) {
        originals.push(original);
        const next = attempt({});
        if (effortOf(next) < effortOf(result)) result = next;
        else originals.pop();
        if (!hasConcurrentEdits(result)) break;
      }
    }
    return result.conflicts.length > 0 && Object.values(this.answers).some(Boolean)
      ? attempt(this.answers)
      : result;
  }

  /** Whether a checkout or a stash has replaced the files since the record. That is no edit to propagate. */
  private async isStale(record: SyncRecord): Promise<boolean> {
    const { ancestry, head } = this.past;
    const areReplaced = SIDES.every((side) => this.isReplaced(side));
    if (areReplaced && ancestry.isTracked(head) && (await ancestry.wasOnOtherBranch(record))) return true;
    return (
      ancestry.isCurrent(record, head) &&
      SIDES.some((side) => this.sides[side] instanceof SingleFile && this.isReplaced(side)) &&
      (await ancestry.areCheckedOut(head))
    );
  }

  private isReplaced(side: Side): boolean {
    const [file, { record }] = [this.sides[side], this.past];
    return !(file instanceof SingleFile) || hashOf(file.content) !== record?.files[side].hash;
  }

  private get identifiers(): Required<NonNullable<SyncInput['identifiers']>> {
    return bySide((side) => this.sides[side].identifier);
  }

  private run(input: SyncInput): SyncResult {
    return synchronize(this.setup.grammar, { ...this.settings, identifiers: this.identifiers, ...input });
  }
}

function isSettled(result: SyncResult): boolean {
  return isInStep(result) && result.doubtful === 0;
}

/** Whether both sides have changes that do not fit each other, as when Git has carried them to another version. */
function hasConcurrentEdits(result: SyncResult): boolean {
  if (!result.state) return result.conflicts.some(({ kind }) => kind !== 'identity');
  return SIDES.every((side) => result.changes.some((change) => change.side === side));
}

/** Less for a result that explains more of what is there: fewer conflicts, and else fewer new elements. */
function effortOf(result: SyncResult): number {
  if (!result.state) return Number.MAX_SAFE_INTEGER / 2 + result.conflicts.length;
  return result.changes.filter(({ kind }) => kind !== 'changed').length;
}
