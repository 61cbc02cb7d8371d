import { otherSide, SIDES, type Side } from '../grammar/grammar';
import { isOutranked } from './competing-rules';
import { holdingSide, holdsOnInput, isOverruled } from './conditions';
import { isOpen, type Former } from './elements';
import { ValueRepair } from './values';
import type { Work } from './work';

/** Decides for each former application whether it still holds, and if not, which side the other has to follow. */
export class Review {
  private readonly values: ValueRepair;
  /** The sides whose changes have to be carried over. */
  private readonly edited: readonly Side[];
  private waiting: Former[] = [];
  private contested: Former[] = [];

  /** @param isStale Whether the grammar has changed since. */
  constructor(
    private readonly work: Work,
    formers: readonly Former[],
    private readonly isStale: boolean,
  ) {
    this.values = new ValueRepair(work, isStale);
    this.edited = SIDES.filter((side) => work.sides[side].edited || (isStale && side === work.primary));
    for (const former of formers)
      for (const side of this.edited) former.outdated[side] ||= this.isOutdated(former, side);
    for (const former of formers)
      if (!this.sort(former) && !this.reconcile(former)) this.waiting.push(former);
  }

  /** Takes up those whose context has been settled since. */
  proceed(): void {
    this.waiting = this.waiting.filter((former) => !this.reconcile(former));
  }

  /** Reports those that are still contested as conflicts, and lets a side lead for now. Returns whether there were any. */
  concede(): boolean {
    const contested = this.contested.filter((it) => SIDES.some((side) => it.principals(side).some(isOpen)));
    this.contested = [];
    const choices = SIDES.filter((side) => this.work.rules.runs[side]);
    for (const former of contested) {
      this.work.reportOn(former, 'change', 'source', choices);
      this.lead(former, this.work.primary);
    }
    return contested.length > 0;
  }

  /** Lets what still waits go the way that its context went. Returns whether there was anything. */
  release(): boolean {
    const released = this.waiting;
    this.waiting = [];
    for (const former of released) {
      const context = former.elements(false).filter((it) => it.former?.leader);
      const lost = context.find(({ alive, covered }) => !alive || !covered) ?? context.at(0);
      this.leadAbsorbing(former, lost?.former!.leader ?? this.work.primary);
    }
    return released.length > 0;
  }

  /** Deals with one whose structure has changed, or that the user has decided on. */
  private sort(former: Former): boolean {
    const { work } = this;
    const isBroken = (side: Side): boolean => former.outdated[side] || former.isTorn(side);
    const chosen = work.decisions.leaders.get(former.index);
    if (chosen) {
      if (!isBroken(otherSide(chosen))) this.values.absorb(former, otherSide(chosen), true);
      return this.lead(former, chosen);
    }
    const broken = SIDES.filter(isBroken);
    if (broken.length === 0 && former.rule) return false;
    // What a deletion would take with it is looked at when it is carried out.
    const deleted = broken.find((side) => former.isDeleted(side));
    if (deleted) return this.lead(former, deleted);
    return broken.length > 1
      ? this.contest(former)
      : this.leadAbsorbing(former, broken.at(0) ?? work.primary);
  }

  /** Deals with one whose structure is intact, if its context is settled. */
  private reconcile(former: Former): boolean {
    if (!former.hasContext()) return false;
    const displaced = former.edges.find(({ alive }) => !alive);
    if (displaced) return this.overrule(former, otherSide(displaced.side));
    const { values } = this;
    const pulling = SIDES.filter((side) => values.pulls(former, side));
    // What the other side alone has edited is judged by the conditions of its own direction.
    const overruling = this.edited.find((side) => {
      const isChanged = pulling.includes(side);
      return (isChanged || pulling.length === 0) && isOverruled(this.work, former, side, isChanged);
    });
    if (overruling) return this.overrule(former, overruling);
    if (pulling.length === 0) return this.keep(former);
    let [leader]: (Side | undefined)[] = pulling;
    if (pulling.length > 1) {
      if (values.meet(former)) return this.keep(former);
      leader = SIDES.find((side) => values.absorb(former, otherSide(side)));
    }
    if (!leader) return this.contest(former);
    return values.carry(former, leader) ? this.keep(former, leader) : this.lead(former, leader);
  }

  /** @param leader The side whose values have been carried over. */
  private keep(former: Former, leader?: Side): true {
    const { work } = this;
    const input = holdingSide(work, former);
    if (!input) {
      const sides = [leader ?? [], this.edited, SIDES].flat();
      former.isOverruled = true;
      return this.lead(former, sides.find((side) => former.rule!.views[side]) ?? work.primary);
    }
    work.cover({ rule: former.rule!, nodes: former.nodes, input }, former.elements(true));
    return true;
  }

  private overrule(former: Former, side: Side): true {
    former.isOverruled = true;
    return this.leadAbsorbing(former, side);
  }

  private contest(former: Former): true {
    former.isConflicting = true;
    this.contested.push(former);
    this.work.clock++;
    return true;
  }

  /** Lets a side lead, if the values that the other has changed can be carried over first. */
  private leadAbsorbing(former: Former, side: Side): true {
    const other = otherSide(side);
    const isEdited = former.rule
      ? this.values.pulls(former, other)
      : former.nodes.some((node) => node.side === other && node.editedAttributes().length > 0);
    return !isEdited || this.values.absorb(former, other) ? this.lead(former, side) : this.contest(former);
  }

  private lead(former: Former, side: Side): true {
    const { work } = this;
    const other = otherSide(side);
    const isRefused = !work.rules.runs[side] && former.principals(other).length > 0;
    if (isRefused) work.reportOn(former, 'one-way', side, [other]);
    former.isConflicting = false;
    former.leader = isRefused ? other : side;
    work.clock++;
    return true;
  }

  /** Whether an edit has made a condition of the rule fail, or made an earlier rule match. */
  private isOutdated(former: Former, side: Side): boolean {
    const view = former.rule?.views[side];
    if (!view || former.isTorn(side)) return false;
    const { work } = this;
    const isStale = this.isStale && side === work.primary;
    const { nodes } = former;
    if (!holdsOnInput(work, view, nodes, 'now') && (isStale || holdsOnInput(work, view, nodes, 'base')))
      return true;
    return isOutranked(work, view, nodes, !isStale);
  }
}
