import { inputSide, type Side } from '../../grammar/grammar';
import { compareIds } from '../../model/model';
import type { MultiVersionModel } from '../../model/multi-version';
import type { Version } from '../../versions/graph';
import { compareFindings, findingOf, SIDES } from '../../analysis/check/check';
import { constraintsOn, violationsOf, type NamedQuery } from '../../analysis/check/constraints';
import type { Finding } from '../../analysis/findings';
import type { Gap } from '../../analysis/gaps';
import type { History } from '../../analysis/history';
import { otherEnd } from '../../model/navigation';
import { getOrCreate, remembered } from '../../lists';
import { findConflicts, type GraphConflict } from '../three-way/conflicts';
import { ConflictWriter } from '../describe';
import { LineMerges } from './by-line';
import { MergeSet, type MergeParents } from '../three-way/merge-set';
import { MergeSpace } from './merge-space';
import { changeTest, checkPositional } from './positional';
import { namingsOf } from '../../notation/naming';
import { Validity } from '../../analysis/validity';
import type { Violation } from '../../analysis/check/violation';
import { versionLabel } from '../../analysis/wording';

/** The rules that depend on the order of a list, which a merge that is not built does not have. */
const NEED_ORDER = ['UniqueOperationSignatures'];

/** What would go wrong in the merge of two versions. */
export interface MergeFinding extends Finding {
  readonly ours: Version;
  readonly theirs: Version;
  /** The latest common ancestors against which it shows. */
  readonly bases: readonly Version[];
}

export interface MergeCheckOptions {
  /** Without a side: all on the side that is read, and the grammar's constraints on the derived one. */
  readonly side?: Side;
  /** The tips of the branches, unless given. Of two tips the earlier one is ours. */
  readonly tips?: readonly Version[];
  /** Leaves out the merges that this tip has no part in. */
  readonly into?: Version;
  /** Hears of each merge that is checked less closely than it needs. `mergeGaps` gives the other gaps. */
  readonly onGap?: (gap: Gap) => void;
}

/** The conflicts, and the violations that only the merge has, for all pairs of tips. */
export function checkMerges(history: History, options: MergeCheckOptions = {}): MergeFinding[] {
  const { side, tips, into, onGap } = options;
  const { transformation } = history;
  const order = [...new Set([...(into === undefined ? [] : [into]), ...(tips ?? branchTips(history))])];
  const merges = MergeSet.between(transformation.space, order, into);
  if (merges.forks.length === 0) return [];
  const space = new MergeSpace(transformation.space, merges);
  const label = remembered((version: Version) => versionLabel(history, version));

  const findings = new Map<string, MergeFinding & { bases: Version[] }>();
  const report = ({ ours, theirs, base }: MergeParents, finding: Finding): void => {
    const key = JSON.stringify([ours.version, theirs.version, finding]);
    const first = { ...finding, ours: ours.version, theirs: theirs.version, bases: [] };
    getOrCreate(findings, key, () => first).bases.push(base.version);
  };
  const onSkipped = ({ ours, theirs }: MergeParents): void =>
    onGap?.({
      kind: 'limit',
      message: `There are too many large merges to match the unnamed elements of ${label(ours.version)} and ${label(theirs.version)} by content.`,
      hint: 'Check fewer merges at a time, with --into or --revs.',
      versions: [ours.version, theirs.version],
    });
  for (const checked of side ? [side] : SIDES) {
    const model = transformation[checked];
    const isInput = checked === inputSide(transformation.direction);
    const inFull = side !== undefined || isInput;
    const constraints = constraintsOn(transformation.grammar, checked, transformation.options);
    const built = isInput
      ? checkPositional(model, merges, { label, constraints, side: checked, onSkipped })
      : undefined;
    for (const [merge, list] of built ?? []) for (const finding of list) report(merge, finding);
    const offer: typeof report = (merge, finding) => (built?.has(merge) ? undefined : report(merge, finding));

    const conflicts = inFull ? findConflicts(model, merges) : new Map<MergeParents, GraphConflict[]>();
    const writer = new ConflictWriter(model);
    const byLine = isInput ? LineMerges.of(model, merges, label) : undefined;
    for (const [merge, list] of conflicts) {
      const labels = { ours: label(merge.ours.version), theirs: label(merge.theirs.version) };
      for (const conflict of byLine?.remaining(merge, list) ?? list) {
        const { kind, message, elements } = writer.describe(conflict, merge, labels);
        offer(merge, { kind, message, side: checked, elements });
      }
    }
    for (const { merge, ...finding } of byLine?.findings() ?? []) offer(merge, { ...finding, side: checked });
    if (!inFull && constraints.length === 0) continue;
    const merged = space.carry(model);
    for (const { merge, violation, finding } of newViolations(merged, constraints, checked, space, inFull)) {
      const isEcho = followsFrom(model, conflicts.get(merge) ?? [], violation, finding);
      if (!isEcho && !byLine?.explains(merge, finding)) offer(merge, finding);
    }
    const validity = new Validity(merged, checked);
    if (!isInput || !validity.applies) continue;
    // A merge that has a finding already is skipped: its further violations would only be consequences.
    const broken = new Set([...findings.values()].map(({ ours, theirs }) => `${ours} ${theirs}`));
    for (const merge of twoSided(model, merges)) {
      if (broken.has(`${merge.ours.version} ${merge.theirs.version}`)) continue;
      const [version, ...sides] = space.versionsOf(merge);
      for (const finding of validity.newFindings(version, sides, [])) {
        if (!NEED_ORDER.includes(finding.constraint!) && !byLine?.explains(merge, finding))
          offer(merge, finding);
      }
    }
  }
  const ranks = new Map(order.map((tip, rank) => [tip, rank]));
  const by = (a: Version, b: Version): number => ranks.get(a)! - ranks.get(b)!;
  const lateness = ({ kind }: Finding): number => (kind === 'constraint' || kind === 'multiplicity' ? 1 : 0);
  return [...findings.values()].sort(
    (a, b) =>
      by(a.ours, b.ours) || by(a.theirs, b.theirs) || lateness(a) - lateness(b) || compareFindings(a, b),
  );
}

/** HEAD first, then the commits that a branch points at or that no commit builds on. */
export function branchTips(history: History): Version[] {
  const { graph } = history.transformation.space;
  const isCommit = (version: Version): boolean => history.info(version).kind === 'commit';
  const tips = graph
    .list()
    .filter(
      (version) =>
        history.info(version).refs.some(({ kind }) => kind !== 'tag') ||
        (isCommit(version) && !graph.children(version).some(isCommit)),
    );
  const label = remembered((version: Version) => versionLabel(history, version));
  tips.sort((a, b) => compareIds(label(a), label(b)));
  return [...new Set(history.head === undefined ? tips : [history.head, ...tips])];
}

/** The merges in which each side has changed the model, and not in the same way. */
function twoSided(model: MultiVersionModel, merges: MergeSet<MergeParents>): MergeParents[] {
  const differ = changeTest(model, () => true);
  return merges.forks
    .filter(({ near, merges: [{ base }] }) => differ(base)(near))
    .flatMap((fork) => fork.merges)
    .filter(({ base, ours, theirs }) => differ(base)(ours) && differ(base)(theirs) && differ(ours)(theirs));
}

function newViolations(
  merged: MultiVersionModel,
  constraints: readonly NamedQuery[],
  side: Side,
  space: MergeSpace<MergeParents>,
  inFull: boolean,
): { merge: MergeParents; violation: Violation; finding: Finding }[] {
  const naming = namingsOf(merged);
  return violationsOf(merged, constraints, merged.space.sets.all)
    .filter(({ kind }) => inFull || kind === 'constraint')
    .flatMap((violation) =>
      space.onlyMerges(violation.versions).map(({ merge, version }) => ({
        merge,
        violation,
        finding: findingOf(violation, side, naming(version)),
      })),
    );
}

/** Whether a violation only says again what a conflict does: a slot is taken twice, or an edge has lost its end. */
function followsFrom(
  model: MultiVersionModel,
  conflicts: readonly GraphConflict[],
  { kind, bound }: Violation,
  { elements: [id] }: Finding,
): boolean {
  return conflicts.some((conflict) => {
    if (conflict.over === 'slot') {
      const same = conflict.reference ? conflict.reference === bound?.reference : kind === 'containers';
      return same && model.nodes.id(conflict.node) === id;
    }
    if (conflict.over !== 'deletion' || bound?.limit !== 'lower') return false;
    return conflict.uses.some(
      ({ edge, end }) =>
        [bound.reference, bound.reference.opposite].includes(model.referenceOf(edge)) &&
        model.nodes.id(otherEnd(model, edge, end)) === id,
    );
  });
}
