import { SIDES } from '../analysis/check/check';
import type { History } from '../analysis/history';
import { Statistics } from '../analysis/diff/statistics';
import { versionLabel } from '../analysis/wording';
import type { VersionChange } from '../engine/steps';
import { otherSide } from '../grammar/grammar';
import type { Version } from '../versions/graph';
import { isEmpty } from './changes';
import type { Side, VersionRow, VersionsPatch } from './data';
import type { VersionFindings } from './findings';
import { outputSide } from './side-view';
import { isBlank, SentList } from './patch';

/** The rows of the version graph, and what the webview has of them. */
export class VersionRows {
  private readonly statistics: Readonly<Record<Side, Statistics>>;
  private mirror = new SentList<VersionRow>();
  private standing = '';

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
    for (const side of SIDES) {
      this.statistics[side].replaced(replaced);
      for (const change of changes) this.statistics[side].changed(change.version, change[side]);
    }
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

  private row(version: Version): VersionRow {
    const { history, statistics } = this;
    const { graph } = history.transformation.space;
    const { name, kind, subject, author, date, refs } = history.info(version);
    const output = outputSide(history.transformation);
    const derived = statistics[output].of(version);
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
      tally: isEmpty(derived) ? statistics[otherSide(output)].of(version) : derived,
      findings: this.findings.summary(name),
      outOfStep:
        reason === undefined
          ? undefined
          : { reason, introduced: !graph.parents(version).some(this.outOfStep!) },
    };
  }
}
