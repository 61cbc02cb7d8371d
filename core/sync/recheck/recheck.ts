import { otherSide, SIDES, type Side } from '../../grammar/grammar';
import type { SyncRun } from '../run';
import { isOpen, type PreviousApplication } from '../triple/elements';
import { breaksOutputCondition, holdingSide } from './broken-conditions';
import { earlierRuleMatches } from './competing-rules';
import { ValueRepair } from './values';

/**
 * Decides for each previous application whether it is kept or revoked, and then which side is translated again. One
 * waits as long as its context is not covered.
 */
export class Recheck {
  private readonly values: ValueRepair;
  /** The sides whose changes have to be propagated. */
  private readonly edited: readonly Side[];
  private waiting: PreviousApplication[] = [];
  private conflicting: PreviousApplication[] = [];

  /** @param staleSide If the grammar has changed since: the side that then counts as edited throughout. */
  constructor(
    private readonly run: SyncRun,
    allPrevious: readonly PreviousApplication[],
    private readonly staleSide: Side | undefined,
  ) {
    this.values = new ValueRepair(run, staleSide);
    this.edited = SIDES.filter((side) => run.sides[side].edited || side === staleSide);
    for (const previous of allPrevious)
      for (const side of this.edited) previous.outdated[side] ||= this.isOutdated(previous, side);
    for (const previous of allPrevious)
      if (!this.checkStructure(previous) && !this.checkValues(previous)) this.waiting.push(previous);
  }

  /** Decides on those whose context has been covered since. */
  proceed(): void {
    this.waiting = this.waiting.filter((previous) => !this.checkValues(previous));
  }

  /** Reports those that both sides have changed, and revokes them provisionally. Returns whether there were any. */
  reportConflicts(): boolean {
    const conflicting = this.conflicting.filter((it) =>
      SIDES.some((side) => it.mainElements(side).some(isOpen)),
    );
    this.conflicting = [];
    const choices = SIDES.filter((side) => this.run.rules.runs[side]);
    for (const previous of conflicting) {
      this.run.reportOn(previous, 'change', 'source', choices);
      this.revoke(previous, this.run.primary);
    }
    return conflicting.length > 0;
  }

  /** Revokes those that still wait, in the same direction as their context. Returns whether there were any. */
  revokeWaiting(): boolean {
    const revoked = this.waiting;
    this.waiting = [];
    for (const previous of revoked) {
      const context = previous.elements(false).filter((it) => it.previous?.newInput);
      const lost = context.find(({ alive, covered }) => !alive || !covered) ?? context.at(0);
      this.propagateAndRevoke(previous, lost?.previous!.newInput ?? this.run.primary);
    }
    return revoked.length > 0;
  }

  /** Decides on one whose structure has changed, or that a decided conflict revokes. Returns whether it has. */
  private checkStructure(previous: PreviousApplication): boolean {
    const { run } = this;
    const isBroken = (side: Side): boolean => previous.outdated[side] || previous.hasLost(side);
    const chosen = run.decisions.newInputs.get(previous.index);
    if (chosen) {
      if (!isBroken(otherSide(chosen))) this.values.propagateAlone(previous, otherSide(chosen), true);
      return this.revoke(previous, chosen);
    }
    const broken = SIDES.filter(isBroken);
    if (broken.length === 0 && previous.rule) return false;
    // Whether the deletion would lose edits is checked when it is carried out.
    const deleted = broken.find((side) => previous.isDeleted(side));
    if (deleted) return this.revoke(previous, deleted);
    if (broken.length > 1) return this.markConflicting(previous);
    return this.propagateAndRevoke(previous, broken.at(0) ?? run.primary);
  }

  /** Decides on one whose structure is intact, if its context is covered. Returns whether it has. */
  private checkValues(previous: PreviousApplication): boolean {
    if (!previous.hasContext()) return false;
    const displaced = previous.edges.find(({ alive }) => !alive);
    if (displaced) return this.block(previous, otherSide(displaced.side));
    const { values, run } = this;
    const changed = SIDES.filter((side) => values.hasChanged(previous, side));
    // What the other side alone has edited is judged by the conditions of its own direction.
    const blocking = this.edited.find((side) => {
      const isChanged = changed.includes(side);
      return (isChanged || changed.length === 0) && breaksOutputCondition(run, previous, side, isChanged);
    });
    if (blocking) return this.block(previous, blocking);
    if (changed.length === 0) return this.keep(previous);
    let [newInput]: (Side | undefined)[] = changed;
    if (changed.length > 1) {
      if (values.converged(previous)) return this.keep(previous);
      newInput = SIDES.find((side) => values.propagateAlone(previous, otherSide(side)));
    }
    if (!newInput) return this.markConflicting(previous);
    if (values.propagate(previous, newInput)) return this.keep(previous, newInput);
    return this.revoke(previous, newInput);
  }

  /** @param newInput The side whose values have been propagated. */
  private keep(previous: PreviousApplication, newInput?: Side): true {
    const { run } = this;
    const input = holdingSide(run, previous);
    if (!input) {
      const sides = [newInput ?? [], this.edited, SIDES].flat();
      previous.isBlocked = true;
      return this.revoke(previous, sides.find((side) => previous.rule!.operations[side]) ?? run.primary);
    }
    run.cover({ rule: previous.rule!, nodes: previous.nodes, input }, previous.elements(true));
    return true;
  }

  private block(previous: PreviousApplication, side: Side): true {
    previous.isBlocked = true;
    return this.propagateAndRevoke(previous, side);
  }

  private markConflicting(previous: PreviousApplication): true {
    previous.isConflicting = true;
    this.conflicting.push(previous);
    this.run.clock++;
    return true;
  }

  /** Revokes it in favour of a side, if the values that the other side has changed can be propagated first. */
  private propagateAndRevoke(previous: PreviousApplication, side: Side): true {
    const other = otherSide(side);
    const isEdited = previous.rule
      ? this.values.hasChanged(previous, other)
      : previous.nodes.some((node) => node.side === other && node.editedAttributes().length > 0);
    if (isEdited && !this.values.propagateAlone(previous, other)) return this.markConflicting(previous);
    return this.revoke(previous, side);
  }

  private revoke(previous: PreviousApplication, side: Side): true {
    const { run } = this;
    const other = otherSide(side);
    const isRefused = !run.rules.runs[side] && previous.mainElements(other).length > 0;
    if (isRefused) run.reportOn(previous, 'one-way', side, [other]);
    previous.isConflicting = false;
    previous.newInput = isRefused ? other : side;
    run.clock++;
    return true;
  }

  /** Whether an edit has made a condition of the rule fail, or made an earlier rule match. */
  private isOutdated(previous: PreviousApplication, side: Side): boolean {
    const operation = previous.rule?.operations[side];
    if (!operation || previous.hasLost(side)) return false;
    const isStale = side === this.staleSide;
    const [{ nodes }, matcher] = [previous, this.run.matcherOf(operation)];
    if (!matcher.holdsOnInput(nodes, 'now') && (isStale || matcher.holdsOnInput(nodes, 'base'))) return true;
    return earlierRuleMatches(this.run, operation, nodes, !isStale);
  }
}
