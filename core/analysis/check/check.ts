import type { Transformation } from '../../engine/transformation';
import { inputSide, SIDES, type Side } from '../../grammar/grammar';
import { compareIds } from '../../model/model';
import type { Version } from '../../versions/graph';
import { NO_VERSIONS, type VersionSet } from '../../versions/sets';
import { constraintsOn, violationsOf } from './constraints';
import type { Finding } from '../findings';
import type { History } from '../history';
import { append, remembered } from '../../lists';
import { namingsOf, type Naming } from '../../notation/naming';
import { Lifetimes } from '../lifetimes';
import type { Violation } from './violation';

/** A finding with the versions that have it. It is good until the model is next edited. */
export interface VersionFinding extends Finding {
  readonly versions: VersionSet;
  /** The versions that have it, while none of their parents does. */
  readonly introduced: readonly Version[];
  /** The versions that got rid of it. */
  readonly fixed: readonly Version[];
}

export interface CheckOptions {
  /** Both sides, unless given. */
  readonly side?: Side;
  /** All versions, unless given. Any other version counts as well-formed. */
  readonly within?: VersionSet;
}

export { SIDES };

/**
 * Checks all versions at once against the metamodels and the grammar's constraints, and adds the errors in their
 * files. Oldest findings first.
 */
export function checkHistory(history: History, options: CheckOptions = {}): VersionFinding[] {
  return checkHistoryWith(history, options, []);
}

/** Like `checkHistory`, and with faults that were found elsewhere. */
export function checkHistoryWith(
  history: History,
  options: CheckOptions,
  known: readonly Fault[],
): VersionFinding[] {
  const { transformation } = history;
  const { sets } = transformation.space;
  const side = inputSide(transformation.direction);
  // An error that only moves within its file is still the same one.
  const errors = new Map<string, ReturnType<History['problems']>>();
  for (const problem of (options.side ?? side) === side ? history.problems() : []) {
    const versions = sets.intersect(problem.versions, options.within ?? sets.all);
    if (problem.severity !== 'error' || versions === NO_VERSIONS) continue;
    append(errors, `${problem.place?.file}\0${problem.message}`, { ...problem, versions });
  }
  const unreadable = [...errors.values()].map((problems): Fault => ({
    versions: sets.unionOf(problems.map(({ versions }) => versions)),
    word: (version) => {
      const { message, place } = problems.find(({ versions }) => sets.has(versions, version))!;
      return { kind: 'unreadable', message, side, elements: [], place };
    },
  }));
  return check(transformation, options, [...unreadable, ...known]);
}

/** A violation as the version of a naming has it. */
export function findingOf(violation: Violation, side: Side, naming: Naming): Finding {
  const { kind, constraint } = violation;
  const { message, nodes } = violation.describe(naming);
  const elements = nodes.map((node) => naming.reading.model.nodes.id(node));
  return { kind, message, side, elements, ...(constraint !== undefined && { constraint }) };
}

export function compareFindings(a: Finding, b: Finding): number {
  return (
    compareIds(a.side, b.side) ||
    compareIds(a.message, b.message) ||
    compareIds(a.elements.join(), b.elements.join())
  );
}

export interface Fault {
  readonly versions: VersionSet;
  /** The versions in which it was looked for, if not all. No other counts as having fixed it. */
  readonly judged?: VersionSet;
  word(version: Version): Finding;
}

function check(transformation: Transformation, options: CheckOptions, known: Fault[]): VersionFinding[] {
  const { grammar, space } = transformation;
  const { sets, graph } = space;
  const within = sets.intersect(options.within ?? sets.all, sets.all);
  const faults = (options.side ? [options.side] : SIDES).flatMap((side) => {
    const model = transformation[side];
    const naming = namingsOf(model);
    return violationsOf(model, constraintsOn(grammar, side, transformation.options), within).map(
      (violation): Fault => ({
        versions: violation.versions,
        word: (version) => findingOf(violation, side, naming(version)),
      }),
    );
  });
  if (faults.length + known.length === 0) return [];

  const lifetimes = new Lifetimes(space);
  const newestLeaves = graph
    .list()
    .filter((version) => graph.isLeaf(version))
    .reverse();
  const span = remembered((versions: VersionSet) => ({
    introduced: lifetimes.began(versions),
    fixed: lifetimes.ended(versions).filter((version) => sets.has(within, version)),
    shown: newestLeaves.find((leaf) => sets.has(versions, leaf)) ?? lifetimes.late(versions),
  }));
  return [...known, ...faults]
    .map((fault) => {
      const { introduced, fixed: ended, shown } = span(fault.versions);
      const fixed = ended.filter((version) => sets.has(fault.judged ?? within, version));
      return { ...fault.word(shown), versions: fault.versions, introduced, fixed };
    })
    .sort((a, b) => lifetimes.compare(a.introduced[0], b.introduced[0]) || compareFindings(a, b));
}
