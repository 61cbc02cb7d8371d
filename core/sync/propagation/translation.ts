import { dependentsOf, type Dependents } from '../../engine/matching/entry-points';
import { Schedule, untranslatedAnchors } from '../../engine/schedule';
import { bySide, otherSide, SIDES, type Side } from '../../grammar/grammar';
import { CorrespondenceFinder, isUnmatched } from '../correspondences/finder';
import { awaitsEarlierRule } from '../recheck/competing-rules';
import type { MatchFilter, SyncMatcher } from '../rules/matcher';
import type { Operation } from '../rules/rules';
import type { SyncRun } from '../run';
import type { Element, Node } from '../triple/elements';
import { buildOutput } from './output';

function isTranslatable({ alive, covered, previous, side }: Element): boolean {
  return alive && !covered && (!previous || previous.newInput === side);
}

/** A condition on the output does not see revoked elements, so they do not block their replacements. */
const TRANSLATING: MatchFilter = {
  stage: 'now',
  admits: (element, role) =>
    role === 'translate' ? isTranslatable(element) : role === 'context' ? element.covered : element.visible,
  sees: (element) => (element.kind === 'edge' && !element.reference ? element.covered : element.visible),
  // An unmapped edge at a revoked node is deleted or reused with that node.
  counts: ({ visible, previous, source, target }) =>
    visible && (previous !== undefined || !(source.revoked || target.revoked)),
};

/**
 * Covers the open elements: by a counterpart that exists already, or else by translating them. The engine's schedule
 * gives the order, so a side that is translated into an empty one gets what a transformation would give it.
 */
export class Translation {
  private readonly finder: CorrespondenceFinder;
  private readonly dependents: Record<Side, Dependents<SyncMatcher>>;
  private schedule?: Schedule<SyncMatcher>;
  /** Whether a rule waits for an earlier one whose context the other direction may still supply. */
  private isDeferring: boolean;
  /** The clock when correspondences were last searched for. */
  private linkedAt = -1;

  /** @param between Is called whenever more context may have become available. */
  constructor(
    private readonly run: SyncRun,
    private readonly between: () => void,
  ) {
    this.isDeferring = SIDES.every((side) => run.sides[side].edited);
    this.finder = new CorrespondenceFinder(run);
    this.dependents = bySide((side) => dependentsOf(run.matchers[side]));
  }

  /** Goes through the forward rules and then the backward ones. It starts over after what a schedule cannot see. */
  proceed(): void {
    this.settle();
    while (!SIDES.every((side) => this.translate(side))) this.settle();
    this.finder.linkAll('allow');
  }

  /** Returns whether it was deferring. */
  stopDeferring(): boolean {
    if (!this.isDeferring) return false;
    this.isDeferring = false;
    this.run.clock++;
    return true;
  }

  /** Does all that needs no choice of a rule. Returns whether there was anything. */
  private settle(): boolean {
    const { run } = this;
    const before = run.clock;
    while (this.linkedAt !== run.clock) {
      this.linkedAt = run.clock;
      this.between();
      if (this.finder.linkAll('refuse') || this.linkedAt !== run.clock) continue;
      for (const side of SIDES)
        for (const element of run.open(side)) if (element.previous) this.repeat(element);
    }
    return run.clock !== before;
  }

  /** Returns whether it has come to the end. */
  private translate(side: Side): boolean {
    const { run, finder } = this;
    const matchers = run.matchers[side];
    if (!run.open(side).some(isTranslatable)) return true;
    const schedule = (this.schedule = new Schedule(matchers, this.dependents[side], (it) =>
      it.operation.chosen ? untranslatedAnchors(it).filter((row) => isTranslatable(it.elementAt(row))) : [],
    ));
    const mayLink = run.open(otherSide(side)).some(isUnmatched);
    const partners = mayLink ? run.rules.operations[side].filter(({ isTwoSided }) => isTwoSided) : [];
    let [started, areLinked] = [0, !mayLink];
    try {
      for (let matcher; (matcher = schedule.next()); started = schedule.started) {
        if (started !== schedule.started && this.settle()) return false;
        const { anchor } = matcher.agenda.take();
        const element = matcher.elementAt(anchor);
        const nodes = this.repeat(element) ? undefined : this.match(matcher, element);
        if (nodes && !areLinked && matcher.operation.isTwoSided) {
          if (finder.linkAll('allow')) return false;
          areLinked = true;
        }
        if (nodes) this.linkOrApply(matcher.operation, nodes, element, partners);
        schedule.tried(matcher, anchor);
      }
      return !this.settle();
    } finally {
      this.schedule = undefined;
      for (const { agenda } of matchers) agenda.clear();
    }
  }

  /** Applies the previous rule in its previous context, so that an element that has not moved keeps its role. */
  private repeat(element: Element): boolean {
    const { previous, side } = element;
    const operation = previous?.rule?.operations[side];
    if (!operation || previous.outdated[side] || !isTranslatable(element)) return false;
    const nodes = this.run.matcherOf(operation).appliesAt(previous.nodes, TRANSLATING);
    if (!nodes || this.defers(operation, nodes)) return false;
    this.apply(operation, nodes);
    return true;
  }

  private match(matcher: SyncMatcher, anchor: Element): Node[] | undefined {
    const nodes = isTranslatable(anchor) ? matcher.leastAt(anchor, TRANSLATING) : undefined;
    return nodes && !this.defers(matcher.operation, nodes) ? nodes : undefined;
  }

  private defers(operation: Operation, nodes: readonly Node[]): boolean {
    return this.isDeferring && awaitsEarlierRule(this.run, operation, nodes);
  }

  /** A new element gets a new counterpart only if the other side has none for it. */
  private linkOrApply(
    operation: Operation,
    nodes: Node[],
    anchor: Element,
    partners: readonly Operation[],
  ): void {
    const { run, finder } = this;
    const isLinked =
      !anchor.previous &&
      partners.length > 0 &&
      (finder.linkExactly(anchor, partners) || finder.linkByName(anchor, partners));
    if (!isLinked) return this.apply(operation, nodes);
    const application = run.applications.at(-1)!;
    this.announce(application.rule.operations[operation.input]!, application.nodes);
  }

  private apply(operation: Operation, nodes: Node[]): void {
    const { run } = this;
    buildOutput(run, operation, nodes);
    const application = { rule: operation.rule, nodes, input: operation.input };
    run.cover(application);
    this.announce(operation, nodes);
    this.finder.restateForward(application);
  }

  private announce(operation: Operation, nodes: readonly Node[]): void {
    const [{ schedule, run }, matcher] = [this, this.run.matcherOf(operation)];
    if (schedule?.wakes(matcher))
      schedule.applied(matcher, matcher.bindingOf(nodes), run.triple.stages.only.now);
  }
}
