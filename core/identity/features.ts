import type { Attribute, Reference } from '../model/metamodel';
import { UNSET, type Value, type ValueId } from '../versions/values';
import type { Elements } from './elements';
import { HashSum } from './hash';
import type { Pairs } from './pairs';

/**
 * One thing that can be said of a node besides its name and its place. `key` is equal for equal features, in
 * either model.
 */
export type Feature = { readonly key: number } & (
  | { readonly kind: 'value'; readonly attribute: Attribute; readonly value: ValueId }
  | { readonly kind: 'target' | 'referrer'; readonly reference: Reference; readonly other: number }
  | { readonly kind: 'content'; readonly other: number }
);

export interface Description {
  /** The features that can tell an element from others: texts, numbers, links and contents. */
  readonly marks: readonly Feature[];
  /** The keys of those that any element might have: flags, literals, and links to types outside the model. */
  readonly flags: readonly number[];
}

/** Small numbers serve as bounds, counts and ranks. */
const MAX_SMALL_NUMBER = 9;
/** What a key is about, unless it is an attribute or a reference. */
const [NAME, NAMED_CONTENT, UNNAMED_CONTENT, FIRST_ATTRIBUTE] = [0, 1, 2, 3];

/** A value with an element's own name, and any path before it, left out: what a rename or a move keeps of it. */
export function withoutName(text: string, name: string): string {
  const cut = text.length - name.length;
  if (cut < 0 || name === '') return text;
  if ((cut === 0 || text[cut - 1] === '.') && text.endsWith(name)) return '\0';
  return text[name.length] === '(' && text.startsWith(name) ? text.slice(name.length) : text;
}

/**
 * Describes the nodes of one model. A link is described by the pair that its other end is in, and so changes as
 * pairs are made. Descriptions therefore see only the pairs that there were at the last `refresh`.
 */
export class Features {
  /** Whether to describe a node that has named contents by these alone, which is much quicker. */
  isRough = false;
  private readonly attributes: Attribute[][];
  private readonly descriptions = new Map<number, Description>();
  private readonly referrerLists = new Map<number, Feature[]>();
  /** Without and with the referrers. */
  private readonly hashes = [new Map<number, number>(), new Map<number, number>()];
  /** The unpaired nodes that a description has mentioned, with what stood for each. */
  private readonly labels = new Map<number, number>();
  private readonly hasOpposites: boolean;
  /** Each reference has three subjects from here on: for its targets, its referrers and the proxies that it leads to. */
  private readonly firstReference: number;
  private readonly subjects: number;
  private horizon = 0;

  /** @param numbers Numbers hashes, for both models. */
  constructor(
    readonly elements: Elements,
    private readonly pairs: Pairs,
    private readonly numbers: Map<number, number>,
  ) {
    const { types, attributes, references } = elements.tree.metamodel;
    this.firstReference = FIRST_ATTRIBUTE + attributes.length;
    this.subjects = this.firstReference + 3 * references.length;
    this.hasOpposites = references.some((it) => it.opposite && !it.containment && !it.opposite.containment);
    this.attributes = types.map((type) =>
      [...type.attributes.values()].filter(
        (it) => (!it.technical || it.fingerprint) && it !== elements.nameAttribute(type),
      ),
    );
  }

  /** Whether a description is out of date. */
  get isStale(): boolean {
    for (const node of this.labels.keys()) if (!this.elements.isUnpaired(node)) return true;
    return false;
  }

  /** @param forget Whether to drop the descriptions so far, which both models have to do together. */
  refresh(forget: boolean): void {
    if (forget) {
      for (const cache of [this.descriptions, this.referrerLists, this.labels, ...this.hashes]) cache.clear();
    }
    this.horizon = this.pairs.list.length;
  }

  of(node: number): Description {
    let description = this.descriptions.get(node);
    if (!description) this.descriptions.set(node, (description = this.describe(node)));
    return description;
  }

  /** The links into a node that its own description does not have. */
  referrers(node: number): readonly Feature[] {
    const known = this.referrerLists.get(node);
    if (known) return known;
    const features: Feature[] = [];
    this.elements.tree.visitReferrers(node, (reference, other) => {
      if (!reference.opposite) features.push(this.link('referrer', reference, other));
    });
    this.referrerLists.set(node, features);
    return features;
  }

  /** A number of 52 bits that is equal for nodes with the same type, name, values, links and contents. */
  hash(root: number, withReferrers = false): number {
    const { elements } = this;
    const { tree } = elements;
    const hashes = this.hashes[Number(withReferrers)];
    const known = hashes.get(root);
    if (known !== undefined) return known;
    // Only a cycle of containments meets the first entry of a node.
    const pending = [root];
    hashes.set(root, 0);
    for (const node of pending) {
      for (const content of tree.contents(node)) {
        if (!hashes.has(content)) hashes.set(pending[pending.push(content) - 1], 0);
      }
    }
    for (const node of pending.reverse()) {
      const sum = new HashSum().add(this.key(NAME, elements.name(node)), tree.type(node).index);
      const own: { marks: Feature[]; flags: number[] } = { marks: [], flags: [] };
      this.addOwn(node, own);
      for (const { key } of withReferrers ? own.marks.concat(this.referrers(node)) : own.marks) sum.add(key);
      for (const key of own.flags) sum.add(key);
      for (const content of tree.contents(node))
        sum.add(hashes.get(content)!, tree.containment(content)!.index);
      hashes.set(node, sum.value);
    }
    return hashes.get(root)!;
  }

  /** What a node's slots hold counts as its own. */
  private describe(root: number): Description {
    const { elements } = this;
    const description: { marks: Feature[]; flags: number[] } = { marks: [], flags: [] };
    if (this.isRough) {
      for (const other of elements.tree.contents(root)) {
        const name = elements.name(other);
        if (name !== UNSET)
          description.marks.push({ kind: 'content', key: this.key(NAMED_CONTENT, name), other });
      }
      if (description.marks.length > 0) return description;
    }
    const parts = [root];
    for (const node of parts) {
      this.addOwn(node, description);
      for (const other of elements.tree.contents(node)) {
        const name = elements.name(other);
        if (name === UNSET && elements.fillsSlot(other)) {
          if (other !== root) parts.push(other);
          continue;
        }
        const key = name
          ? this.key(NAMED_CONTENT, name)
          : this.key(UNNAMED_CONTENT, this.numberOf(this.hash(other)));
        description.marks.push({ kind: 'content', key, other });
      }
    }
    return description;
  }

  private addOwn(node: number, { marks, flags }: { marks: Feature[]; flags: number[] }): void {
    const { elements } = this;
    const { tree } = elements;
    this.visitValues(node, (attribute, value, key) => {
      if (isTrivial(attribute, tree.values.get(value)!)) flags.push(key);
      else marks.push({ kind: 'value', key, attribute, value });
    });
    tree.visitTargets(node, (reference, other) => {
      if (elements.isProxy(other))
        flags.push(this.key(this.firstReference + 3 * reference.index + 2, elements.name(other)));
      else marks.push(this.link('target', reference, other));
    });
    // An edge between opposite references is stored at one end, and belongs to both.
    if (this.hasOpposites) {
      tree.visitReferrers(node, (reference, other) => {
        if (reference.opposite) marks.push(this.link('referrer', reference, other));
      });
    }
  }

  private visitValues(
    node: number,
    visit: (attribute: Attribute, value: ValueId, key: number) => void,
  ): void {
    const { elements } = this;
    const { tree } = elements;
    const name = elements.nameText(node);
    for (const attribute of this.attributes[tree.type(node).index]) {
      const id = tree.value(node, attribute);
      const value = tree.values.get(id);
      if (value === undefined || value === attribute.default) continue;
      const rest = typeof value === 'string' ? withoutName(value, name) : value;
      if (rest === '\0') continue;
      const kept = rest === value ? id : tree.values.intern(rest);
      visit(attribute, kept, this.key(FIRST_ATTRIBUTE + attribute.index, kept));
    }
  }

  private link(kind: 'target' | 'referrer', reference: Reference, other: number): Feature {
    const key = this.key(
      this.firstReference + 3 * reference.index + Number(kind === 'referrer'),
      this.label(other),
    );
    return { kind, key, reference, other };
  }

  /** What stands for a node in a link: its pair or, while it has none, its type, name and values. */
  private label(node: number): number {
    const { elements } = this;
    if (elements.isPairedBy(node, this.horizon)) {
      return elements === this.pairs.old ? node : elements.partner(node)!;
    }
    let label = this.labels.get(node);
    if (label === undefined) {
      const sum = new HashSum().add(elements.name(node), elements.tree.type(node).index);
      this.visitValues(node, (_, __, key) => sum.add(key));
      this.labels.set(node, (label = -this.numberOf(sum.value)));
    }
    return label;
  }

  /** One number for a subject and an item. It is nearly always a small integer, which maps look up fastest. */
  private key(subject: number, item: number): number {
    return item * this.subjects + subject;
  }

  private numberOf(hash: number): number {
    const { numbers } = this;
    return numbers.get(hash) ?? numbers.set(hash, numbers.size + 1).size;
  }
}

function isTrivial({ literals }: Attribute, value: Value): boolean {
  if (typeof value === 'number') return Number.isInteger(value) && Math.abs(value) <= MAX_SMALL_NUMBER;
  return typeof value === 'boolean' || value === '' || literals !== undefined;
}
