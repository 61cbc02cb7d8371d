import type { Version } from '../../versions/graph';
import type { VersionSet } from '../../versions/sets';
import { VersionSpace } from '../../versions/space';

/** The last synchronization, the models as the user hands them in, and what this run has made of them so far. */
export type Stage = 'base' | 'given' | 'now';

/** The three stages of a synchronization as versions, each the parent of the next. */
export class Stages {
  readonly space = new VersionSpace();
  readonly versions: Readonly<Record<Stage, Version>>;
  readonly only: Readonly<Record<Stage, VersionSet>>;
  readonly fromGivenOn: VersionSet;
  readonly all: VersionSet;
  /** Whether a set has the stage `now`. */
  readonly hasNow: (set: VersionSet) => boolean;

  constructor() {
    const { graph, sets } = this.space;
    const base = graph.add('base');
    const given = graph.add('given', [base]);
    const now = graph.add('now', [given]);
    this.versions = { base, given, now };
    this.only = { base: sets.only(base), given: sets.only(given), now: sets.only(now) };
    this.fromGivenOn = sets.of([given, now]);
    this.all = sets.all;
    const lasting = [this.only.now, this.fromGivenOn, this.all, sets.of([base, now])];
    this.hasNow = (set) =>
      set === lasting[0] || set === lasting[1] || set === lasting[2] || set === lasting[3];
  }
}
