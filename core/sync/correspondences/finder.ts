import { untranslatedAnchors } from '../../engine/schedule';
import { bySide, otherSide, SIDES, type Side } from '../../grammar/grammar';
import { remembered } from '../../lists';
import type { NodeType } from '../../model/metamodel';
import { conflictOf, type ConflictSide } from '../result/conflict-types';
import { joinPhrases, label, shown } from '../result/wording';
import { allHold, NOW } from '../rules/formulas';
import { missingValues, type NewValue } from '../rules/free-attributes';
import type { MatchFilter } from '../rules/matcher';
import type { SyncQuery } from '../rules/queries';
import type { Operation, Setter } from '../rules/rules';
import type { SyncApplication, SyncRun } from '../run';
import type { Element, Node } from '../triple/elements';
import { leavesDanglingEdge } from './dangling-edges';
import { mayHaveNeighbours, mostSimilar } from './similarity';

/** How many elements that fit equally are compared by their neighbours. */
const MAX_CANDIDATES = 16;

/** Whether an element may be linked to one of the other side: it is new, or both sides have changed it. */
export function isUnmatched({ alive, covered, previous }: Element): boolean {
  return alive && !covered && (!previous || previous.isConflicting);
}

/** A condition on the output sees what is covered so far, as it would have when the rule was applied. */
function filterFor(isFree: (element: Element) => boolean): MatchFilter {
  return {
    stage: 'now',
    admits: (element, role) => {
      if (role === 'given') return element.visible;
      // Several applications may create one edge.
      const isShared = role === 'create' && element.kind === 'edge' && element.covered;
      return role === 'context' ? element.covered : isShared || isFree(element);
    },
    sees: ({ covered }) => covered,
  };
}

const UNMATCHED = filterFor(isUnmatched);
const NEW = filterFor((element) => isUnmatched(element) && !element.previous);

/** Whether a match has to meet the dangling edge condition. */
type DanglingEdges = 'refuse' | 'allow';

/** Creates correspondences: finds the applications whose elements exist on both sides already. */
export class CorrespondenceFinder {
  private soleRoots?: boolean;
  /** The rules that are tried on existing elements before anything is created. */
  private readonly linking: readonly Operation[];
  private readonly mayHaveNeighbours: Record<Side, (type: NodeType) => boolean>;

  constructor(private readonly run: SyncRun) {
    this.mayHaveNeighbours = bySide((side) =>
      remembered((type) => mayHaveNeighbours(run.rules.grammar[side], type)),
    );
    this.linking = SIDES.flatMap((side) =>
      run.rules.operations[side].filter(
        (it) => it.isTwoSided && (side === run.primary || differsFromForward(it)),
      ),
    );
  }

  /** Covers the open elements that have an exact counterpart, rule by rule. Returns whether there were any. */
  linkAll(dangling: DanglingEdges): boolean {
    const { run } = this;
    const { clock } = run;
    if (!SIDES.every((side) => run.open(side).some(isUnmatched))) return false;
    for (const side of SIDES) {
      if (run.clock !== clock) break;
      for (const operation of this.linking.filter(({ input }) => input === side)) {
        const [matcher, operations] = [run.matcherOf(operation), [operation]];
        const anchors = untranslatedAnchors(matcher).map((row) => matcher.elementAt(row));
        // The rows of given edges run against the order of the file.
        if (matcher.slots[0].kind === 'edge') anchors.reverse();
        for (const anchor of anchors)
          if (isUnmatched(anchor)) this.linkExactly(anchor, operations, UNMATCHED, dangling);
      }
    }
    return run.clock !== clock;
  }

  /** Covers an element by the first rule that fits exactly. */
  linkExactly(
    element: Element,
    operations: readonly Operation[],
    filter = UNMATCHED,
    dangling: DanglingEdges = 'allow',
  ): boolean {
    for (const operation of operations) {
      const nodes = this.best(operation, operation.consistency, element, filter, dangling);
      if (!nodes) continue;
      this.run.cover({ rule: operation.rule, nodes, input: operation.input });
      return true;
    }
    return false;
  }

  /** Completes a match with elements that are just what the rule would create there. */
  outputAt(operation: Operation, anchor: Element, match: readonly Node[]): Node[] | undefined {
    const best = (dangling: DanglingEdges): Node[] | undefined =>
      this.best(operation, operation.consistency, anchor, UNMATCHED, dangling, match);
    return best('refuse') ?? best('allow');
  }

  /** Links two new nodes whose values differ, if they have the same name or are the only roots. */
  linkByName(element: Element, operations: readonly Operation[]): boolean {
    if (element.previous || element.kind !== 'node') return false;
    for (const operation of operations) {
      const query =
        operation.roots && this.hasSoleRoots() && isRoot(element) ? operation.roots : operation.sameName;
      const nodes = query && this.best(operation, query, element, NEW, 'allow');
      if (!nodes) continue;
      this.linkWithMismatch(operation, nodes, element);
      return true;
    }
    return false;
  }

  /**
   * If the last application's rule runs backward only, replaces it by applications of forward rules that cover the same
   * elements. Their parts can then change one at a time.
   */
  restateForward(application: SyncApplication): void {
    const { run } = this;
    const { applications, rules } = run;
    const { input, rule } = application;
    if (input === run.primary || !rule.operations[input]!.isTwoSided || rule.operations[otherSide(input)])
      return;
    const length = applications.length - 1;
    const elements = run.createdBy(application).filter(({ coveredAt }) => coveredAt === length);
    const filter = filterFor((element) => !element.covered && elements.includes(element));
    const operations = rules.operations[otherSide(input)];
    const uncover = (): void => {
      applications.length = length;
      for (const element of elements) element.cover(undefined);
    };
    uncover();
    const anchors = elements.filter((it) => it.side !== input && (it.kind === 'node' || it.reference));
    while (anchors.some((element) => !element.covered && this.linkExactly(element, operations, filter)));
    if (elements.every(({ covered }) => covered)) return;
    uncover();
    run.cover(application, elements);
  }

  /** Of several matches the first, unless the neighbours of another are more like those of the element. */
  private best(
    operation: Operation,
    query: SyncQuery,
    element: Element,
    filter: MatchFilter,
    dangling: DanglingEdges,
    start: Element | readonly Node[] = element,
  ): Node[] | undefined {
    const matcher = this.run.matcherOf(operation);
    if (!matcher.startsAt(element)) return undefined;
    const matches: Node[][] = [];
    const wanted =
      element.kind === 'node' && this.mayHaveNeighbours[element.side](element.type) ? MAX_CANDIDATES : 1;
    matcher.find(query, start, filter, (nodes) => {
      const isFit =
        this.canLink(operation, nodes) &&
        (dangling === 'allow' || !leavesDanglingEdge(this.run, operation, nodes));
      return isFit && matches.push(nodes) === wanted;
    });
    return matches.length > 1 ? mostSimilar(element as Node, operation, matches) : matches.at(0);
  }

  /** A node that had a counterpart takes no other. */
  private canLink({ rule: { shape } }: Operation, nodes: readonly Node[]): boolean {
    const isFree = ({ covered, previous }: Node): boolean => covered || !previous;
    return shape.edges.every(({ reference, created, source, target }) => {
      if (reference !== undefined || !created) return true;
      const [from, to] = [nodes[source], nodes[target]];
      return (isFree(from) && isFree(to)) || this.run.triple.edgeBetween(undefined, from, to) !== undefined;
    });
  }

  private linkWithMismatch(operation: Operation, nodes: Node[], element: Node): void {
    const { run } = this;
    const { rule } = operation;
    const wanted = missingValues(operation, nodes);
    if (wanted.length > 0) {
      const choices = SIDES.filter((side) => {
        const own = rule.operations[side];
        return own && allHold(own.tests, nodes) && missingValues(own, nodes).length > 0;
      });
      const conflictSide = (node: Node, verb: string, values: readonly NewValue[]): ConflictSide => ({
        element: node.id,
        change: `${verb} ${joinPhrases(values.map(([it, value]) => `${it.attribute.name} = ${shown(value)}`))}`,
      });
      const asked = conflictSide(element, 'asks for', wanted);
      const present = wanted.map(([it]): NewValue => [it, NOW(nodes[it.slot], it.attribute)]);
      const found = conflictSide(nodes[wanted[0][0].slot], 'has', present);
      const conflictSides = bySide((side) => (side === operation.input ? asked : found));
      const parts = { ...conflictSides, subject: label(element), choices };
      const conflict = conflictOf({ kind: 'mismatch', ...parts }, element.id);
      const winner = run.decisions.choices.get(conflict.id);
      run.report({ conflict, revokes: {} });
      if (winner) run.assign(nodes, missingValues(rule.operations[winner]!, nodes));
    }
    run.cover({ rule, nodes, input: operation.input });
  }

  private hasSoleRoots(): boolean {
    return (this.soleRoots ??= SIDES.every((side) => {
      const { nodes, metamodel } = this.run.sides[side];
      const proxy = metamodel.spec.proxyAttribute ?? '';
      return nodes.filter((node) => node.given && isRoot(node) && !(proxy in node.attrs)).length === 1;
    }));
  }
}

function isRoot(node: Node): boolean {
  return !node.containments().some(({ alive }) => alive);
}

/** Whether a backward rule may accept what the forward one does not: by its conditions, or by equations of its own. */
function differsFromForward({ rule, reads, setters }: Operation): boolean {
  const forward = rule.operations.source;
  const isRead = ({ slot, attribute, isDefault, slots }: Setter): boolean =>
    isDefault || slots.length === 0 || reads.some((it) => it.slot === slot && it.attribute === attribute);
  const isOwn = rule.pattern.where.some(({ direction }) => direction === 'backward');
  if (!forward) return false;
  if (forward.inputConditions ?? forward.outputConditions) return true;
  return isOwn && setters.length > 0 && forward.setters.every(isRead);
}
