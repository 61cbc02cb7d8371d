import { SIDES } from '../analysis/check/check';
import type { History } from '../analysis/history';
import { isTestPath } from '../analysis/test-sources';
import { Statistics, type Tally } from '../analysis/diff/statistics';
import { versionLabel } from '../analysis/wording';
import type { VersionChange } from '../engine/steps';
import { otherSide } from '../grammar/grammar';
import type { Version } from '../versions/graph';
import { VersionChanges } from './change-tree';
import { isEmpty } from './changes';
import type { Side, VersionRow, VersionsPatch } from './data';
import type { VersionFindings } from './findings';
import { mainSide } from './side-view';
import { isBlank, SentList } from './patch';

/** The rows of the version graph, and what the webview has of them. */
export class VersionRows {
  private readonly statistics: Readonly<Record<Side, Statistics>>;
  /** The tallies that `recount` has made, by the names of their versions. */
  private readonly recounted = new Map<string, Tally>();
  private mirror = new SentList<VersionRow>();
  private standing = '';
  private noTests = false;

  constructor(
    private readonly history: History,
    private readonly findings: VersionFindings,
    private readonly outOfStep?: (version: Version) => string | undefined,
  ) {
    const { source, target } = history.transformation;
    this.statistics = { source: new Statistics(source), target: new Statistics(target) };
  }

  /** Takes note of versions that have come or gone, and of edits to others. */
  note(replaced: readonly string[], changes: readonly VersionChange[]): void {
    for (const name of [...replaced, ...changes.map(({ version }) => version)]) this.recounted.delete(name);
    for (const side of SIDES) {
      this.statistics[side].replaced(replaced);
      for (const change of changes) this.statistics[side].changed(change.version, change[side]);
    }
  }

  /**
   * Counts a version's changes as its diff lists them. The statistics go by ids, so to them a move or a rename is
   * a removal and an addition, and a proxy for an outside element is an element. A diff takes too long to make one
   * for every version.
   */
  recount(version: Version): void {
    const { history, noTests } = this;
    const { graph } = history.transformation.space;
    if (this.recounted.has(graph.name(version))) return;
    const side = this.countedSide(version);
    const base = graph.parents(version).at(0);
    const { added, removed } = this.statistics[side].of(version);
    const hasProxies = history.transformation[side].metamodel.spec.proxyAttribute !== undefined;
    const hasTests =
      noTests && (base === undefined || history.changedFiles?.(base, version).some(isTestPath));
    if ((added === 0 || removed === 0) && !hasProxies && !hasTests) return;
    const { tally } = new VersionChanges(history, version, base, side).tree(
      { publicOnly: false, noTests },
      0,
    );
    if (hasTests || !isEmpty(tally)) this.recounted.set(graph.name(version), tally);
  }

  /** Says whether the counts leave tests out. Returns whether that is a change, which outdates all of them. */
  hideTests(noTests: boolean): boolean {
    if (noTests === this.noTests) return false;
    this.noTests = noTests;
    this.recounted.clear();
    return true;
  }

  /** All rows, for a webview that has none. */
  restart(): VersionsPatch {
    [this.mirror, this.standing] = [new SentList(), ''];
    return this.patch()!;
  }

  /** What the webview lacks, if anything. @param names The only versions that can differ. */
  patch(names?: readonly string[]): VersionsPatch | undefined {
    const { transformation, staleFiles } = this.history;
    const { graph } = transformation.space;
    const rows = (names?.flatMap((name) => graph.find(name) ?? []) ?? graph.list()).map((it) => this.row(it));
    const patch = names ? this.mirror.amend(rows) : this.mirror.replace(rows);
    const head = this.history.head === undefined ? undefined : graph.name(this.history.head);
    const [before, standing] = [this.standing, JSON.stringify([head, staleFiles])];
    this.standing = standing;
    return isBlank(patch) && standing === before ? undefined : { ...patch, head, staleFiles };
  }

  private countedSide(version: Version): Side {
    const main = mainSide(this.history.transformation);
    return isEmpty(this.statistics[main].of(version)) ? otherSide(main) : main;
  }

  private row(version: Version): VersionRow {
    const { history, statistics } = this;
    const { graph } = history.transformation.space;
    const { name, kind, subject, author, date, refs } = history.info(version);
    const labels = kind === 'preview' ? graph.parents(version).map((it) => versionLabel(history, it)) : [];
    const reason = this.outOfStep?.(version);
    return {
      key: name,
      kind,
      author,
      date,
      refs,
      subject:
        labels.length === 2 ? `Preview: merge ${labels[1]} into ${labels[0]}` : subject || '(no message)',
      parents: graph.parents(version).map((parent) => graph.name(parent)),
      tally: this.recounted.get(name) ?? statistics[this.countedSide(version)].of(version),
      isRecounted: this.recounted.has(name) || undefined,
      findings: this.findings.summary(name),
      outOfStep:
        reason === undefined
          ? undefined
          : { reason, introduced: !graph.parents(version).some(this.outOfStep!) },
    };
  }
}
