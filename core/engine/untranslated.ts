import { describeVariable, type DirectedRule, type Variable } from '../grammar/directed';
import type { Ignored } from '../grammar/grammar';
import type { EdgeId } from '../model/edges';
import { compareIds, edgeId } from '../model/model';
import type { NodeId } from '../model/nodes';
import type { Version } from '../versions/graph';
import { NO_VERSIONS, type VersionSet } from '../versions/sets';
import { Budget } from './matching/budget';
import { planSearch, type PlanStep } from './matching/plan';
import { ROLES } from './matching/rule-matcher';
import { Search } from './matching/search';
import { tableOf, type Binding } from './matching/tables';
import type { Triple } from './triple';

/** An element of the input that no rule has translated in some versions. */
export interface Untranslated {
  readonly kind: 'node' | 'edge';
  /** Its row. */
  readonly element: number;
  /** The node itself, or the edge's source. */
  readonly node: NodeId;
  readonly id: string;
  /** The name of its type, or of its reference. */
  readonly type: string;
  readonly versions: VersionSet;
}

export interface Explanation {
  /** The rule that came nearest to translating the element, if any is about its type. */
  readonly rule?: string;
  readonly reason: string;
}

export function isIgnored({ input }: Triple, { types }: Ignored, node: NodeId): boolean {
  return types.some((type) => input.typeOf(node).isA(type));
}

/** By id. An edge is listed only where both its ends are translated, since otherwise the end is the cause. */
export function listUntranslated(triple: Triple, ignored: Ignored, within: VersionSet): Untranslated[] {
  const { input, sets } = triple;
  const { nodes, edges } = input;
  const [openNodes, openEdges] = triple.untranslated;
  const skipped = input.metamodel.types.map((type) => ignored.types.some((other) => type.isA(other)));
  const found: Untranslated[] = [];
  for (let node = 1 as NodeId; node < Math.min(nodes.end, openNodes.length); node++) {
    if (openNodes[node] === NO_VERSIONS || skipped[nodes.type[node]]) continue;
    const versions = sets.intersect(openNodes[node], within);
    if (versions === NO_VERSIONS) continue;
    const type = input.typeOf(node).name;
    found.push({ kind: 'node', element: node, node, id: nodes.id(node), type, versions });
  }
  for (let edge = 1 as EdgeId; edge < Math.min(edges.end, openEdges.length); edge++) {
    if (openEdges[edge] === NO_VERSIONS || ignored.references.includes(input.referenceOf(edge))) continue;
    const [node, target] = [edges.source[edge], edges.target[edge]];
    if (skipped[nodes.type[node]] || skipped[nodes.type[target]]) continue;
    const versions = sets.subtract(
      sets.intersect(openEdges[edge], within),
      sets.union(openNodes[node], openNodes[target]),
    );
    if (versions === NO_VERSIONS) continue;
    const plain = input.plainEdge(edge);
    found.push({ kind: 'edge', element: edge, node, id: edgeId(plain), type: plain.type, versions });
  }
  return found.sort((a, b) => compareIds(a.id, b.id) || compareIds(a.type, b.type));
}

interface Attempt {
  readonly variable: Variable;
  /** Searches from an element, and gives the furthest step that was reached, with the binding there. */
  readonly run: (element: number, version: VersionSet) => { index: number; step: PlanStep; binding: Binding };
  readonly rule: string;
}

/** Tries each rule on an untranslated element, to tell which gets furthest and what stops it. */
export class Explainer {
  private readonly attempts: Attempt[];

  constructor(private readonly triple: Triple) {
    this.attempts = triple.rules
      .filter(({ implicit }) => !implicit)
      .flatMap((rule) =>
        rule.variables.filter(({ role }) => role === 'translate').map((it) => this.attempt(rule, it)),
      );
  }

  explain({ kind, element }: Pick<Untranslated, 'kind' | 'element'>, version: Version): Explanation {
    const { input, sets } = this.triple;
    const tried = this.attempts
      .filter(({ variable }) => variable.kind === kind)
      .map(({ rule, run }) => ({ rule, ...run(element, sets.only(version)) }))
      .filter(({ index }) => index > 0);
    if (tried.length === 0) {
      if (kind === 'node')
        return { reason: `No rule translates the type ${input.typeOf(element as NodeId).name}.` };
      const { source, target } = input.edges;
      const [from, to] = [source[element], target[element]].map((node) => input.typeOf(node).name);
      return { reason: `No rule translates ${from} -${input.referenceOf(element as EdgeId).name}-> ${to}.` };
    }
    const { rule, step, binding } = tried.reduce((a, b) => (b.index > a.index ? b : a));
    return { rule, reason: `The rule ${rule} comes nearest, but ${this.obstacle(step, binding, version)}.` };
  }

  private attempt(rule: DirectedRule, variable: Variable): Attempt {
    const { conditions, bounds, name, place } = rule;
    const plan = planSearch(rule, {
      entries: [variable],
      roles: ROLES.applicable,
      conditions,
      bounds,
      plain: true,
    });
    const binding = new Int32Array(rule.slots);
    let furthest = { index: -1, step: plan[0], binding };
    const budget = new Budget({ kind: 'rule', name, place });
    const onStep = (index: number): void => {
      if (index > furthest.index) furthest = { index, step: plan[index], binding: binding.slice() };
    };
    const search = new Search(this.triple, plan, binding, budget, { onStep });
    const run: Attempt['run'] = (element, version) => {
      furthest = { ...furthest, index: -1 };
      binding[variable.slot] = element;
      budget.renew();
      search.versionsWithMatch(version);
      return furthest;
    };
    return { variable, rule: name, run };
  }

  private obstacle(step: PlanStep, binding: Binding, version: Version): string {
    switch (step.kind) {
      case 'follow': {
        const far = step.forward ? step.edge.target : step.edge.source;
        return `it needs ${describeVariable(step.edge)} with ${describeVariable(far)}, and there is none`;
      }
      case 'connect':
        return `it needs ${describeVariable(step.edge)}, and there is none`;
      case 'scan':
        return `it needs ${describeVariable(step.node)}, and there is none`;
      case 'enter':
      case 'role':
        return this.misfit(step.variable, binding[step.variable.slot], version);
      case 'differ':
        return `${step.pair.map(describeVariable).join(' and ')} would be one element, which takes an 'allow'`;
      case 'check':
        return step.check.expression.kind === 'fits'
          ? `no value solves ${step.check.text}`
          : `${step.check.text} does not hold`;
      case 'condition': {
        const { kind, place } = step.condition;
        return `the pattern of its '${kind}' in line ${place.line} is ${kind === 'forbid' ? 'there' : 'missing'}`;
      }
      case 'bound': {
        const { node, reference, upper } = step.bound;
        const excess = reference ? `more than ${upper} in its '${reference.name}'` : 'a second container';
        return `${describeVariable(node)} would get ${excess}`;
      }
    }
  }

  private misfit(variable: Variable, element: number, version: Version): string {
    const { triple } = this;
    const table = tableOf(variable);
    const what =
      variable.kind === 'node'
        ? `${variable.name} ('${triple.input.nodes.id(element as NodeId)}')`
        : describeVariable(variable);
    const [use] = triple.producersIn(table, element, version);
    return use
      ? `${what} is already translated by ${triple.ruleOf(use.application).name}`
      : `its context ${what} is not translated`;
  }
}
