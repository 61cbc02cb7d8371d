import { compileGrammar } from '../../core/grammar/compile';
import { GrammarError, type Grammar, type Side } from '../../core/grammar/grammar';
import type { ModelVersion } from '../../core/model/comb';
import type { Edit } from '../../core/model/edits';
import { Metamodel, type MetamodelSpec } from '../../core/model/metamodel';
import type { Model, ModelEdge } from '../../core/model/model';
import { edited, emptyModel } from './histories';

/** The same choices for the same seed. */
export class Random {
  constructor(private state: number) {}

  below(bound: number): number {
    let bits = (this.state = (this.state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) % bound;
  }

  chance(percent: number): boolean {
    return this.below(100) < percent;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }
}

/** Checks a law for some seeds. MVTGG_SEEDS sets how many, and MVTGG_SEED the first. */
export function forSeeds(count: number, check: (random: Random) => void): void {
  const first = Number(process.env.MVTGG_SEED ?? 1);
  for (let seed = first; seed < first + Number(process.env.MVTGG_SEEDS ?? count); seed++) {
    try {
      check(new Random(Math.imul(seed, 0x2545f491)));
    } catch (error) {
      (error as Error).message = `With MVTGG_SEED=${seed} MVTGG_SEEDS=1: ${(error as Error).message}`;
      throw error;
    }
  }
}

/** Both sides have ordered lists, single values, a bound of two, and an opposite with a bound. */
const spec = (name: string, [any, group, leaf]: readonly string[]): MetamodelSpec => ({
  name,
  types: [
    {
      name: any,
      abstract: true,
      attributes: [
        { name: 'name', kind: 'string' },
        { name: 'size', kind: 'int', default: 0 },
      ],
      references: [
        { name: 'uses', target: any, upper: Infinity },
        { name: 'next', target: any, opposite: 'previous' },
        { name: 'previous', target: any },
        { name: 'pair', target: any, upper: 2 },
      ],
    },
    {
      name: group,
      supertypes: [any],
      references: [
        { name: 'cover', target: any, containment: true },
        { name: 'items', target: any, containment: true, upper: Infinity },
      ],
    },
    { name: leaf, supertypes: [any] },
  ],
});

const TYPES = { source: ['Item', 'Folder', 'File'], target: ['Shape', 'Box', 'Dot'] } as const;
const METAMODELS = { source: spec('Shelf', TYPES.source), target: spec('Board', TYPES.target) };
const SIDES = ['source', 'target'] as const;
const CROSS = ['uses', 'next', 'next', 'pair'];

export const boundedGrammar = (rules: string): Grammar =>
  compileGrammar(
    `grammar test source shelf target board\n${rules}`,
    'test.tgg',
    ({ name }) => new Metamodel(METAMODELS[name === 'shelf' ? 'source' : 'target']),
  );

/** A grammar that runs both ways. Its rules compete, and have conditions on either side. */
export function randomGrammar(random: Random): { grammar: Grammar; text: string } {
  for (;;) {
    const root = `rule Root { source { ++ sn: Folder } target { ++ tn: Box } ++ sn <-> tn  where tn.name == sn.name
  forward forbid source { o: Folder -items-> sn } backward forbid target { o: Box -items-> tn } }`;
    const rules = Array.from({ length: 1 + random.below(3) }, (_, i) => randomRule(random, `R${i}`));
    // Plain rules for the contents supply the context that the others need.
    for (const [from, to] of [
      ['File', 'Dot'],
      ['Folder', 'Box'],
    ].filter(() => random.chance(80))) {
      const plain = `rule ${from} { source { sh: Folder  ++ sh -items-> sn: ${from} } target { th: Box  ++ th -items-> tn: ${to} }
  sh <-> th  ++ sn <-> tn  where tn.name == sn.name }`;
      rules.splice(random.chance(60) ? rules.length : random.below(rules.length), 0, plain);
    }
    rules.splice(random.chance(75) ? 0 : rules.length, 0, root);
    const text = rules.join('\n');
    try {
      return { grammar: boundedGrammar(text), text };
    } catch (error) {
      if (!(error instanceof GrammarError)) throw error;
    }
  }
}

/** On each side, `h` is a container and `c` other context, and `n` is new. */
function randomRule(random: Random, name: string): string {
  const [hasNew, hasHome] = [random.chance(75), random.chance(85)];
  const hasOther = !hasNew || random.chance(45);
  const lacking = random.chance(15) ? random.pick(SIDES) : undefined;
  const nodes: Record<Side, string[]> = { source: [], target: [] };
  const parts: string[] = [];
  for (const side of SIDES) {
    const [[any, group, leaf], [h, c, n]] = [TYPES[side], ['h', 'c', 'n'].map((it) => side[0] + it)];
    const lines: string[] = [];
    const declare = (node: string, text: string) => nodes[side].push(node) && lines.push(text);
    if (hasHome || !hasNew) declare(h, `${h}: ${hasNew || random.chance(50) ? group : any}`);
    if (hasOther) declare(c, `${c}: ${any}`);
    const isNew = hasNew && side !== lacking;
    if (isNew) declare(n, `++ ${n}: ${random.pick([group, leaf, leaf])}`);
    if (isNew && hasHome) lines.push(`++ ${h} -${random.chance(85) ? 'items' : 'cover'}-> ${n}`);
    if (hasOther && (isNew ? random.chance(60) : !hasNew && side !== lacking)) {
      const [from, to] = random.chance(50) ? [c, isNew ? n : h] : [isNew ? n : h, c];
      const contains = from === h && lines[0].endsWith(group) && random.chance(40);
      lines.push(`++ ${from} -${contains ? 'items' : random.pick(CROSS)}-> ${to}`);
    }
    if (lines.length > 0) parts.push(`${side} { ${lines.join('  ')} }`);
  }
  if (hasHome || !hasNew) parts.push('sh <-> th');
  if (hasOther && random.chance(80)) parts.push('sc <-> tc');
  if (hasOther && nodes.source.includes('sh') && random.chance(25)) parts.push('allow sh == sc, th == tc');
  if (hasNew && !lacking) parts.push('++ sn <-> tn  where tn.name == sn.name');
  if (hasNew && !lacking && random.chance(30)) parts.push('where tn.size == sn.size + 1');
  if (hasNew && lacking && hasOther && random.chance(60)) {
    const [own, other] = lacking === 'source' ? ['tn', 'sc'] : ['sn', 'tc'];
    parts.push(`++ ${[own, other].sort().join(' <-> ')}  where ${other}.name == ${own}.name`);
  }
  for (let count = random.pick([0, 0, 1, 1, 2]); count > 0; count--)
    parts.push(randomCondition(random, nodes));
  return `rule ${name} { ${parts.join('\n  ')} }`;
}

function randomCondition(random: Random, nodes: Record<Side, string[]>): string {
  const side = random.pick(SIDES);
  const [node, named] = [random.pick([...nodes[side], 'o']), random.pick([...nodes.source, ...nodes.target])];
  const other = `o: ${random.pick(TYPES[side])}`;
  const reference = node[1] === 'h' && random.chance(60) ? 'items' : random.pick(CROSS);
  const isOutgoing = reference === 'items' || random.chance(50);
  const pattern =
    node === 'o'
      ? other
      : isOutgoing
        ? `${node} -${reference}-> ${other}`
        : `${other} -${reference}-> ${node}`;
  const test = node === 'o' || random.chance(40) ? `  where o.name == ${named}.name` : '';
  const head = `${random.pick(['', '', 'forward ', 'backward '])}${random.chance(75) ? 'forbid' : 'require'}`;
  return `${head} ${side} { ${pattern}${test} }`;
}

const IDS = ['n1', 'n2', 'n10', 'n11', 'a', 'b', 'c', 'd', 'B'];

export interface Shaping {
  /** Whether containers and bounds are kept. */
  readonly wellFormed?: boolean;
  /** Few, so that namesakes are common, unless each node is to be named after its id. */
  readonly uniqueNames?: boolean;
}

/** Edits that add, delete, rename, link or move something. They may be none. */
export function randomEdits(
  random: Random,
  metamodel: Metamodel,
  model: Model,
  shaping: Shaping,
  kind = random.below(10),
): Edit[] {
  const { nodes, edges } = model;
  const [, group, leaf] = metamodel.types.map(({ name }) => name);
  const name = (id: string) => (shaping.uniqueNames ? id + random.below(1000) : random.pick(['x', 'y', 'z']));
  const link = (edge: ModelEdge, rest = edges): Edit[] =>
    hasRoom(metamodel, rest, edge, shaping) ? [{ kind: 'createEdge', ...edge }] : [];
  const list = () => (random.chance(85) ? 'items' : 'cover');
  const [homes, free] = [
    nodes.filter(({ type }) => type === group),
    IDS.filter((id) => !nodes.some((it) => it.id === id)),
  ];
  if (nodes.length === 0 || (kind < 3 && free.length > 0)) {
    const id = random.pick(free);
    const type = nodes.length === 0 || random.chance(30) ? group : leaf;
    const isContained = homes.length > 0 && random.chance(90);
    return [
      { kind: 'createNode', id, type, attrs: { name: name(id), size: random.below(3) } },
      ...(isContained ? link({ type: list(), source: random.pick(homes).id, target: id }) : []),
    ];
  }
  const [{ id }, other] = [random.pick(nodes), random.pick(nodes).id];
  if (kind < 5) return link({ type: random.pick(CROSS), source: id, target: other });
  if (kind < 7) return [{ kind: 'setAttribute', id, name: 'name', value: name(id) }];
  if (kind === 7) return id === nodes[0].id ? [] : [{ kind: 'deleteNode', id }];
  if (edges.length === 0) return [];
  const edge = random.pick(edges);
  const isContainment = edge.type === 'items' || edge.type === 'cover';
  const home = homes.length > 0 ? random.pick(homes).id : edge.source;
  const moved =
    kind === 8 && !isContainment
      ? []
      : link(
          { ...edge, source: kind === 8 ? home : edge.source },
          edges.filter((it) => it !== edge),
        );
  const stays = !shaping.wellFormed && kind === 8 && home !== edge.source && random.chance(30);
  return stays
    ? moved
    : isContainment && moved.length === 0
      ? []
      : [{ kind: 'deleteEdge', ...edge }, ...moved];
}

function hasRoom(
  metamodel: Metamodel,
  edges: readonly ModelEdge[],
  edge: ModelEdge,
  { wellFormed }: Shaping,
): boolean {
  const siblings = edges.filter(({ type, source }) => type === edge.type && source === edge.source);
  if (siblings.some(({ target }) => target === edge.target)) return false;
  const { upper, containment, opposite } = metamodel.references.find(({ name }) => name === edge.type)!;
  const above = new Set([edge.source]);
  for (const id of above)
    for (const it of edges) if (it.target === id && /items|cover/.test(it.type)) above.add(it.source);
  const isTaken = opposite && edges.some(({ type, target }) => type === edge.type && target === edge.target);
  return !wellFormed || (siblings.length < upper && !isTaken && !(containment && above.has(edge.target)));
}

export function randomModel(random: Random, metamodel: Metamodel, shaping: Shaping): Model {
  let model = emptyModel(metamodel);
  const [size, links] = [3 + random.below(6), random.below(8)];
  for (let i = 0; i < size + links; i++)
    for (const edit of randomEdits(random, metamodel, model, shaping, i < size ? 0 : 3))
      model = edited(metamodel, model, edit);
  return model;
}

/** Branches that edit one model, and put its lists in other orders. */
export function randomHistory(random: Random, metamodel: Metamodel): ModelVersion[] {
  const shaping = { wellFormed: random.chance(60) };
  const history: ModelVersion[] = [{ name: 'v0', model: randomModel(random, metamodel, shaping) }];
  for (let count = 1 + random.below(3); count > 0; count--) {
    const parent = random.pick(history);
    let { model } = parent;
    for (let edits = random.below(4); edits > 0; edits--)
      for (const edit of randomEdits(random, metamodel, model, shaping))
        model = edited(metamodel, model, edit);
    if (random.chance(50)) model = { ...model, edges: model.edges.toReversed() };
    history.push({ name: `v${history.length}`, parents: [parent.name], model });
  }
  return history;
}

/** The bounds that a model exceeds, and its nodes with two containers. */
export function excesses({ edges }: Model, metamodel: Metamodel): string[] {
  const counts = new Map<string, number>();
  return edges.flatMap(({ type, source, target }) => {
    const { upper, opposite, containment } = metamodel.references.find(({ name }) => name === type)!;
    const limits: [string, number][] = [[`${type} of ${source}`, upper]];
    if (opposite) limits.push([`${opposite.name} of ${target}`, opposite.upper]);
    if (containment) limits.push([`containers of ${target}`, 1]);
    return limits
      .filter(([key, most]) => counts.set(key, (counts.get(key) ?? 0) + 1).get(key)! > most)
      .map(([key]) => key);
  });
}
