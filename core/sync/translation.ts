import { followersOf, type Followers } from '../engine/matching/entry-points';
import { Schedule, untranslatedAnchors } from '../engine/schedule';
import { bySide, otherSide, SIDES, type Side } from '../grammar/grammar';
import { isAwaited } from './competing-rules';
import type { Element, Node } from './elements';
import { buildOutput } from './output';
import { isUnclaimed, Recognition } from './recognition';
import type { View } from './rules';
import type { MatchFilter, ViewMatcher } from './searches';
import type { Work } from './work';

function isTranslatable({ alive, covered, former, side }: Element): boolean {
  return alive && !covered && (!former || former.leader === side);
}

/** A condition on the output does not see what is spare, which makes room for new things. */
const TRANSLATING: MatchFilter = {
  time: 'now',
  admits: (element, role) =>
    role === 'translate' ? isTranslatable(element) : role === 'context' ? element.covered : element.visible,
  sees: (element) => (element.kind === 'edge' && !element.reference ? element.covered : element.visible),
  // An unmapped edge at a spare node goes with that node, or is taken over with it.
  counts: ({ visible, former, source, target }) =>
    visible && (former !== undefined || !(source.spare || target.spare)),
};

/**
 * Accounts for the open elements: by a counterpart that is there already, or else by translating them. The engine's
 * schedule gives the order, so a side that is translated into nothing gets what a transformation would give it.
 */
export class Translation {
  private readonly recognition: Recognition;
  private readonly followers: Record<Side, Followers<ViewMatcher>>;
  private schedule?: Schedule<ViewMatcher>;
  /** Whether a rule holds back for an earlier one whose context the other direction may still settle. */
  private isPatient: boolean;
  /** The clock when the open elements were last paired up. */
  private pairedAt = -1;

  /** @param between Is called whenever more context may have become available. */
  constructor(
    private readonly work: Work,
    private readonly between: () => void,
  ) {
    this.isPatient = SIDES.every((side) => work.sides[side].edited);
    this.recognition = new Recognition(work);
    this.followers = bySide((side) => followersOf(work.matchers[side]));
  }

  /** Goes through the forward rules and then the backward ones. It starts again after what a schedule cannot see. */
  run(): void {
    this.settle();
    while (!SIDES.every((side) => this.translate(side))) this.settle();
    this.recognition.pairUp('allow');
  }

  /** Stops holding back. Returns whether it did before. */
  hurry(): boolean {
    if (!this.isPatient) return false;
    this.isPatient = false;
    this.work.clock++;
    return true;
  }

  /** Does all that needs no choice of a rule. Returns whether there was anything. */
  private settle(): boolean {
    const { work } = this;
    const before = work.clock;
    while (this.pairedAt !== work.clock) {
      this.pairedAt = work.clock;
      this.between();
      if (this.recognition.pairUp('refuse') || this.pairedAt !== work.clock) continue;
      for (const side of SIDES)
        for (const element of work.open(side)) if (element.former) this.repeat(element);
    }
    return work.clock !== before;
  }

  /** Returns whether it has come to the end. */
  private translate(side: Side): boolean {
    const { work, recognition } = this;
    const matchers = work.matchers[side];
    if (!work.open(side).some(isTranslatable)) return true;
    const schedule = (this.schedule = new Schedule(matchers, this.followers[side], (it) =>
      it.view.chosen ? untranslatedAnchors(it).filter((row) => isTranslatable(it.elementAt(row))) : [],
    ));
    const mayPair = work.open(otherSide(side)).some(isUnclaimed);
    const partners = mayPair ? work.rules.views[side].filter(({ isTwoSided }) => isTwoSided) : [];
    let [started, isPairedUp] = [0, !mayPair];
    try {
      for (let matcher; (matcher = schedule.next()); started = schedule.started) {
        if (started !== schedule.started && this.settle()) return false;
        const { anchor } = matcher.agenda.take();
        const element = matcher.elementAt(anchor);
        const nodes = this.repeat(element) ? undefined : this.match(matcher, element);
        if (nodes && !isPairedUp && matcher.view.isTwoSided) {
          if (recognition.pairUp('allow')) return false;
          isPairedUp = true;
        }
        if (nodes) this.account(matcher.view, nodes, element, partners);
        schedule.tried(matcher, anchor);
      }
      return !this.settle();
    } finally {
      this.schedule = undefined;
      for (const { agenda } of matchers) agenda.clear();
    }
  }

  /** Applies the former rule in its former context, so that an element that has not moved keeps its role. */
  private repeat(element: Element): boolean {
    const { former, side } = element;
    const view = former?.rule?.views[side];
    if (!view || former.outdated[side] || !isTranslatable(element)) return false;
    const nodes = this.work.matcherOf(view).appliesAt(former.nodes, TRANSLATING);
    if (!nodes || this.holdsBack(view, nodes)) return false;
    this.apply(view, nodes);
    return true;
  }

  private match(matcher: ViewMatcher, anchor: Element): Node[] | undefined {
    const nodes = isTranslatable(anchor) ? matcher.leastAt(anchor, TRANSLATING) : undefined;
    return nodes && !this.holdsBack(matcher.view, nodes) ? nodes : undefined;
  }

  private holdsBack(view: View, nodes: readonly Node[]): boolean {
    return this.isPatient && isAwaited(this.work, view, nodes);
  }

  /** A new element gets a new counterpart only if the other side has none for it. */
  private account(view: View, nodes: Node[], anchor: Element, partners: readonly View[]): void {
    const { work, recognition } = this;
    const isPaired =
      !anchor.former &&
      partners.length > 0 &&
      (recognition.exactly(anchor, partners) || recognition.roughly(anchor, partners));
    if (!isPaired) return this.apply(view, nodes);
    const application = work.applications.at(-1)!;
    this.announce(application.rule.views[view.input]!, application.nodes);
  }

  private apply(view: View, nodes: Node[]): void {
    const { work } = this;
    buildOutput(work, view, nodes);
    const application = { rule: view.rule, nodes, input: view.input };
    work.cover(application);
    this.announce(view, nodes);
    this.recognition.restate(application);
  }

  private announce(view: View, nodes: readonly Node[]): void {
    const [{ schedule, work }, matcher] = [this, this.work.matcherOf(view)];
    if (schedule?.wakes(matcher))
      schedule.applied(matcher, matcher.bindingOf(nodes), work.triple.times.only.now);
  }
}
