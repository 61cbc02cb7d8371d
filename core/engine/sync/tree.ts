import type { Metamodel } from '../../model/metamodel';
import type { Model, ModelNode } from '../../model/model';
import { nameOf } from './wording';

/** A node at its place in the containment tree of one of two states that are compared. */
export class Twig {
  parent: Twig | undefined = undefined;
  /** The containment that holds it, and its index among all the children of its parent. */
  list = '';
  index = 0;
  children: Twig[] = [];
  /** What it refers to, by the name of the reference and then of the target. */
  references: string[] = [];
  /** What refers to it, in the same form. */
  referrers: string[] = [];
  /** The node of the other state that is the same element. */
  partner: Twig | undefined = undefined;
  /** Equal for nodes with the same type, values and references; `deep` also with the same contents. */
  own = 0;
  deep = 0;

  /** @param traits Its values other than the name, as `attribute=value`. */
  constructor(
    readonly node: ModelNode,
    readonly name: string | undefined,
    readonly traits: readonly string[],
  ) {}
}

export interface Tree {
  /** Stands for the file, and contains the roots. */
  readonly top: Twig;
  /** Containers before their contents. */
  readonly twigs: readonly Twig[];
}

/** @param numbers Shared by the trees that are compared. */
export function treeOf(model: Model, metamodel: Metamodel, numbers: Map<string, number>): Tree {
  const byId = new Map(model.nodes.map((node) => [node.id, twigOf(node, metamodel)]));
  for (const edge of model.edges) {
    const [source, target] = [byId.get(edge.source)!, byId.get(edge.target)!];
    const isContainment = metamodel.type(source.node.type)?.references.get(edge.type)?.containment;
    if (isContainment && !target.parent) adopt(source, target, edge.type);
    else {
      source.references.push(`${edge.type}>${target.name ?? ''}`);
      target.referrers.push(`${edge.type}>${source.name ?? ''}`);
    }
  }
  const top = new Twig({ id: '', type: '', attrs: {} }, undefined, []);
  for (const twig of byId.values()) if (!twig.parent) adopt(top, twig, '');
  const twigs = [top];
  for (const twig of twigs) for (const child of twig.children) twigs.push(child);
  // Containers that form a cycle are not reached from a root.
  const reached = twigs.length > byId.size ? undefined : new Set(twigs);
  for (const twig of reached ? byId.values() : []) if (!reached!.has(twig)) twigs.push(twig);

  const numbered = (text: string): number =>
    numbers.get(text) ?? (numbers.set(text, numbers.size + 1), numbers.size);
  for (const twig of twigs.toReversed()) {
    const { node, name, traits, references, children } = twig;
    twig.own = numbered(`${node.type}\0${name}\0${traits.join('\0')}\0${references.join('\0')}`);
    const contents = children.map(({ list, deep }) => `${list}:${deep}`);
    twig.deep = children.length === 0 ? twig.own : numbered(`${twig.own} ${contents.sort().join()}`);
  }
  return { top, twigs: twigs.slice(1) };
}

function twigOf(node: ModelNode, metamodel: Metamodel): Twig {
  const attributes = metamodel.type(node.type)?.attributes;
  const { attrs } = node;
  const { proxyAttribute = '' } = metamodel.spec;
  const key = proxyAttribute in attrs ? proxyAttribute : attributes && nameOf(attrs, attributes)?.name;
  const traits: string[] = [];
  for (const name in attrs) {
    const attribute = attributes?.get(name);
    if (name === key || attribute?.technical || attrs[name] === attribute?.default) continue;
    traits.push(`${name}=${String(attrs[name])}`);
  }
  const name = key === undefined ? undefined : attrs[key];
  return new Twig(node, name === undefined ? undefined : String(name), traits.sort());
}

function adopt(parent: Twig, child: Twig, list: string): void {
  child.parent = parent;
  child.list = list;
  child.index = parent.children.push(child) - 1;
}
