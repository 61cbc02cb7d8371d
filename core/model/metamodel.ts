import { InputError, type Place } from '../errors';
import type { Scalar, Value } from '../versions/values';

/** How values of an attribute are held. Enumerations, dates and unknown data types are strings. */
export type ValueKind = 'string' | 'int' | 'float' | 'boolean';

interface FeatureSpec {
  readonly name: string;
  /** The least number of values; 0 unless given. */
  readonly lower?: number;
  /** The greatest number of values, `Infinity` for no limit; 1 unless given. */
  readonly upper?: number;
  readonly place?: Place;
}

export interface AttributeSpec extends FeatureSpec {
  readonly kind: ValueKind;
  /** What a grammar reads where the attribute is not set. */
  readonly default?: Value;
  /** The allowed values of an enumeration. */
  readonly literals?: readonly string[];
  /** Kept for the file format and not part of the modelling language, such as an `xmi:id`. */
  readonly technical?: boolean;
  /**
   * A technical attribute by which an element is recognized under another name, such as a hash of its source. A reader
   * stores it in the multi-version model, without an edit. It is in no plain model, file or export.
   */
  readonly fingerprint?: boolean;
}

export interface ReferenceSpec extends FeatureSpec {
  readonly target: string;
  readonly containment?: boolean;
  /** The reference of the target type that shows the same edges from their other end. */
  readonly opposite?: string;
}

export interface TypeSpec {
  /** Unique in the metamodel. */
  readonly name: string;
  readonly abstract?: boolean;
  /** Every type counts as a subtype of this one, as with `EObject`. */
  readonly universal?: boolean;
  readonly supertypes?: readonly string[];
  readonly attributes?: readonly AttributeSpec[];
  readonly references?: readonly ReferenceSpec[];
  readonly place?: Place;
}

/** A metamodel as plain data. */
export interface MetamodelSpec {
  readonly name: string;
  readonly types: readonly TypeSpec[];
  /** The attribute that is set on nodes which only stand in for something outside the model. */
  readonly proxyAttribute?: string;
}

interface Feature {
  /** Counts through the attributes, or through the references, of the metamodel. */
  readonly index: number;
  readonly owner: NodeType;
  readonly lower: number;
  readonly upper: number;
}

export type Attribute = AttributeSpec & Feature;

export interface Reference extends Feature {
  readonly name: string;
  readonly target: NodeType;
  readonly containment: boolean;
  readonly place?: Place;
  opposite?: Reference;
  /** Of two opposite references only one has edges; this is true for the other. */
  mirrored: boolean;
}

/** A node of the type graph. */
export class NodeType {
  readonly name: string;
  readonly abstract: boolean;
  readonly supertypes: NodeType[] = [];
  /** By name, the inherited ones first. */
  readonly attributes = new Map<string, Attribute>();
  readonly references = new Map<string, Reference>();
  /** 1 at the index of this type and of each of its subtypes. */
  readonly covers: Uint8Array;

  constructor(
    readonly index: number,
    readonly spec: TypeSpec,
    typeCount: number,
  ) {
    this.name = spec.name;
    this.abstract = spec.abstract ?? false;
    this.covers = new Uint8Array(typeCount).fill(spec.universal ? 1 : 0);
  }

  isA(other: NodeType): boolean {
    return other.covers[this.index] === 1;
  }

  /** Whether one node can be of both types. */
  overlaps(other: NodeType): boolean {
    return this.covers.some((covered, index) => covered === 1 && other.covers[index] === 1);
  }
}

/** A type graph with inheritance and attributes. */
export class Metamodel {
  readonly name: string;
  readonly types: readonly NodeType[];
  readonly attributes: Attribute[] = [];
  readonly references: Reference[] = [];
  private readonly byName = new Map<string, NodeType>();

  constructor(readonly spec: MetamodelSpec) {
    this.name = spec.name;
    this.types = spec.types.map((type, index) => new NodeType(index, type, spec.types.length));
    for (const type of this.types) {
      if (this.byName.has(type.name)) this.fail(`has two types named '${type.name}'`, type.spec.place);
      this.byName.set(type.name, type);
    }
    const states = new Map<NodeType, 'open' | 'done'>();
    for (const type of this.types) this.complete(type, states);
    for (const type of this.types) for (const spec of type.spec.references ?? []) this.pair(type, spec);
  }

  type(name: string): NodeType | undefined {
    return this.byName.get(name);
  }

  private complete(type: NodeType, states: Map<NodeType, 'open' | 'done'>): void {
    if (states.get(type) === 'done') return;
    if (states.has(type)) this.fail(`lets '${type.name}' inherit from itself`, type.spec.place);
    states.set(type, 'open');
    for (const name of type.spec.supertypes ?? []) {
      const supertype = this.known(name, type.spec.place);
      this.complete(supertype, states);
      type.supertypes.push(supertype);
      for (const [key, attribute] of supertype.attributes) type.attributes.set(key, attribute);
      for (const [key, reference] of supertype.references) type.references.set(key, reference);
    }
    const ancestors = new Set([type]);
    for (const ancestor of ancestors) {
      ancestor.covers[type.index] = 1;
      for (const supertype of ancestor.supertypes) ancestors.add(supertype);
    }
    for (const spec of type.spec.attributes ?? []) {
      const attribute = { ...spec, ...bounds(spec), index: this.attributes.length, owner: type };
      this.attributes.push(attribute);
      type.attributes.set(spec.name, attribute);
    }
    for (const spec of type.spec.references ?? []) {
      const reference = {
        ...bounds(spec),
        name: spec.name,
        place: spec.place,
        index: this.references.length,
        owner: type,
        target: this.known(spec.target, spec.place),
        containment: spec.containment ?? false,
        mirrored: false,
      };
      this.references.push(reference);
      type.references.set(spec.name, reference);
    }
    states.set(type, 'done');
  }

  /** Edges go with the containment, or else with the many-valued end, whose order they keep. */
  private pair(type: NodeType, spec: ReferenceSpec): void {
    const reference = type.references.get(spec.name)!;
    if (spec.opposite === undefined || reference.opposite) return;
    const opposite = reference.target.references.get(spec.opposite);
    if (!opposite) this.fail(`has no opposite '${spec.opposite}' for '${spec.name}'`, spec.place);
    if (opposite.opposite) return;
    reference.opposite = opposite;
    opposite.opposite = reference;
    if (opposite === reference) return;
    const rank = (end: Reference): number => (end.containment ? 2 : end.upper > 1 ? 1 : 0);
    (rank(opposite) > rank(reference) ? reference : opposite).mirrored = true;
  }

  private known(name: string, place?: Place): NodeType {
    return this.byName.get(name) ?? this.fail(`refers to the unknown type '${name}'`, place);
  }

  private fail(what: string, place?: Place): never {
    throw new InputError(`The metamodel ${this.name} ${what}.`, { place });
  }
}

function bounds(spec: FeatureSpec): { lower: number; upper: number } {
  return { lower: spec.lower ?? 0, upper: spec.upper ?? 1 };
}

/** Whether an attribute can hold a value. An integer too large for a number is held as its digits. */
export function fits(attribute: Attribute, value: Value): boolean {
  const fitsOne = (item: Scalar): boolean => {
    if (attribute.kind === 'boolean') return typeof item === 'boolean';
    if (attribute.kind === 'float') return typeof item === 'number';
    if (attribute.kind === 'int')
      return typeof item === 'string' ? /^-?\d{16,}$/.test(item) : Number.isInteger(item);
    return typeof item === 'string' && (attribute.literals?.includes(item) ?? true);
  };
  if (typeof value === 'object') return attribute.upper > 1 && Array.isArray(value) && value.every(fitsOne);
  return attribute.upper <= 1 && fitsOne(value);
}
