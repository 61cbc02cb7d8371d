import type { Attribute, NodeType } from '../model/metamodel';
import { UNSET, type ValueId } from '../versions/values';
import { nameAttribute, type ElementTree } from './tree';

/** In place of a serial number, for an open node without a partner. */
const UNPAIRED = -1;
/** Likewise, for a node that is to stay without one. */
const EXCLUDED = -2;

/** The elements of one of the two models, and the partners that they have found in the other. */
export class Elements {
  /** By serial number. */
  private readonly partners: number[] = [0];
  /** Counts the pairs in the order in which they were made. It is 0 for a node that was never open. */
  private readonly serials: Int32Array;
  private readonly empty: ValueId;
  /** By type. */
  private readonly names: (Attribute | undefined)[];
  private readonly addresses: (Attribute | undefined)[];

  constructor(readonly tree: ElementTree) {
    const { types, spec } = tree.metamodel;
    this.serials = new Int32Array(tree.end);
    this.empty = tree.values.intern('');
    this.names = types.map(nameAttribute);
    this.addresses = types.map(({ attributes }) => attributes.get(spec.proxyAttribute ?? ''));
    for (let i = 0; i < tree.open.length; i++) this.serials[tree.open[i]] = UNPAIRED;
  }

  /** How many open nodes have no partner. */
  get left(): number {
    return this.tree.open.length - this.partners.length + 1;
  }

  /** Whether a node is still looking for a partner. */
  isUnpaired(node: number): boolean {
    return this.serials[node] === UNPAIRED;
  }

  partner(node: number): number | undefined {
    const serial = this.serials[node];
    return serial === 0 ? node : serial < 0 ? undefined : this.partners[serial];
  }

  /** Whether a node had its partner when there were some number of pairs. */
  isPairedBy(node: number, count: number): boolean {
    return this.serials[node] >= 0 && this.serials[node] <= count;
  }

  /** The number of its pair, from 1, or 0 if it was never open. */
  serial(node: number): number {
    return this.serials[node];
  }

  setPartner(node: number, partner: number, serial: number): void {
    this.partners[serial] = partner;
    this.serials[node] = serial;
  }

  /** Leaves a node without a partner, unless it has one. */
  exclude(node: number): void {
    if (this.isUnpaired(node)) this.serials[node] = EXCLUDED;
  }

  unpaired(nodes: readonly number[]): number[] {
    const found: number[] = [];
    for (let i = 0; i < nodes.length; i++) if (this.serials[nodes[i]] === UNPAIRED) found.push(nodes[i]);
    return found;
  }

  nameAttribute(type: NodeType): Attribute | undefined {
    return this.names[type.index];
  }

  /** The name of a node, if it has one. A proxy goes by its address. */
  name(node: number): ValueId {
    const { tree } = this;
    const { index } = tree.type(node);
    const [address, attribute] = [this.addresses[index], this.names[index]];
    const name = (address && tree.value(node, address)) || (attribute ? tree.value(node, attribute) : UNSET);
    return name === this.empty ? UNSET : name;
  }

  nameText(node: number): string {
    const name = this.tree.values.get(this.name(node)) ?? '';
    return typeof name === 'string' ? name : String(name);
  }

  /** Whether a node only stands in for something outside the model. */
  isProxy(node: number): boolean {
    const address = this.addresses[this.tree.type(node).index];
    return address !== undefined && this.tree.value(node, address) !== UNSET;
  }

  /** Whether a node has no name and is the one value of a containment, so that it is known by that. */
  fillsSlot(node: number): boolean {
    return this.tree.containment(node)?.upper === 1 && this.name(node) === UNSET;
  }
}
