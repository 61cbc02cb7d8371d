import { InputError } from '../../errors';
import { ContainmentTree } from '../../model/containment-tree';
import type { NodeType, Reference } from '../../model/metamodel';
import { compareIds, edgeId, type Model, type ModelEdge, type ModelNode } from '../../model/model';
import { attributeFor, concreteType, referenceFor } from '../../model/typing';
import {
  FILE,
  HREF,
  ORDER,
  REPEATS,
  ROOT_INDEX,
  SCHEMA_LOCATION,
  XMI_ID,
} from '../model-files/format-attributes';
import { MAX_XML_ELEMENTS } from '../text/limits';
import type { Schema } from './schema';

/** A node at its place in a file. */
export interface XmiElement {
  readonly node: ModelNode;
  readonly type: NodeType;
  /** Its number in the containment tree. */
  readonly number: number;
  /** Set on a proxy, which has no element of its own. */
  readonly href?: string;
  parent?: XmiElement;
  containment?: Reference;
  /** Its index in its container's list, or among the roots. */
  index: number;
  /** Its index in the file, or -1. */
  rank: number;
  /** The targets of each reference, by its name. Mirrored ones are included, other than the way to `parent`. */
  lists?: Map<string, XmiElement[]>;
}

/** Ids with these characters cannot stand in a list of references. */
const UNFIT_ID = /^\/|[ \t\r\n\f#:%?]|^$/;

/** In steps. */
const MAX_PATH_STEPS = 100;

/** Checks that a model's containment tree fits XMI, puts it in the order of a file, and gives each element's address. */
export class XmiLayout {
  readonly roots: XmiElement[] = [];
  /** All but the proxies, in file order. */
  readonly elements: XmiElement[] = [];
  private readonly tree: ContainmentTree;
  /** With the proxies, in the order of their numbers. */
  private readonly all: XmiElement[];
  /** The element that each `xmi:id`, or value of an ID attribute, leads to. */
  private readonly declared = new Map<string, XmiElement>();
  private readonly givenIds = new Map<XmiElement, string>();
  private readonly paths = new Map<XmiElement, string>();
  private readonly namedSteps = new Map<XmiElement, string>();

  constructor(
    model: Model,
    readonly schema: Schema,
  ) {
    this.tree = new ContainmentTree(model.nodes);
    this.all = model.nodes.map((node, i) => this.elementFor(node, i + 1));
    this.connectAll(model.edges);
    this.arrange();
    for (const element of this.elements) this.sortMirroredLists(element);
    for (const element of this.elements)
      this.declare(element.node.attrs[XMI_ID] as string | undefined, element);
    for (const element of this.elements) this.declare(this.identifierOf(element), element);
  }

  get schemaLocation(): string | undefined {
    return this.roots.map(({ node }) => node.attrs[SCHEMA_LOCATION] as string | undefined).find(Boolean);
  }

  /** Throws if the file could not be read again for its number of elements. */
  requireSize(file: string): void {
    if (this.elements.length <= MAX_XML_ELEMENTS) return;
    const message = `The model has more than ${MAX_XML_ELEMENTS} elements, which one file cannot hold.`;
    throw new InputError(message, { place: { file } });
  }

  element(id: string): XmiElement | undefined {
    const number = this.tree.find(id);
    return number === undefined ? undefined : this.all[number - 1];
  }

  targets(element: XmiElement, reference: Reference): readonly XmiElement[] {
    return element.lists?.get(reference.name) ?? [];
  }

  /** The targets as a file lists them, where one can occur several times. */
  mentions(element: XmiElement, reference: Reference): readonly XmiElement[] {
    const targets = this.targets(element, reference);
    const entries = element.node.attrs[REPEATS] as readonly string[] | undefined;
    if (!entries || reference.containment || reference.upper <= 1) return targets;
    const byName = new Map(targets.map((target) => [target.href ?? target.node.id, target]));
    const mentions: XmiElement[] = [];
    let next = 0;
    for (const entry of entries) {
      const [, name, index, named] = /^(\S+) (\d+) (.*)$/s.exec(entry) ?? [];
      const target = name === reference.name ? byName.get(named) : undefined;
      if (!target) continue;
      while (mentions.length < Number(index) && next < targets.length) mentions.push(targets[next++]);
      mentions.push(target);
    }
    return mentions.concat(targets.slice(next));
  }

  /**
   * Gives an `xmi:id` to each element that is referred to and lies very deep. The paths to such elements would
   * make a file grow with the square of its depth.
   */
  shortenPaths(): void {
    const depths = new Int32Array(this.elements.length);
    for (const { rank, parent } of this.elements) depths[rank] = parent ? depths[parent.rank] + 1 : 0;
    for (const element of this.elements) {
      for (const [name, targets] of element.lists ?? []) {
        const reference = element.type.references.get(name)!;
        if (reference.containment || this.schema.isImplied(reference)) continue;
        for (const target of targets) {
          if (!(depths[target.rank] > MAX_PATH_STEPS) || this.xmiId(target) || this.usableId(target))
            continue;
          let id = `_${target.rank}`;
          while (this.declared.has(id)) id += '_';
          this.declared.set(id, target);
          this.givenIds.set(target, id);
        }
      }
    }
  }

  /** The element's `xmi:id`, unless an earlier element has the same. */
  xmiId(element: XmiElement): string | undefined {
    const id = this.givenIds.get(element) ?? (element.node.attrs[XMI_ID] as string | undefined);
    return id !== undefined && this.declared.get(id) === element ? id : undefined;
  }

  /** What follows the `#` in a reference to an element: its id if it has one, or else its path. */
  fragment(element: XmiElement): string {
    const id = this.usableId(element);
    if (id !== undefined) return id;
    const below: XmiElement[] = [];
    let known: XmiElement | undefined = element;
    for (; known && !this.paths.has(known); known = known.parent) below.push(known);
    let path = known ? this.paths.get(known)! : '';
    for (const next of below.reverse()) this.paths.set(next, (path += `/${this.step(next)}`));
    return path;
  }

  private usableId(element: XmiElement): string | undefined {
    const id = this.xmiId(element) ?? this.identifierOf(element);
    return id !== undefined && this.declared.get(id) === element && !UNFIT_ID.test(id) ? id : undefined;
  }

  private elementFor(node: ModelNode, number: number): XmiElement {
    const { id, attrs } = node;
    const { metamodel } = this.schema;
    const href = attrs[HREF] as string | undefined;
    const type =
      (href === undefined ? undefined : metamodel.type(node.type)) ?? concreteType(metamodel, node.type, id);
    for (const name in attrs) attributeFor(type, name, attrs[name], id);
    if (number === this.tree.firstDuplicate) throw new InputError(`Two nodes have the id '${id}'.`);
    return {
      node,
      type,
      number,
      href,
      parent: undefined,
      containment: undefined,
      index: 0,
      rank: -1,
      lists: undefined,
    };
  }

  /** Takes the edges as `normalized` would give them, but without a key for each, which large files would feel. */
  private connectAll(edges: readonly ModelEdge[]): void {
    const end = (id: string, edge: ModelEdge): XmiElement => {
      const element = this.element(id);
      if (element) return element;
      throw new InputError(`The edge ${edgeId(edge)} needs a node '${id}', and there is none.`);
    };
    const turned: [XmiElement, Reference, XmiElement][] = [];
    const members = new Map<readonly XmiElement[], Set<XmiElement>>();
    const connectOnce = (source: XmiElement, reference: Reference, target: XmiElement): void => {
      const list = this.targets(source, reference);
      if (reference.containment && source.href === undefined && target.href === undefined) {
        if (target.parent === source && target.containment === reference) return;
      } else if (list.length > 0) {
        const known = members.get(list) ?? new Set(list);
        if (known.has(target)) return;
        members.set(list, known.add(target));
      }
      this.connect(source, reference, target);
    };
    for (const edge of edges) {
      const [source, target] = [end(edge.source, edge), end(edge.target, edge)];
      const reference = referenceFor(edge, source.type, target.type);
      if (reference.mirrored) turned.push([target, reference.opposite!, source]);
      else connectOnce(source, reference, target);
    }
    for (const edge of turned) connectOnce(...edge);
  }

  private connect(source: XmiElement, reference: Reference, target: XmiElement): void {
    const index = addTarget(source, reference.name, target);
    // The way to a container is in `parent`. Only one that is a proxy has to be written.
    const isImplied = reference.containment && source.href === undefined;
    if (reference.opposite && reference.opposite !== reference && !isImplied)
      addTarget(target, reference.opposite.name, source);
    if (!reference.containment || source.href !== undefined || target.href !== undefined) return;
    if (!this.tree.adopt(source.number, target.number, reference)) {
      throw new InputError(
        `'${target.node.id}' is contained in both '${target.parent!.node.id}' and '${source.node.id}'.`,
        {
          hint: 'XMI gives each element one container. JSON can hold this model.',
        },
      );
    }
    target.parent = source;
    target.containment = reference;
    target.index = index;
  }

  private arrange(): void {
    const real = this.all.filter(({ href }) => href === undefined);
    for (const element of real) if (!element.parent) this.roots.push(element);
    const file = ({ node }: XmiElement): string => (node.attrs[FILE] as string | undefined) ?? '';
    const index = ({ node }: XmiElement): number =>
      (node.attrs[ROOT_INDEX] as number | undefined) ?? real.length;
    this.roots.sort((a, b) => compareIds(file(a), file(b)) || index(a) - index(b));
    this.roots.forEach((root, i) => (root.index = i));
    const pending = this.roots.toReversed();
    for (let element; (element = pending.pop());) {
      element.rank = this.elements.push(element) - 1;
      for (const child of this.children(element).reverse()) pending.push(child);
    }
    const lost = real.find(({ rank }) => rank < 0);
    if (!lost) return;
    throw new InputError(`The containers of '${lost.node.id}' form a cycle.`, {
      hint: 'XMI needs a tree. JSON can hold this model.',
    });
  }

  /** Feature by feature, as EMF writes them. */
  private children({ number, type }: XmiElement): XmiElement[] {
    const features = this.schema.features(type);
    return this.tree
      .contents(number)
      .map((child) => this.all[child - 1])
      .sort(({ containment: a }, { containment: b }) =>
        a === b ? 0 : features.indexOf(a!) - features.indexOf(b!),
      );
  }

  private sortMirroredLists({ node, type, lists }: XmiElement): void {
    for (const [name, list] of lists ?? []) {
      if (list.length < 2 || !type.references.get(name)?.mirrored) continue;
      const kept = new Map(((node.attrs[ORDER] ?? []) as string[]).map((entry, i) => [entry, i]));
      const rank = (target: XmiElement): number =>
        kept.get(`${name} ${target.node.id}`) ??
        kept.size + (target.rank < 0 ? this.elements.length : target.rank);
      list.sort((a, b) => rank(a) - rank(b));
    }
  }

  private declare(id: string | undefined, element: XmiElement): void {
    if (id !== undefined && !this.declared.has(id)) this.declared.set(id, element);
  }

  private identifierOf({ node, type }: XmiElement): string | undefined {
    const attribute = this.schema.identifier(type);
    const value = attribute && node.attrs[attribute.name];
    // Other values can be spelled in several ways, and only EMF's own spelling would be found.
    const plain = attribute?.kind === 'int' || (typeof value === 'string' && !attribute?.literals);
    return value !== undefined && plain ? String(value) : undefined;
  }

  private step(element: XmiElement): string {
    const { parent, containment, index } = element;
    if (!parent || !containment) return this.roots.length > 1 ? String(index) : '';
    if (this.schema.isEcore && isNamed(element) && parent.type.name !== 'EAnnotation') {
      if (!this.namedSteps.has(element)) this.nameSteps(parent);
      return this.namedSteps.get(element)!;
    }
    return containment.upper > 1 ? `@${containment.name}.${index}` : `@${containment.name}`;
  }

  /** In Ecore the step is the name, with a count after it if earlier siblings have the same. */
  private nameSteps(parent: XmiElement): void {
    const counts = new Map<string, number>();
    for (const child of this.children(parent).filter(isNamed)) {
      const name = child.node.attrs.name as string;
      const count = counts.get(name) ?? 0;
      counts.set(name, count + 1);
      this.namedSteps.set(child, count > 0 ? `${name}.${count}` : name);
    }
  }
}

/** Other names would need escapes, and a position does as well. */
function isNamed({ node }: XmiElement): boolean {
  return typeof node.attrs.name === 'string' && /^[\p{L}\d_$-]+$/u.test(node.attrs.name);
}

function addTarget(element: XmiElement, name: string, target: XmiElement): number {
  const list = (element.lists ??= new Map<string, XmiElement[]>()).get(name);
  if (list) return list.push(target) - 1;
  element.lists.set(name, [target]);
  return 0;
}
