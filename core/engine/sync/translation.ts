import { otherSide, type Side } from '../../grammar/grammar';
import type { Element, Node } from './graph';
import { anchored, type Lens } from './matcher';
import { buildOutput } from './output';
import { NOW } from './pattern';
import { isUnclaimed, Recognition } from './recognition';
import { isAwaited } from './rivals';
import type { View } from './rules';
import { bySide, SIDES } from './state';
import type { Work } from './work';

/** An element that no application accounts for, and what has been tried for it. */
interface Open {
  readonly element: Element;
  /** The clock when it was last tried, and how many views were tried then. */
  triedAt: number;
  tried: number;
  recognizedAt: number;
}

function isTranslatable({ alive, covered, former, side }: Element): boolean {
  return alive && !covered && (!former || former.leader === side);
}

const TRANSLATING: Lens = {
  era: NOW,
  admits: (element, role) =>
    role === 'translate' ? isTranslatable(element) : role === 'context' ? element.covered : element.visible,
};

/** Accounts for the open elements: by a counterpart that is there already, or else by translating them. */
export class Translation {
  private readonly open: Record<Side, Open[]>;
  private readonly recognition: Recognition;
  private readonly twoSided: Record<Side, View[]>;
  /** The views that pair elements up before anything is created. */
  private readonly recognizers: Record<Side, View[]>;

  /** Whether a rule holds back for an earlier one whose context the other direction may still settle. */
  private isPatient: boolean;

  constructor(private readonly work: Work) {
    this.isPatient = SIDES.every((side) => work.graphs[side].edited);
    this.recognition = new Recognition(work);
    this.open = bySide((side) => {
      const { nodes, edges } = work.graphs[side];
      const elements = [...nodes, ...edges].filter(({ alive, covered }) => alive && !covered);
      return elements.map((element) => ({ element, triedAt: -1, tried: 0, recognizedAt: -1 }));
    });
    this.twoSided = bySide((side) => work.rules.views[side].filter(({ isTwoSided }) => isTwoSided));
    this.recognizers = bySide((side) =>
      this.twoSided[side].filter((it) => side === work.primary || isOtherInverse(it)),
    );
  }

  /**
   * Goes through the rules in their order, the forward ones first, and through the elements in theirs.
   * @param between Is called whenever more context may have become available.
   */
  run(between: () => void): void {
    const { work } = this;
    for (const side of SIDES) {
      for (let count = 1; count <= work.rules.views[side].length; count++) {
        for (let clock = -1; clock !== work.clock;) {
          clock = work.clock;
          between();
          if (!this.recognizeAll() && clock === work.clock) this.translateAll(side, count);
        }
      }
    }
  }

  /** Stops holding back. Returns whether it did before. */
  hurry(): boolean {
    if (!this.isPatient) return false;
    this.isPatient = false;
    this.work.clock++;
    return true;
  }

  private hasUnclaimed(side: Side): boolean {
    return this.open[side].some(({ element }) => isUnclaimed(element));
  }

  private recognizeAll(): boolean {
    const { work } = this;
    const { clock } = work;
    for (const side of SIDES) {
      if (this.recognizers[side].length === 0 || !this.hasUnclaimed(otherSide(side))) continue;
      for (const entry of this.open[side]) this.recognize(entry, this.recognizers[side]);
    }
    return work.clock !== clock;
  }

  private recognize(entry: Open, views: readonly View[]): boolean {
    if (entry.recognizedAt === this.work.clock || !isUnclaimed(entry.element)) return false;
    entry.recognizedAt = this.work.clock;
    return this.recognition.exactly(entry.element, views);
  }

  /** Tries the first `count` views. An earlier one gets another turn, as it may apply by now. */
  private translateAll(side: Side, count: number): void {
    const { work, recognition } = this;
    const views = work.rules.views[side];
    const partners = this.hasUnclaimed(otherSide(side)) ? this.twoSided[side] : [];
    this.open[side] = this.open[side].filter((entry) => {
      const { element } = entry;
      if (!isTranslatable(element)) return !element.covered;
      const first = entry.triedAt === work.clock ? entry.tried : 0;
      entry.triedAt = work.clock;
      entry.tried = Math.max(first, count);
      let match = first === 0 ? this.asBefore(element) : undefined;
      for (let i = first; i < count && !match; i++) {
        if (views[i].chosen) match = this.match(views[i], anchored(views[i], element));
      }
      if (!match || (this.isPatient && isAwaited(work, ...match))) return true;
      const isPaired =
        !element.former && (recognition.exactly(element, partners) || recognition.roughly(element, partners));
      if (!isPaired) this.apply(...match, element);
      return false;
    });
  }

  /** The former rule in its former context, so that an element that has not moved keeps its role. */
  private asBefore(element: Element): [View, Node[]] | undefined {
    const { former, side } = element;
    const view = former?.rule?.views[side];
    if (!view || former.outdated[side]) return undefined;
    const nodes: Node[] = [];
    for (const { slot } of view.match.nodes) if (slot < former.nodes.length) nodes[slot] = former.nodes[slot];
    return this.match(view, nodes);
  }

  private match(view: View, nodes: Node[] | undefined): [View, Node[]] | undefined {
    const { matcher } = this.work;
    const accept = (): boolean => hasRoom(view, nodes!) && matcher.guardsHold(view, nodes!, true);
    return nodes && matcher.search(view.match, nodes, TRANSLATING, accept) ? [view, nodes] : undefined;
  }

  private apply(view: View, nodes: Node[], anchor: Element): void {
    const { work } = this;
    buildOutput(work, view, nodes, anchor);
    const application = { rule: view.rule, nodes };
    work.cover(application);
    if (view.isTwoSided && !view.rule.views[otherSide(view.input)] && view.input !== work.primary) {
      this.recognition.restate(application, view.input);
    }
  }
}

/** Whether a backward view has equations of its own for all that the forward one sets. */
function isOtherInverse({ rule, reads, setters }: View): boolean {
  const forward = rule.views.source;
  const isRead = ({ slot, attribute, isDefault, slots }: View['setters'][number]): boolean =>
    isDefault || slots.length === 0 || reads.some((it) => it.slot === slot && it.attribute === attribute);
  const isOwn = rule.pattern.where.some(({ direction }) => direction === 'backward');
  return forward !== undefined && isOwn && setters.length > 0 && forward.setters.every(isRead);
}

/** Whether the single-valued references that a rule would set on its context are still free. */
function hasRoom({ whole }: View, nodes: readonly (Node | undefined)[]): boolean {
  return whole.edges.every(
    ({ reference, role, source, target }) =>
      role !== 'create' ||
      reference?.upper !== 1 ||
      !nodes[source]?.outgoing[reference.index]?.some(
        (edge) => edge.visible && edge.target !== nodes[target],
      ),
  );
}
