import { checkHistory, compareFindings, type VersionFinding } from '../analysis/check/check';
import type { Finding } from '../analysis/findings';
import { WORKTREE, type History } from '../analysis/history';
import { append } from '../lists';
import type { Version, VersionGraph } from '../versions/graph';
import type { VersionSet } from '../versions/sets';
import type { VersionRow } from './data';

/** With more versions to check than this, all are checked again. */
const FEW_VERSIONS = 32;

/** Findings that the same versions have. */
interface Group {
  /** The names of the versions that differ from their first parent in having them. */
  readonly flips: readonly string[];
  readonly findings: readonly Finding[];
}

export interface VersionedFinding extends Finding {
  /** Whether none of the version's parents has it. */
  readonly introduced: boolean;
}

/**
 * The findings of every version, as of the last `refresh`. It holds only names and ids, so it outlasts edits.
 * A version that has changed since all were checked has a list of its own.
 */
export class VersionFindings {
  private groups?: Group[];
  private readonly own = new Map<string, readonly Finding[]>();
  private readonly counts = new Map<string, VersionRow['findings']>();
  private readonly pending = new Set<string>();

  constructor(
    private readonly history: History,
    private readonly working?: () => readonly Finding[],
  ) {}

  private get graph(): VersionGraph {
    return this.history.transformation.space.graph;
  }

  /** Takes note of versions that have come, changed or gone. */
  outdate(names: Iterable<string>): void {
    for (const name of names) this.pending.add(name);
  }

  /** Checks what has not been checked, and gives the names of those versions. */
  refresh(): string[] {
    const { graph, history, own, counts } = this;
    const { sets } = history.transformation.space;
    const versions = [...this.pending].flatMap((name) => graph.find(name) ?? []);
    for (const name of this.pending) for (const known of [own, counts]) known.delete(name);
    this.pending.clear();
    if (!this.groups || versions.length > FEW_VERSIONS) return this.checkAll();
    const unknown = versions.filter((version) => !this.working || graph.name(version) !== WORKTREE);
    if (unknown.length < versions.length) own.set(WORKTREE, this.working!());
    const found = unknown.length > 0 ? checkHistory(history, { within: sets.of(unknown) }) : [];
    for (const version of unknown) {
      own.set(
        graph.name(version),
        found.filter((it) => sets.has(it.versions, version)),
      );
    }
    for (const version of versions) {
      const all = this.stated(version);
      this.count(version, all.length, all.filter(({ introduced }) => introduced).length);
    }
    return versions.map((version) => graph.name(version));
  }

  summary(name: string): VersionRow['findings'] {
    return this.counts.get(name);
  }

  of(version: Version): readonly Finding[] {
    const { graph, groups = [] } = this;
    const isAbove = (flip: string): boolean =>
      graph.find(flip) !== undefined && graph.inherits(version, graph.get(flip));
    const holds = ({ flips }: Group): boolean => flips.filter(isAbove).length % 2 === 1;
    return this.own.get(graph.name(version)) ?? groups.filter(holds).flatMap(({ findings }) => findings);
  }

  /** The new ones first. */
  stated(version: Version): VersionedFinding[] {
    const old = new Set(this.graph.parents(version).flatMap((parent) => this.of(parent).map(identity)));
    return this.of(version)
      .map((finding) => ({ ...finding, introduced: !old.has(identity(finding)) }))
      .sort((a, b) => Number(b.introduced) - Number(a.introduced) || compareFindings(a, b));
  }

  private checkAll(): string[] {
    const { graph } = this;
    const { sets } = this.history.transformation.space;
    const bySet = new Map<VersionSet, VersionFinding[]>();
    for (const finding of checkHistory(this.history)) append(bySet, finding.versions, finding);
    const [totals, introduced] = [new Map<Version, number>(), new Map<Version, number>()];
    const add = (counts: Map<Version, number>, version: Version, count: number): unknown =>
      counts.set(version, (counts.get(version) ?? 0) + count);
    this.groups = [...bySet].map(([set, findings]) => {
      const flips = [...(sets.flips(set) as Iterable<Version>)].filter((flip) => !graph.isDiscarded(flip));
      for (const flip of flips) add(totals, flip, sets.has(set, flip) ? findings.length : -findings.length);
      for (const version of findings[0].introduced) add(introduced, version, findings.length);
      return { flips: flips.map((flip) => graph.name(flip)), findings };
    });
    this.own.clear();
    return graph.list().map((version) => {
      add(totals, version, totals.get(graph.parents(version)[0]) ?? 0);
      this.count(version, totals.get(version)!, introduced.get(version) ?? 0);
      return graph.name(version);
    });
  }

  private count(version: Version, total: number, introduced: number): void {
    this.counts.set(this.graph.name(version), total > 0 ? { total, introduced } : undefined);
  }
}

/** Leaves out the message, whose names are those of whichever version it was worded for. */
function identity({ kind, constraint, side, elements, message, place }: Finding): string {
  return JSON.stringify([kind, constraint, side, elements.length > 0 ? elements : [message, place?.file]]);
}
