import { WORKTREE } from '../../core/analysis/history';
import { branchTips } from '../../core/merge/check/check-merges';
import type { Problem } from '../../core/errors';
import type { LiveHistory } from '../../core/workspace/history/live-history';
import { InStepCheck } from '../../core/workspace/sync/out-of-step/check';
import type { Verdict } from '../../core/workspace/sync/out-of-step/verdict';
import type { Version } from '../../core/versions/graph';

/** How long the commits are judged before other requests get their turn, in milliseconds. */
const SLICE = 100;

/** Which versions are out of step with their stored file. The working tree counts as it is saved. */
export class Steps {
  private working?: Verdict;
  private isOutdated = true;
  private running?: Promise<void>;
  private isClosed = false;

  private constructor(
    private readonly history: LiveHistory,
    private readonly check: InStepCheck,
  ) {}

  static of(history: LiveHistory): Steps | undefined {
    const check = InStepCheck.of(history);
    return check && new Steps(history, check);
  }

  get storedFile(): string {
    return this.check.pairs.stored;
  }

  /** Takes note that files were saved, or that Git has changed. */
  outdate(): void {
    [this.working, this.isOutdated] = [undefined, true];
  }

  /** Why a version is out of step, as far as that is known. */
  reason(version: Version): string | undefined {
    const isWorking = this.history.transformation.space.graph.name(version) === WORKTREE;
    const verdict = isWorking ? this.working : this.check.known(version);
    return verdict?.kind === 'out-of-step' ? this.check.finding(verdict.reason).message : undefined;
  }

  async problems(): Promise<Problem[]> {
    const verdict = await this.judgeWorking();
    if (verdict?.kind !== 'out-of-step') return [];
    const { kind, message, place } = this.check.finding(verdict.reason);
    return [{ severity: 'warning', code: kind, message, place }];
  }

  /** Judges the versions in slices, between which the history serves other requests. */
  judgeAll(onProgress: () => void): Promise<void> {
    const run = async (): Promise<void> => {
      while (this.isOutdated && !this.isClosed) {
        await this.history.exclusive(async () => {
          this.isOutdated = !(await this.slice());
          onProgress();
        });
        await new Promise((resolve) => setTimeout(resolve));
      }
    };
    return (this.running ??= run().finally(() => (this.running = undefined)));
  }

  close(): void {
    this.isClosed = true;
  }

  /** Says whether all is judged. */
  private async slice(): Promise<boolean> {
    await this.judgeWorking();
    const agenda = await this.check.agenda(branchTips(this.history));
    const end = performance.now() + SLICE;
    for (const pair of agenda) {
      await this.check.verdict(pair);
      if (performance.now() > end) return false;
    }
    return true;
  }

  private async judgeWorking(): Promise<Verdict | undefined> {
    const hasWorkTree = this.history.transformation.space.graph.find(WORKTREE) !== undefined;
    return (this.working ??= hasWorkTree ? await this.check.working() : { kind: 'lacking' });
  }
}
