import { notationFor } from '.';
import type { Notation } from './notation';
import { VersionReading, type ReadingOptions } from './version-reading';
import { NO_EDGE } from '../model/edges';
import type { MultiVersionModel } from '../model/multi-version';
import type { NodeId } from '../model/nodes';
import type { Version } from '../versions/graph';
import { remembered } from '../lists';

/** Where an element is in one version, and what it is called there. */
export interface ElementLocation {
  readonly id: string;
  readonly type: string;
  readonly name: string;
  /** The names of its containers, joined by dots; empty for a root. */
  readonly path: string;
  /** The containment that holds it. */
  readonly list?: string;
}

/** The path and the name together, such as `shop.Order.total`. */
export function fullName({ path, name }: Pick<ElementLocation, 'path' | 'name'>): string {
  return path === '' ? name : `${path}.${name}`;
}

/** What the elements of one version are called. It is good until the model is next edited. */
export class Naming {
  readonly reading: VersionReading;
  readonly notation: Notation<NodeId>;
  private readonly paths = new Map<NodeId | undefined, string>([[undefined, '']]);

  constructor(model: MultiVersionModel, version: Version, options?: ReadingOptions) {
    this.reading = new VersionReading(model, version, options);
    this.notation = notationFor(model.metamodel, this.reading);
  }

  /** Whether a node is a part without a name of its own, such as a type access. */
  isNameless(node: NodeId): boolean {
    return this.reading.value(node, 'name') === undefined && this.notation.role(node) === 'part';
  }

  /** A nameless part in a single-valued containment is called by the name of that reference. */
  name(node: NodeId): string {
    const edge = this.isNameless(node) ? this.reading.containment(node) : NO_EDGE;
    const reference = edge === NO_EDGE ? undefined : this.reading.model.referenceOf(edge);
    return reference?.upper === 1 ? reference.name : this.notation.name(node);
  }

  fullName(node: NodeId): string {
    return fullName({ path: this.pathOf(this.reading.container(node)), name: this.name(node) });
  }

  /** The nearest of a node and its containers that has a name. */
  named(node: NodeId): NodeId {
    const chain = new Set([node]);
    for (const inner of chain) {
      if (!this.isNameless(inner)) return inner;
      chain.add(this.reading.container(inner) ?? node);
    }
    return node;
  }

  location(node: NodeId): ElementLocation {
    const { model } = this.reading;
    const edge = this.reading.containment(node);
    return {
      id: model.nodes.id(node),
      type: model.typeOf(node).name,
      name: this.name(node),
      path: edge === NO_EDGE ? '' : this.pathOf(model.edges.source[edge]),
      list: edge === NO_EDGE ? undefined : model.referenceOf(edge).name,
    };
  }

  /** The path of what a container holds. A root that has nothing but its type for a name is left out. */
  private pathOf(container: NodeId | undefined): string {
    const { reading, paths } = this;
    const known = paths.get(container);
    if (known !== undefined) return known;
    const chain = new Set<NodeId>();
    let outer = container;
    for (; !paths.has(outer) && !chain.has(outer!); outer = reading.container(outer!)) chain.add(outer!);
    let path = paths.get(outer) ?? '';
    for (const inner of [...chain].reverse()) {
      const name = this.name(inner);
      const silent = name === reading.type(inner) && reading.attributes(inner).length === 0;
      if (!silent || reading.container(inner) !== undefined) path = fullName({ path, name });
      paths.set(inner, path);
    }
    return path;
  }
}

/** Gives the naming of any version of a model, and makes each only once. */
export function namingsOf(model: MultiVersionModel): (version: Version) => Naming {
  return remembered((version: Version) => new Naming(model, version));
}
