import { untranslatedAnchors } from '../engine/schedule';
import { bySide, otherSide, SIDES, type Side } from '../grammar/grammar';
import { remembered } from '../lists';
import type { NodeType } from '../model/metamodel';
import { conflictOf, type Stake } from './conflicts';
import { leavesDanglingEdge } from './dangling';
import type { Element, Node } from './elements';
import { allHold, NOW } from './formulas';
import { lacking, type Setting } from './free-attributes';
import { mayHaveNeighbours, mostSimilar } from './neighbours';
import type { Question } from './queries';
import type { View } from './rules';
import type { MatchFilter } from './searches';
import { label, listed, shown } from './wording';
import type { Application, Work } from './work';

/** How many elements that fit equally are compared by their neighbours. */
const MAX_CANDIDATES = 16;

/** Whether an element may be paired with one of the other side: it is new, or both sides have changed it. */
export function isUnclaimed({ alive, covered, former }: Element): boolean {
  return alive && !covered && (!former || former.isConflicting);
}

/** A condition on the output sees what is accounted for so far, as it would have when the rule was applied. */
function filterFor(isFree: (element: Element) => boolean): MatchFilter {
  return {
    time: 'now',
    admits: (element, role) => {
      if (role === 'given') return element.visible;
      // Several applications may create one edge.
      const isShared = role === 'create' && element.kind === 'edge' && element.covered;
      return role === 'context' ? element.covered : isShared || isFree(element);
    },
    sees: ({ covered }) => covered,
  };
}

const UNCLAIMED = filterFor(isUnclaimed);
const NEW = filterFor((element) => isUnclaimed(element) && !element.former);

/** Which matches will do: only those that leave no edge of the output without a rule to explain it, or any. */
type Demand = 'refuse' | 'allow';

/** Finds applications whose elements are all there already, on both sides. */
export class Recognition {
  private soleRoots?: boolean;
  /** The views that pair elements up before anything is created. */
  private readonly recognizers: readonly View[];
  private readonly mayHaveNeighbours: Record<Side, (type: NodeType) => boolean>;

  constructor(private readonly work: Work) {
    this.mayHaveNeighbours = bySide((side) =>
      remembered((type) => mayHaveNeighbours(work.rules.grammar[side], type)),
    );
    this.recognizers = SIDES.flatMap((side) =>
      work.rules.views[side].filter(
        (it) => it.isTwoSided && (side === work.primary || differsFromForward(it)),
      ),
    );
  }

  /** Accounts for the open elements that have an exact counterpart, rule by rule. Returns whether there were any. */
  pairUp(demand: Demand): boolean {
    const { work } = this;
    const { clock } = work;
    if (!SIDES.every((side) => work.open(side).some(isUnclaimed))) return false;
    for (const side of SIDES) {
      if (work.clock !== clock) break;
      for (const view of this.recognizers.filter(({ input }) => input === side)) {
        const [matcher, views] = [work.matcherOf(view), [view]];
        const anchors = untranslatedAnchors(matcher).map((row) => matcher.elementAt(row));
        // The rows of given edges run against the order of the file.
        if (matcher.slots[0].kind === 'edge') anchors.reverse();
        for (const anchor of anchors) if (isUnclaimed(anchor)) this.exactly(anchor, views, UNCLAIMED, demand);
      }
    }
    return work.clock !== clock;
  }

  /** Accounts for an element by the first view that fits exactly. */
  exactly(element: Element, views: readonly View[], filter = UNCLAIMED, demand: Demand = 'allow'): boolean {
    for (const view of views) {
      const nodes = this.best(view, view.whole, element, filter, demand);
      if (!nodes) continue;
      this.work.cover({ rule: view.rule, nodes, input: view.input });
      return true;
    }
    return false;
  }

  /** Completes a match with elements that are just what the rule would create there. */
  outputAt(view: View, anchor: Element, match: readonly Node[]): Node[] | undefined {
    const best = (demand: Demand): Node[] | undefined =>
      this.best(view, view.whole, anchor, UNCLAIMED, demand, match);
    return best('refuse') ?? best('allow');
  }

  /** Pairs a new element with a new one that is evidently the same, though their values differ. */
  roughly(element: Element, views: readonly View[]): boolean {
    if (element.former || element.kind !== 'node') return false;
    for (const view of views) {
      const question = view.roots && this.hasSoleRoots() && isRoot(element) ? view.roots : view.namesakes;
      const nodes = question && this.best(view, question, element, NEW, 'allow');
      if (!nodes) continue;
      this.settle(view, nodes, element);
      return true;
    }
    return false;
  }

  /**
   * Replaces the last application, if its rule runs backward only, by applications of rules that run
   * forward, if they account for the same elements. Their parts can then change one at a time.
   */
  restate(application: Application): void {
    const { work } = this;
    const { applications, rules } = work;
    const { input, rule } = application;
    if (input === work.primary || !rule.views[input]!.isTwoSided || rule.views[otherSide(input)]) return;
    const length = applications.length - 1;
    const elements = work.createdBy(application).filter(({ coveredAt }) => coveredAt === length);
    const filter = filterFor((element) => !element.covered && elements.includes(element));
    const views = rules.views[otherSide(input)];
    const uncover = (): void => {
      applications.length = length;
      for (const element of elements) element.cover(undefined);
    };
    uncover();
    const anchors = elements.filter((it) => it.side !== input && (it.kind === 'node' || it.reference));
    while (anchors.some((element) => !element.covered && this.exactly(element, views, filter)));
    if (elements.every(({ covered }) => covered)) return;
    uncover();
    work.cover(application, elements);
  }

  /** Of several matches the first, unless the neighbours of another are more like those of the element. */
  private best(
    view: View,
    question: Question,
    element: Element,
    filter: MatchFilter,
    demand: Demand,
    start: Element | readonly Node[] = element,
  ): Node[] | undefined {
    const matcher = this.work.matcherOf(view);
    if (!matcher.startsAt(element)) return undefined;
    const matches: Node[][] = [];
    const wanted =
      element.kind === 'node' && this.mayHaveNeighbours[element.side](element.type) ? MAX_CANDIDATES : 1;
    matcher.find(question, start, filter, (nodes) => {
      const isFit =
        this.canLink(view, nodes) && (demand === 'allow' || !leavesDanglingEdge(this.work, view, nodes));
      return isFit && matches.push(nodes) === wanted;
    });
    return matches.length > 1 ? mostSimilar(element as Node, view, matches) : matches.at(0);
  }

  /** A node that had a counterpart takes no other. */
  private canLink({ rule: { shape } }: View, nodes: readonly Node[]): boolean {
    const isFree = ({ covered, former }: Node): boolean => covered || !former;
    return shape.edges.every(({ reference, created, source, target }) => {
      if (reference !== undefined || !created) return true;
      const [from, to] = [nodes[source], nodes[target]];
      return (isFree(from) && isFree(to)) || this.work.triple.edgeBetween(undefined, from, to) !== undefined;
    });
  }

  private settle(view: View, nodes: Node[], element: Node): void {
    const { work } = this;
    const { rule } = view;
    const wanted = lacking(view, nodes);
    if (wanted.length > 0) {
      const choices = SIDES.filter((side) => {
        const own = rule.views[side];
        return own && allHold(own.tests, nodes) && lacking(own, nodes).length > 0;
      });
      const stake = (node: Node, verb: string, settings: readonly Setting[]): Stake => ({
        element: node.id,
        change: `${verb} ${listed(settings.map(([it, value]) => `${it.attribute.name} = ${shown(value)}`))}`,
      });
      const asked = stake(element, 'asks for', wanted);
      const present = wanted.map(([it]): Setting => [it, NOW(nodes[it.slot], it.attribute)]);
      const found = stake(nodes[wanted[0][0].slot], 'has', present);
      const stakes = bySide((side) => (side === view.input ? asked : found));
      const parts = { ...stakes, subject: label(element), choices };
      const conflict = conflictOf({ kind: 'mismatch', ...parts }, element.id);
      const winner = work.decisions.choices.get(conflict.id);
      work.report({ conflict, leads: {} });
      for (const [setter, value] of winner ? lacking(rule.views[winner]!, nodes) : []) {
        work.assign(setter, nodes, value);
      }
    }
    work.cover({ rule, nodes, input: view.input });
  }

  private hasSoleRoots(): boolean {
    return (this.soleRoots ??= SIDES.every((side) => {
      const { nodes, metamodel } = this.work.sides[side];
      const proxy = metamodel.spec.proxyAttribute ?? '';
      return nodes.filter((node) => node.given && isRoot(node) && !(proxy in node.attrs)).length === 1;
    }));
  }
}

function isRoot(node: Node): boolean {
  return !node.containments().some(({ alive }) => alive);
}

/** Whether a backward view may accept what the forward one does not: by its conditions, or by equations of its own. */
function differsFromForward({ rule, reads, setters }: View): boolean {
  const forward = rule.views.source;
  const isRead = ({ slot, attribute, isDefault, slots }: View['setters'][number]): boolean =>
    isDefault || slots.length === 0 || reads.some((it) => it.slot === slot && it.attribute === attribute);
  const isOwn = rule.pattern.where.some(({ direction }) => direction === 'backward');
  if (!forward) return false;
  return (
    Boolean(forward.onInput ?? forward.onOutput) ||
    (isOwn && setters.length > 0 && forward.setters.every(isRead))
  );
}
