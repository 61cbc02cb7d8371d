import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Finding } from '../../../analysis/findings';
import type { History } from '../../../analysis/history';
import { ignoreBadInput, InputError } from '../../../errors';
import type { SyncState } from '../../../sync';
import type { Version } from '../../../versions/graph';
import { LiveHistory } from '../../history/live-history';
import { Workspace } from '../../workspace';
import { planSync } from '..';
import { AbsentError, ContentPairs, storedFile, type ContentPair } from './content-pairs';
import { emptied, judge, verdictOf, type Judgement, type ModelPair, type Verdict } from './verdict';

/** How many nodes and edges one check reads. It takes the newest contents first. */
export const MAX_ELEMENTS = 500_000;
/** How many earlier contents without a verdict are read in search of a state. */
const MAX_EARLIER = 12;
/** A state holds both models, so only the latest few are kept. */
const MAX_STATES = 8;

/** Tells whether the input of a transformation and its stored other side are in step. It outlasts updates. */
export class InStepCheck {
  /** How many nodes and edges have been read. */
  elements = 0;
  private readonly verdicts = new WeakMap<ContentPair, Verdict>();
  /** The verdicts that depend on no earlier commit, by the key of the pair. */
  private readonly certain = new Map<string, Verdict>();
  private readonly states = new Map<string, SyncState>();

  /** The nodes and edges of one recent pair. */
  private size?: number;

  private constructor(
    readonly pairs: ContentPairs,
    /** Whether it only serves to find the state before a range, and so looks no further back. */
    private readonly isBeyond = false,
  ) {}

  /** Nothing if the history is an exported one, or its transformation names no stored file. */
  static of(history: History): InStepCheck | undefined {
    if (!(history instanceof LiveHistory)) return undefined;
    const stored = storedFile(history.setup);
    return stored === undefined ? undefined : new InStepCheck(new ContentPairs(history, stored));
  }

  /** The verdict that has been reached for a commit. */
  known(version: Version): Verdict | undefined {
    const pair = this.pairs.at(version);
    return pair && this.verdicts.get(pair);
  }

  /**
   * The contents to judge, each after its ancestors: those of the tips, and the newest others within the limit.
   * The size of the newest stands for that of all.
   */
  async agenda(tips: readonly Version[], limit = MAX_ELEMENTS): Promise<ContentPair[]> {
    const { pairs } = this;
    await pairs.refresh();
    const { graph, files } = pairs.history.pipeline;
    const all = [...new Set(graph.list().flatMap((version) => pairs.at(version) ?? []))];
    const dateOf = ({ commit }: ContentPair): number => files.commits.get(commit)!.date;
    const newest = all.filter(isWhole).reverse();
    newest.sort((a, b) => dateOf(b) - dateOf(a));
    const size = (this.size ??= await this.sizeOf(newest.slice(0, MAX_EARLIER)));
    const keys = [...new Set(newest.map(({ key }) => key))].slice(0, Math.ceil(limit / (size ?? 1)));
    const chosen = new Set([...keys, ...tips.map((tip) => pairs.at(tip)?.key)]);
    return all.filter((pair) => !this.verdicts.has(pair) && (chosen.has(pair.key) || !isWhole(pair)));
  }

  async verdict(pair: ContentPair): Promise<Verdict> {
    const verdict = this.verdicts.get(pair) ?? this.certain.get(pair.key) ?? (await this.reach(pair));
    this.verdicts.set(pair, verdict);
    return verdict;
  }

  /** The verdict of `mvtgg sync --check` on the saved files. */
  async working(): Promise<Verdict> {
    const { stored, paths, history } = this.pairs;
    const { root, pattern } = history.setup;
    const files = pattern.single === undefined ? [stored] : [stored, pattern.single];
    if (!files.every((file) => existsSync(join(root, file)))) return { kind: 'lacking' };
    try {
      const plan = await planSync(await this.workspace(), this.request);
      const blank = plan.files.find(({ oldText }) => !oldText?.trim());
      return blank ? emptied(blank.path) : verdictOf(plan, paths);
    } catch (error) {
      return unknown(error);
    }
  }

  judge(sides: ModelPair, earlier?: () => Promise<SyncState | undefined>): Promise<Judgement> {
    this.elements += sizeOf(sides);
    return judge(this.pairs.history.setup, this.pairs.paths, sides, earlier);
  }

  /** The state of the nearest contents in step, from a pair back along first parents. */
  async stateSince(start: ContentPair): Promise<SyncState | undefined> {
    let best: Judgement | undefined;
    let tried = 0;
    for (let pair = start; isWhole(pair) && tried < MAX_EARLIER; pair = pair.previous) {
      const known = this.verdicts.get(pair);
      if (!known || known.kind === 'in-step') {
        const kept = this.states.get(pair.key);
        if (kept) return kept;
        const alone = await this.alone(pair);
        if (alone?.state && (known || alone.doubtful === 0)) return this.keep(pair, alone.state);
        if (alone?.state && alone.doubtful < (best?.doubtful ?? Infinity)) best = alone;
        tried++;
      }
      if (!pair.previous) return (await this.stateBeyond(pair)) ?? best?.state;
    }
    return best?.state;
  }

  finding(reason: string, verb = 'are'): Finding {
    const { paths, stored, storedSide: side } = this.pairs;
    const message = `${paths.source} and ${paths.target} ${verb} out of step. ${reason}`;
    return { kind: 'out-of-step', message, side, elements: [], place: { file: stored } };
  }

  private async reach(pair: ContentPair): Promise<Verdict> {
    let isCertain = true;
    const earlier = (): Promise<SyncState | undefined> => {
      isCertain = false;
      return pair.previous ? this.stateSince(pair.previous) : this.stateBeyond(pair);
    };
    try {
      const sides = await this.pairs.read(pair);
      if (!sides) return { kind: 'lacking' };
      const { verdict, state } = await this.judge(sides, earlier);
      if (state) this.keep(pair, state);
      if (isCertain) this.certain.set(pair.key, verdict);
      return verdict;
    } catch (error) {
      return unknown(error);
    }
  }

  private async alone(pair: ContentPair): Promise<Judgement | undefined> {
    const read = async (): Promise<Judgement | undefined> => {
      const sides = await this.pairs.read(pair);
      return sides && this.judge(sides);
    };
    return read().catch(ignoreBadInput);
  }

  /** The state before the first commit of a range, for which a few commits outside the range are loaded. */
  private async stateBeyond(pair: ContentPair): Promise<SyncState | undefined> {
    const { history, stored } = this.pairs;
    const { repository, commits } = history.pipeline.files;
    const parent = commits.get(pair.commit)?.parents.at(0);
    const key = `before ${pair.commit}`;
    if (this.isBeyond || parent === undefined) return undefined;
    if (this.states.has(key)) return this.states.get(key);
    // The commits that wrote the stored file are the likeliest to be in step.
    const args = ['rev-list', '--first-parent', `--max-count=${MAX_EARLIER}`, parent, '--', stored];
    const only = [...new Set([parent, ...(await repository!.git.lines(args))])];
    const earlier = await (
      await this.workspace()
    ).history({ ...this.request, direction: history.setup.direction, only });
    try {
      const check = new InStepCheck(new ContentPairs(earlier, stored), true);
      await check.pairs.refresh();
      const chain = only.reduceRight<ContentPair | undefined>(
        (previous, commit) => ({ ...check.pairs.at(earlier.pipeline.graph.get(commit))!, previous }),
        undefined,
      );
      const state = await check.stateSince(chain!);
      return state && this.keep({ key }, state);
    } finally {
      await earlier.dispose();
    }
  }

  private keep({ key }: Pick<ContentPair, 'key'>, state: SyncState): SyncState {
    this.states.delete(key);
    this.states.set(key, state);
    if (this.states.size > MAX_STATES) this.states.delete([...this.states.keys()][0]);
    return state;
  }

  /** That of the first pair that can be read. */
  private async sizeOf(pairs: readonly ContentPair[]): Promise<number | undefined> {
    for (const pair of pairs) {
      const sides = await this.pairs.read(pair).catch(ignoreBadInput);
      if (sides && sizeOf(sides) > 0) return sizeOf(sides);
    }
    return undefined;
  }

  private get request(): { name: string; options: LiveHistory['setup']['options'] } {
    const { name, options } = this.pairs.history.setup;
    return { name, options };
  }

  private workspace(): Promise<Workspace> {
    const { root, prefix } = this.pairs.history.setup;
    return Workspace.open(join(root, prefix));
  }
}

/** The verdict after bad input. Any other error is thrown on. */
export function unknown(error: unknown): Verdict {
  if (!(error instanceof InputError)) throw error;
  const { message, place, hint } = error;
  return {
    kind: 'unknown',
    gap: { kind: error instanceof AbsentError ? 'absent' : 'unreadable', message, place, hint },
  };
}

function isWhole({ input, stored }: ContentPair): boolean {
  return input !== 0n && stored !== undefined;
}

function sizeOf(sides: ModelPair): number {
  return Object.values(sides).reduce(
    (sum, { model }) => sum + (model ? model.nodes.length + model.edges.length : 0),
    0,
  );
}
