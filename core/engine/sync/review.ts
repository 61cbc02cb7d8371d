import { otherSide, type Side } from '../../grammar/grammar';
import type { Former } from './former';
import type { Element } from './graph';
import type { Lens } from './matcher';
import { BASE } from './pattern';
import { isOutranked } from './rivals';
import { SIDES } from './state';
import { ValueRepair } from './values';
import type { Work } from './work';

const PAST: Lens = { era: BASE, admits: (element) => element.inBase };

/** Decides for each former application whether it still holds, and if not, which side the other has to follow. */
export class Review {
  private readonly values: ValueRepair;
  private waiting: Former[] = [];
  private contested: Former[] = [];

  /** @param isStale Whether the grammar has changed since. */
  constructor(
    private readonly work: Work,
    formers: readonly Former[],
    private readonly isStale: boolean,
  ) {
    this.values = new ValueRepair(work, isStale);
    const edited = SIDES.filter((side) => work.graphs[side].edited || (isStale && side === work.primary));
    for (const former of formers)
      for (const side of edited) former.outdated[side] = this.isOutdated(former, side);
    for (const former of formers)
      if (!this.sort(former) && !this.reconcile(former)) this.waiting.push(former);
  }

  /** Takes up those whose context has been settled since. */
  proceed(): void {
    this.waiting = this.waiting.filter((former) => !this.reconcile(former));
  }

  /** Reports those that are still contested as conflicts, and lets a side lead for now. Returns whether there were any. */
  concede(): boolean {
    const isOpen = ({ alive, covered }: Element): boolean => alive && !covered;
    const contested = this.contested.filter((it) => SIDES.some((side) => it.principals(side).some(isOpen)));
    this.contested = [];
    for (const former of contested) {
      this.work.reportOn(
        former,
        'change',
        'source',
        SIDES.filter((side) => this.work.rules.runs[side]),
      );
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
    const { values } = this;
    const pulling = SIDES.filter((side) => values.pulls(former, side));
    if (pulling.length === 0) return this.keep(former);
    let [leader]: (Side | undefined)[] = pulling;
    if (pulling.length > 1) {
      if (values.meet(former)) return this.keep(former);
      leader = SIDES.find((side) => values.absorb(former, otherSide(side)));
    }
    if (!leader) return this.contest(former);
    return values.carry(former, leader) ? this.keep(former) : this.lead(former, leader);
  }

  private keep(former: Former): true {
    former.status = 'kept';
    this.work.cover({ rule: former.rule!, nodes: former.nodes }, former.elements(true));
    return true;
  }

  private contest(former: Former): true {
    former.status = 'contested';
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
    former.status = 'led';
    former.leader = isRefused ? other : side;
    work.clock++;
    return true;
  }

  /** Whether an edit has made a condition of the rule fail, or made an earlier rule match. */
  private isOutdated(former: Former, side: Side): boolean {
    const view = former.rule?.views[side];
    if (!view || former.isTorn(side)) return false;
    const { matcher, primary } = this.work;
    const isStale = this.isStale && side === primary;
    const { nodes } = former;
    if (
      !matcher.guardsHold(view, nodes, false) &&
      (isStale || matcher.guardsHold(view, nodes, false, PAST))
    ) {
      return true;
    }
    return isOutranked(this.work, view, nodes, isStale ? undefined : PAST);
  }
}
