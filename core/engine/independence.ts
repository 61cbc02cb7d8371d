import { touches, type DirectedRule, type EdgeVariable, type Variable } from '../grammar/directed';
import { NO_EDGE, type EdgeTable } from '../model/edges';

/** Whether one element can stand for both variables. */
export function mayCoincide(a: Variable, b: Variable): boolean {
  if (a.kind === 'node' && b.kind === 'node') return a.domain === b.domain && a.type.overlaps(b.type);
  if (a.kind === 'node' || b.kind === 'node' || a.domain !== b.domain) return false;
  return a.reference === b.reference && mayCoincide(a.source, b.source) && mayCoincide(a.target, b.target);
}

/**
 * Whether applying a rule at one anchor can never prevent it at another, in an input with these edges. That is so if no
 * `forbid` or upper bound looks at its output, and each element that it translates belongs to one anchor.
 */
export function anchorsAreIndependent(rule: DirectedRule, edges: EdgeTable): boolean {
  const { variables, conditions, bounds } = rule;
  const translated = variables.filter(({ role }) => role === 'translate');
  if (bounds.length > 0 || conditions.some(({ growing }) => growing)) return false;
  if (translated.some((a) => translated.some((b) => a !== b && mayCoincide(a, b)))) return false;
  const owned = new Set(translated.slice(0, 1));
  for (const node of owned) {
    for (const edge of translated) {
      if (edge.kind === 'node' || !touches(edge, node)) continue;
      owned.add(edge);
      const end = edge.source === node ? 'target' : 'source';
      if (edge[end].role === 'translate' && !owned.has(edge[end]) && neverMeet(edges, edge, end))
        owned.add(edge[end]);
    }
  }
  return owned.size === translated.length;
}

/** Whether no two edges of a variable's type have the same node at one end, even in different versions. */
function neverMeet(edges: EdgeTable, { reference }: EdgeVariable, end: 'source' | 'target'): boolean {
  const next = end === 'target' ? edges.nextIn : edges.nextOut;
  for (let edge = 1; edge < edges.end; edge++) {
    if (edges.type[edge] === reference!.index && next[edge] !== NO_EDGE) return false;
  }
  return true;
}
