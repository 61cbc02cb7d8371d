/**
 * The plain engine for one version, which the joint one is checked against. The two share the derived rules and
 * the meaning of expressions, and nothing of matching, storage or version sets.
 */
import { deriveRules } from '../grammar/derive';
import type {
  ConditionalQuery,
  DirectedRule,
  EdgeVariable,
  NodeVariable,
  Query,
  Variable,
} from '../grammar/directed';
import { evaluator } from '../grammar/evaluate';
import type { Expression } from '../grammar/expression';
import { FAILED, type Result } from '../grammar/functions';
import { inputSide, otherSide, type Direction, type Grammar } from '../grammar/grammar';
import type { NodeType } from '../model/metamodel';
import { compareIds, edgeId, type Model, type ModelEdge } from '../model/model';
import { normalized } from '../model/typing';
import type { Scalar, Value } from '../versions/values';
import type { Correspondence } from './steps';

export interface ReferenceResult {
  readonly output: Model;
  readonly correspondences: Correspondence[];
  /** The ids of the input's nodes and edges that no rule has translated, ignored ones included. */
  readonly untranslated: string[];
}

/** A rule to try at an anchor. One that fails sleeps until something that it has looked at changes. */
interface Job {
  readonly rule: DirectedRule;
  readonly anchor: Item;
  position: number;
  awake: boolean;
}

interface Watched {
  sleepers?: Job[];
}

interface List extends Watched {
  readonly items: Item[];
}

interface Node extends Watched {
  readonly id: string;
  readonly type: NodeType;
  readonly attrs: Record<string, Value>;
  /** By `>` or `<` and the name of the reference, which is empty for links. */
  readonly lists: Map<string, List>;
  translated: boolean;
}

interface Edge extends Watched {
  readonly name: string;
  readonly source: Node;
  readonly target: Node;
  translated: boolean;
}

type Item = Node | Edge;
type Match = ReadonlyMap<Variable, Item>;

export function transformAlone(
  grammar: Grammar,
  model: Model,
  settings: { direction?: Direction; options?: Readonly<Record<string, Scalar>> } = {},
): ReferenceResult {
  const { direction = grammar.direction ?? 'forward', options } = settings;
  const metamodel = grammar[inputSide(direction)];
  const { nodes, edges } = normalized(model, metamodel);
  const engine = new PlainEngine();
  const byId = new Map(
    nodes.map(({ id, type, attrs }) => [id, engine.addNode('input', id, metamodel.type(type)!, attrs)]),
  );
  for (const { type, source, target } of edges)
    engine.addEdge('input', type, byId.get(source)!, byId.get(target)!);
  engine.run(deriveRules(grammar, direction, options));

  const { input, output, link } = engine.edges;
  return {
    output: {
      metamodel: grammar[otherSide(inputSide(direction))].name,
      nodes: (engine.nodes.output.items as Node[]).map(({ id, type, attrs }) => ({
        id,
        type: type.name,
        attrs,
      })),
      edges: output.map(plain),
    },
    correspondences: link
      .map(plain)
      .map(({ source, target }) =>
        direction === 'forward' ? { source, target } : { source: target, target: source },
      ),
    untranslated: [...engine.nodes.input.items, ...input].filter((item) => !item.translated).map(idOf),
  };
}

class PlainEngine {
  readonly nodes: Record<NodeVariable['domain'], List> = { input: { items: [] }, output: { items: [] } };
  readonly edges: Record<EdgeVariable['domain'], Edge[]> = { input: [], output: [], link: [] };
  private seen: Watched[] = [];
  /** All jobs before this one are asleep. */
  private next = 0;
  private readonly evaluators = new Map<Expression<NodeVariable>, (match: Match) => Result>();

  /** Applies the least match, by rule and then by ids, until there is none. */
  run(rules: readonly DirectedRule[]): void {
    const candidates = [...this.nodes.input.items, ...this.edges.input]
      .map((item) => ({ item, key: keyOf(item) }))
      .sort((a, b) => compareIds(a.key, b.key));
    const jobs = rules.flatMap((rule) =>
      candidates.flatMap(({ item }): Job | [] =>
        fits(rule.variables[0], item) ? { rule, anchor: item, position: 0, awake: true } : [],
      ),
    );
    jobs.forEach((job, position) => (job.position = position));
    for (this.next = 0; this.next < jobs.length;) {
      const job = jobs[this.next++];
      if (!job.awake || job.anchor.translated) continue;
      job.awake = false;
      this.seen = [];
      const match = this.leastMatch(job);
      if (match) this.apply(job.rule, match);
      else for (const watched of this.seen) (watched.sleepers ??= []).push(job);
    }
  }

  addNode(domain: NodeVariable['domain'], id: string, type: NodeType, attrs: Node['attrs']): Node {
    const node = { id, type, attrs, lists: new Map(), translated: false };
    this.append(this.nodes[domain], node);
    return node;
  }

  addEdge(domain: EdgeVariable['domain'], name: string, source: Node, target: Node): void {
    const [out, into] = [listOf(source, `>${name}`), listOf(target, `<${name}`)];
    const shorter = (out.items.length < into.items.length ? out : into).items as Edge[];
    if (shorter.some((edge) => edge.source === source && edge.target === target)) return;
    const edge = { name, source, target, translated: false };
    this.edges[domain].push(edge);
    for (const list of [out, into]) this.append(list, edge);
  }

  private leastMatch({ rule, anchor }: Job): Match | undefined {
    const start = this.bind(new Map(), rule.variables[0], anchor);
    const key = (match: Match): string =>
      rule.variables
        .flatMap((variable) => (variable.kind === 'node' ? keyOf(match.get(variable)!) : []))
        .join('\0');
    const matches = (start ? this.extend(rule, start) : []).filter((match) =>
      this.meetsConditions(rule, match),
    );
    return matches.sort((a, b) => compareIds(key(a), key(b))).at(0);
  }

  private meetsConditions({ conditions }: ConditionalQuery, match: Match): boolean {
    return conditions.every((it) => this.extend(it, match).length > 0 === (it.kind === 'require'));
  }

  /** All ways to bind the rest of a query's variables. */
  private extend(query: Query, match: Match): Match[] {
    const open = query.variables.filter((variable) => !match.has(variable));
    if (open.length === 0) {
      const distinct = query.distinct.every(([a, b]) => match.get(a) !== match.get(b));
      return distinct && query.checks.every(({ expression }) => this.evaluate(expression, match) === true)
        ? [match]
        : [];
    }
    const lists = open.flatMap((variable) => {
      if (variable.kind === 'node') return [];
      const name = variable.reference?.name ?? '';
      const ends = [
        [variable.source, `>${name}`],
        [variable.target, `<${name}`],
      ] as const;
      return ends.flatMap(([end, key]) =>
        match.has(end) ? { variable, list: listOf(match.get(end) as Node, key) } : [],
      );
    });
    const loose = open.find((variable) => variable.kind === 'node');
    const { variable, list } = lists.sort((a, b) => a.list.items.length - b.list.items.length).at(0) ?? {
      variable: loose!,
      list: this.nodes[loose!.domain],
    };
    this.seen.push(list);
    return list.items.flatMap((item) => {
      const longer = this.bind(match, variable, item);
      return longer ? this.extend(query, longer) : [];
    });
  }

  /** The match with one more element, and with an edge's ends, unless they do not fit. */
  private bind(match: Match, variable: Variable, item: Item): Match | undefined {
    const pairs: [Variable, Item][] = [[variable, item]];
    if (variable.kind === 'edge' && 'source' in item)
      pairs.push([variable.source, item.source], [variable.target, item.target]);
    const longer = new Map(match);
    for (const [key, value] of pairs) {
      if ((longer.get(key) ?? value) !== value || !fits(key, value)) return undefined;
      if (key.role === 'translate' && value.translated) return undefined;
      if (key.role === 'context' && key.domain === 'input' && !value.translated)
        return void this.seen.push(value);
      longer.set(key, value);
    }
    return longer;
  }

  private apply(rule: DirectedRule, found: Match): void {
    const match = new Map(found);
    for (const variable of rule.variables.filter(({ role }) => role === 'translate')) {
      match.get(variable)!.translated = true;
      this.wake(match.get(variable)!);
    }
    const origin = idOf(match.get(rule.variables[0])!);
    for (const variable of rule.created.filter((it) => it.kind === 'node')) {
      const attrs: Node['attrs'] = {};
      for (const { attribute, value } of rule.assignments.filter(({ node }) => node === variable)) {
        const result = this.evaluate(value, found);
        if (result !== undefined && result !== FAILED) attrs[attribute.name] = result;
      }
      match.set(
        variable,
        this.addNode('output', `${origin}~${rule.name}.${variable.name}`, variable.type, attrs),
      );
    }
    for (const { domain, reference, source, target } of rule.created.filter((it) => it.kind === 'edge')) {
      this.addEdge(domain, reference?.name ?? '', match.get(source) as Node, match.get(target) as Node);
    }
  }

  private evaluate(expression: Expression<NodeVariable>, match: Match): Result {
    if (!this.evaluators.has(expression)) {
      const compiled = evaluator(expression, ({ node, attribute: { name } }) => (scope: Match) => {
        const { attrs } = scope.get(node) as Node;
        return Object.hasOwn(attrs, name) ? attrs[name] : undefined;
      });
      this.evaluators.set(expression, compiled);
    }
    return this.evaluators.get(expression)!(match);
  }

  private append(list: List, item: Item): void {
    list.items.push(item);
    this.wake(list);
  }

  private wake(watched: Watched): void {
    for (const job of watched.sleepers?.splice(0) ?? []) {
      job.awake = true;
      this.next = Math.min(this.next, job.position);
    }
  }
}

function listOf({ lists }: Node, key: string): List {
  if (!lists.has(key)) lists.set(key, { items: [] });
  return lists.get(key)!;
}

function fits(variable: Variable, item: Item): boolean {
  if (variable.kind === 'node') return 'type' in item && item.type.isA(variable.type);
  return 'source' in item && item.name === (variable.reference?.name ?? '');
}

function plain({ name, source, target }: Edge): ModelEdge {
  return { type: name, source: source.id, target: target.id };
}

function idOf(item: Item): string {
  return 'id' in item ? item.id : edgeId(plain(item));
}

function keyOf(item: Item): string {
  return 'id' in item ? item.id : `${item.source.id}\0${item.target.id}`;
}
