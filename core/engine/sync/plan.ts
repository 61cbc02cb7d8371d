import type { EdgeSlot, Formula, Lookup, NodeSlot, Pattern } from './pattern';

/** Binds a node, and checks what can be checked from then on. The first step of a plan binds none. */
export interface Step {
  readonly node?: NodeSlot;
  readonly edges: readonly EdgeSlot[];
  readonly tests: readonly Formula[];
  readonly lookups: readonly Lookup[];
}

/** The order in which to bind the nodes of a pattern: always the one that is likely to have the fewest candidates. */
export function planFor(pattern: Pattern, isGiven: (slot: number) => boolean): Step[] {
  const open = new Set(pattern.nodes.filter(({ slot }) => !isGiven(slot)));
  const isBound = (slot: number): boolean => ![...open].some((node) => node.slot === slot);
  const stepFor = (node?: NodeSlot): Step => {
    const isDue = (slots: readonly number[]): boolean =>
      (!node || slots.includes(node.slot)) && slots.every((slot) => slot === node?.slot || isBound(slot));
    return {
      node,
      edges: pattern.edges.filter(({ source, target }) => isDue([source, target])),
      tests: pattern.tests.filter(({ slots }) => isDue(slots)),
      lookups: pattern.lookups.filter(({ slot, probe }) => slot === node?.slot && probe.slots.every(isBound)),
    };
  };
  const own = pattern.nodes
    .filter(({ role }) => role === 'translate' || role === 'create')
    .map(({ slot }) => slot);
  const steps = [stepFor()];
  while (open.size > 0) {
    const next = [...open]
      .map(stepFor)
      .reduce((best, step) => (cost(step, own) < cost(best, own) ? step : best));
    open.delete(next.node!);
    steps.push(next);
  }
  return steps;
}

/** @param own The slots that the rule accounts for. Their lists are walked once, and those of a context for each match. */
function cost({ node, edges, lookups }: Step, own: readonly number[]): number {
  const ways = edges.filter((it) => it.source !== it.target && (it.reference ?? it.role !== 'create'));
  const isSingle = ({ reference, source }: EdgeSlot): boolean =>
    !reference || (source === node!.slot ? reference.containment : reference.upper === 1);
  if (ways.some(isSingle)) return 0;
  const isNear = ({ source, target }: EdgeSlot): boolean =>
    own.includes(source === node!.slot ? target : source);
  if (ways.some(isNear)) return 1;
  if (lookups.length > 0) return ways.length > 0 ? 2 : 3;
  return ways.length > 0 ? 4 : 5;
}
