import { InputError } from '../errors';
import { attributesOf } from '../grammar/check-expression';
import { SIDES, type Side } from '../grammar/syntax';
import { WORD } from '../grammar/tokens';
import type { Attribute, Metamodel, NodeType, Reference } from '../model/metamodel';

interface StarterSide {
  /** As the grammar names it: a path in quotes, or a built-in name. */
  readonly written: string;
  readonly metamodel: Metamodel;
  /** The type of the model's root, where there is a model. */
  readonly root?: NodeType;
}

/** A type, and the containment that holds it. */
interface Child {
  readonly reference: Reference;
  readonly type: NodeType;
}

type Both<Item> = readonly [source: Item, target: Item];

/** Keeps the generated grammar short enough to read. */
const MAX_RULES = 30;

export function isName(text: string): boolean {
  return new RegExp(`^${WORD}$`).test(text);
}

/** A grammar to start from. It pairs the roots, and below them the types and features whose names agree. */
export function starterGrammar(name: string, sides: Record<Side, StarterSide>): string {
  const { source, target } = sides;
  const starter = new Starter([source.metamodel, target.metamodel]);
  const root = source.root ?? rootOf(source.metamodel);
  const namesake = concrete(target.metamodel).find((type) => alike(type, root));
  const head = [
    '// Elements marked ++ come into being together. The others are context.',
    '// The warnings at the name below list what no rule covers yet.',
    `grammar ${name}`,
    ...SIDES.map((side) => `${side} ${sides[side].written}`),
  ];
  return `${[head.join('\n'), ...starter.rules([root, namesake ?? rootOf(target.metamodel)])].join('\n\n')}\n`;
}

function alike(a: { name: string }, b: { name: string }): boolean {
  return a.name.toLowerCase() === b.name.toLowerCase();
}

/** Subtypes come before their supertypes, since the first rule that matches wins. */
function concrete({ types }: Metamodel): NodeType[] {
  const subtypes = ({ covers }: NodeType): number => covers.reduce((count, covered) => count + covered, 0);
  return types
    .filter((type) => !type.abstract && !type.spec.universal && isName(type.name))
    .map((type) => ({ type, size: subtypes(type) }))
    .sort((a, b) => a.size - b.size)
    .map(({ type }) => type);
}

function referencesOf(type: NodeType): Reference[] {
  return [...type.references.values()].filter(
    ({ name, mirrored, target }) => !mirrored && isName(name) && !target.spec.universal,
  );
}

/** The type that can contain the most others. Of equals, the first that is declared. */
function rootOf(metamodel: Metamodel): NodeType {
  const types = concrete(metamodel).sort((a, b) => a.index - b.index);
  const reach = (root: NodeType): number => {
    const reached = new Set([root]);
    for (const type of reached) for (const child of childrenOf(type, types)) reached.add(child.type);
    return reached.size;
  };
  const sizes = types.slice(0, 200).map(reach);
  if (types.length > 0) return types[sizes.indexOf(Math.max(...sizes))];
  throw new InputError(`The metamodel ${metamodel.name} has no class that can have objects.`, {
    hint: 'Add one that is not abstract, or choose another metamodel.',
  });
}

function childrenOf(parent: NodeType, types: readonly NodeType[]): Child[] {
  return referencesOf(parent)
    .filter(({ containment }) => containment)
    .flatMap((reference) =>
      types.filter((type) => type.isA(reference.target)).map((type) => ({ reference, type })),
    );
}

class Starter {
  private readonly types: Both<NodeType[]>;
  private readonly pairs: Both<NodeType>[] = [];
  private readonly written: string[] = [];
  private readonly names = new Set<string>();
  /** A commented-out rule for a child type that has no counterpart of the same name. */
  private example?: string;

  constructor(private readonly metamodels: Both<Metamodel>) {
    this.types = [concrete(metamodels[0]), concrete(metamodels[1])];
  }

  rules(roots: Both<NodeType>): string[] {
    this.addRoots(roots);
    for (const pair of this.pairs) this.addChildren(pair);
    for (const from of this.pairs) for (const to of this.pairs) this.addEdges(from, to);
    return this.example ? [...this.written, this.example] : this.written;
  }

  private addRoots(roots: Both<NodeType>): void {
    const nodes = variables(roots);
    const outside = SIDES.flatMap((side, i) =>
      this.metamodels[i].references
        .filter(({ containment, target }) => containment && !target.spec.universal && roots[i].isA(target))
        .filter(({ owner, name }) => isName(owner.name) && isName(name))
        .map(({ owner, name }) => `forbid ${side} { container: ${owner.name} -${name}-> ${nodes[i]} }`),
    );
    const paths = SIDES.map((side, i) => `${side} { ++ ${nodes[i]}: ${roots[i].name} }`);
    this.add(roots[0].name, [...paths, `++ ${nodes.join(' <-> ')}`, ...outside, ...equations(roots, nodes)]);
    this.pairs.push(roots);
  }

  private addChildren(parents: Both<NodeType>): void {
    const [sources, targets] = parents.map((parent, i) => childrenOf(parent, this.types[i]));
    const fit = (a: Child, b: Child): number =>
      2 * Number(alike(a.type, b.type)) +
      Number(
        alike(a.reference, b.reference) &&
          (alike(a.type, b.type) || [a, b].every((it) => it.type === it.reference.target)),
      );
    const matches = new Map<Child, Child>();
    for (const wanted of [3, 2, 1]) {
      for (const source of sources.filter((child) => !matches.has(child))) {
        const at = targets.findIndex((target) => fit(source, target) === wanted);
        if (at >= 0) matches.set(source, targets.splice(at, 1)[0]);
      }
    }
    for (const source of sources) {
      const target = matches.get(source);
      if (!target && targets.length > 0)
        this.example ??= example(this.childLines(parents, [source, targets[0]]), source);
      if (!target || !this.add(source.type.name, this.childLines(parents, [source, target]))) continue;
      if (!this.pairs.some(([a, b]) => a === source.type && b === target.type))
        this.pairs.push([source.type, target.type]);
    }
  }

  private childLines(parents: Both<NodeType>, children: Both<Child>): string[] {
    const types = [children[0].type, children[1].type] as const;
    const nodes = variables([...types, ...parents]);
    const blocks = SIDES.flatMap((side, i) => [
      `${side} { ${nodes[i + 2]}: ${parents[i].name}`,
      `         ++ ${nodes[i + 2]} -${children[i].reference.name}-> ${nodes[i]}: ${types[i].name} }`,
    ]);
    return [
      ...blocks,
      `${nodes[2]} <-> ${nodes[3]}`,
      `++ ${nodes[0]} <-> ${nodes[1]}`,
      ...equations(types, nodes),
    ];
  }

  private addEdges(from: Both<NodeType>, to: Both<NodeType>): void {
    const [sources, targets] = from.map((type, i) =>
      referencesOf(type).filter(({ containment, target }) => !containment && to[i].isA(target)),
    );
    for (const reference of sources) {
      const references = [reference, targets.find((other) => alike(other, reference))];
      if (!references[1]) continue;
      const nodes = variables([...from, ...to]);
      const blocks = SIDES.flatMap((side, i) => [
        `${side} { ${nodes[i]}: ${from[i].name}, ${nodes[i + 2]}: ${to[i].name}`,
        `         ++ ${nodes[i]} -${references[i]!.name}-> ${nodes[i + 2]} }`,
      ]);
      const loop = from === to ? [`allow ${nodes[0]} == ${nodes[2]}, ${nodes[1]} == ${nodes[3]}`] : [];
      const name = from[0].name + reference.name.replace(/^./, (letter) => letter.toUpperCase());
      this.add(name, [...blocks, `${nodes[0]} <-> ${nodes[1]}`, `${nodes[2]} <-> ${nodes[3]}`, ...loop]);
    }
  }

  private add(name: string, lines: string[]): boolean {
    return this.written.length < MAX_RULES && this.written.push(rule(unique(name, this.names), lines)) > 0;
  }
}

function rule(name: string, lines: readonly string[]): string {
  return `rule ${name} {\n${lines.map((line) => `  ${line}\n`).join('')}}`;
}

function example(lines: readonly string[], { type }: Child): string {
  const advice = `Nothing in the target is named like ${type.name}.\nThis guess shows the shape of a rule for it.`;
  return `${advice}\n${rule(type.name, lines)}`.replace(/^/gm, '// ');
}

function unique(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let number = 2; taken.has(name); number++) name = `${wanted}${number}`;
  taken.add(name);
  return name;
}

function variables(types: readonly NodeType[]): string[] {
  const taken = new Set(['container']);
  return types.map(({ name }) =>
    unique(
      name.replace(/^./, (letter) => letter.toLowerCase()),
      taken,
    ),
  );
}

function equations(types: Both<NodeType>, nodes: readonly string[]): string[] {
  const shape = ({ kind, upper, literals }: Attribute): string =>
    JSON.stringify([kind, upper > 1, literals?.toSorted()]);
  const [sources, targets] = types.map((type) => attributesOf(type).filter(({ name }) => isName(name)));
  return sources.flatMap((source) => {
    const target = targets.find((other) => alike(other, source) && shape(other) === shape(source));
    return target ? `where ${nodes[1]}.${target.name} == ${nodes[0]}.${source.name}` : [];
  });
}
