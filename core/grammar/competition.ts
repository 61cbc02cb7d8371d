import type {
  DirectedCondition,
  DirectedRule,
  EdgeVariable,
  NodeVariable,
  Query,
  Variable,
} from './directed';
import type { Direction, Rule } from './grammar';
import { satisfiable } from './satisfiable';

/** A rule as written, and its forward or backward rule. */
export interface RuleInDirection {
  readonly rule: Rule;
  readonly directed: DirectedRule;
}

/** The nodes of one rule that must match the same element as a node of another. */
type Overlap = Map<NodeVariable, NodeVariable>;

/** The most choices of edges that are tried to find one pattern in another. */
const MAX_TRIALS = 4096;

/**
 * Whether two rules may want to translate the same element of a well-formed model. As a
 * simple critical pair analysis, it says yes in doubt. An overlap is ruled out by single containers and
 * single-valued references, by tests that exclude each other, and by a `forbid` that the other rule violates.
 */
export function canCompete(first: RuleInDirection, second: RuleInDirection, direction: Direction): boolean {
  const guards = [first, second]
    .flatMap(({ rule }) => rule.when)
    .filter((when) => (when.direction ?? direction) === direction)
    .map(({ expression }) => expression);
  if (!satisfiable(guards, (node) => node)) return false;
  const [a, b] = [first.directed, second.directed];
  const translated = ({ variables }: DirectedRule): Variable[] =>
    variables.filter(({ role }) => role === 'translate');
  return translated(a).some((x) =>
    translated(b).some((y) => {
      const overlap = overlapAt(a, b, x, y);
      if (!overlap) return false;
      const inverse = new Map([...overlap].map(([from, to]) => [to, from]));
      const tests = [...a.checks, ...b.checks].map(({ expression }) => expression);
      return (
        !forbids(a, b, overlap) &&
        !forbids(b, a, inverse) &&
        satisfiable(tests, (node) => overlap.get(node) ?? node)
      );
    }),
  );
}

function edgesOf({ variables }: Query): EdgeVariable[] {
  return variables.filter((variable) => variable.kind === 'edge');
}

/** The overlap that follows if x and y match one element, or nothing if they cannot. */
function overlapAt(a: Query, b: Query, x: Variable, y: Variable): Overlap | undefined {
  const pending: [NodeVariable, NodeVariable][] = [];
  if (x.kind === 'node' && y.kind === 'node') pending.push([x, y]);
  else if (x.kind === 'edge' && y.kind === 'edge' && x.reference === y.reference) {
    pending.push([x.source, y.source], [x.target, y.target]);
  } else return undefined;

  const overlap: Overlap = new Map();
  for (const [p, q] of pending) {
    if (overlap.has(p)) continue;
    if (!p.type.overlaps(q.type)) return undefined;
    overlap.set(p, q);
    for (const e of edgesOf(a)) {
      for (const f of edgesOf(b)) {
        if (e.target === p && f.target === q && e.reference?.containment && f.reference?.containment) {
          if (e.reference !== f.reference) return undefined;
          pending.push([e.source, f.source]);
        }
        if (e.source === p && f.source === q && e.reference === f.reference && e.reference?.upper === 1) {
          pending.push([e.target, f.target]);
        }
      }
    }
  }
  return overlap;
}

/** Whether a `forbid` of `a` finds its pattern wherever `b` matches. */
function forbids(a: DirectedRule, b: DirectedRule, overlap: Overlap): boolean {
  const required = b.conditions.filter(({ kind }) => kind === 'require');
  const edges = [b, ...required].flatMap(edgesOf);
  const tests = [b, ...required].flatMap(({ checks }) => checks.map(({ expression }) => expression));
  let trials = 0;
  const embeds = (condition: DirectedCondition, rest: EdgeVariable[], map: Overlap): boolean => {
    if (++trials > MAX_TRIALS) return false;
    if (rest.length === 0) {
      if (!condition.variables.every((variable) => variable.kind === 'edge' || map.has(variable)))
        return false;
      // A test of the condition follows from those of b if its negation contradicts them.
      return condition.checks.every(
        ({ expression }) =>
          !satisfiable(
            [...tests, { kind: 'call', name: '!', args: [expression] }],
            (node) => map.get(node) ?? node,
          ),
      );
    }
    const [{ reference, source, target }, ...others] = rest;
    const maps = (from: NodeVariable, to: NodeVariable): boolean =>
      map.has(from) ? map.get(from) === to : condition.variables.includes(from) && to.type.isA(from.type);
    return edges.some(
      (edge) =>
        edge.reference === reference &&
        maps(source, edge.source) &&
        maps(target, edge.target) &&
        embeds(condition, others, new Map([...map, [source, edge.source], [target, edge.target]])),
    );
  };
  return a.conditions.some(
    (condition) => condition.kind === 'forbid' && embeds(condition, edgesOf(condition), overlap),
  );
}
