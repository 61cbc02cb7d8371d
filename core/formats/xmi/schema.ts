import type {
  Attribute,
  AttributeSpec,
  Metamodel,
  MetamodelSpec,
  NodeType,
  Reference,
  ReferenceSpec,
  TypeSpec,
} from '../../model/metamodel';
import { isTechnicalName } from '../model-files/format-attributes';

export const XMI_URI = 'http://www.omg.org/XMI';
export const XSI_URI = 'http://www.w3.org/2001/XMLSchema-instance';
export const ECORE_URI = 'http://www.eclipse.org/emf/2002/Ecore';

export interface Namespace {
  readonly uri: string;
  readonly prefix: string;
}

export interface XmiAttributeSpec extends AttributeSpec {
  /** The data type of Ecore that the attribute has, or that its own data type is like. */
  readonly dataType?: string;
  /** Whether its value identifies the element. */
  readonly identifies?: boolean;
  /** How files spell each of the `literals`. */
  readonly spellings?: readonly string[];
  /** Whether an empty list differs from one that is not set. */
  readonly unsettable?: boolean;
}

export interface XmiReferenceSpec extends ReferenceSpec {
  /** Left out of files, where its opposite says the same. */
  readonly transient?: boolean;
  /** Whether an empty list differs from one that is not set. */
  readonly unsettable?: boolean;
}

export interface XmiTypeSpec extends TypeSpec {
  readonly namespace?: Namespace;
  /** The name in its package, if another package has the same. */
  readonly localName?: string;
  /** The names of its own attributes and references, in the order of their declaration. */
  readonly order?: readonly string[];
  readonly attributes?: readonly XmiAttributeSpec[];
  readonly references?: readonly XmiReferenceSpec[];
}

/** A metamodel with what XMI needs to know beyond types and features. All of that is optional. */
export interface XmiMetamodelSpec extends MetamodelSpec {
  /** The namespace of the types that name none. */
  readonly namespace?: Namespace;
  readonly types: readonly XmiTypeSpec[];
}

export type XmiAttribute = Attribute & XmiAttributeSpec;
export type Feature = XmiAttribute | Reference;

export function isReference(feature: Feature): feature is Reference {
  return 'target' in feature;
}

/** How the types and features of any metamodel appear in XMI. */
export class Schema {
  readonly namespace: Namespace;
  /** Whether the models are Ecore files, which have their own way to write references. */
  readonly isEcore: boolean;
  /** The namespaces of all types. */
  readonly namespaces: ReadonlySet<string>;
  private readonly byLocalName = new Map<string, NodeType[]>();
  private readonly ordered: (readonly Feature[] | undefined)[] = [];
  private readonly identifiers: (Attribute | undefined)[];

  constructor(readonly metamodel: Metamodel) {
    const spec: XmiMetamodelSpec = metamodel.spec;
    const prefix = spec.name.replace(/[^\p{L}\d_]/gu, '_').replace(/^(?=\d|$)/, '_');
    this.namespace = spec.namespace ?? { uri: `urn:mvtgg:${prefix}`, prefix };
    this.isEcore = this.namespace.uri === ECORE_URI;
    this.namespaces = new Set(metamodel.types.map((type) => this.namespaceOf(type).uri));
    for (const type of metamodel.types) {
      const name = this.localName(type);
      this.byLocalName.set(name, [...(this.byLocalName.get(name) ?? []), type]);
    }
    this.identifiers = metamodel.types.map((type) =>
      [...type.attributes.values()].find((attribute: XmiAttribute) => attribute.identifies),
    );
  }

  namespaceOf(type: NodeType): Namespace {
    return (type.spec as XmiTypeSpec).namespace ?? this.namespace;
  }

  localName(type: NodeType): string {
    return (type.spec as XmiTypeSpec).localName ?? type.name;
  }

  /** The name decides, and the namespace only between equal names: old versions have old namespaces. */
  type(name: string, uri: string | undefined, prefix?: string): NodeType | undefined {
    const types = this.byLocalName.get(name);
    if (!types || types.length === 1) return types?.[0];
    return (
      types.find((type) => this.namespaceOf(type).uri === uri) ??
      types.find((type) => this.namespaceOf(type).prefix === prefix)
    );
  }

  /** The attribute whose value identifies an element of a type. */
  identifier(type: NodeType): Attribute | undefined {
    return this.identifiers[type.index];
  }

  /** The features of a type in the order in which EMF writes them: inherited first, then as declared. */
  features(type: NodeType): readonly Feature[] {
    return (this.ordered[type.index] ??= this.order(type));
  }

  /** Whether a reference is left to its opposite: it leads to the container, or is transient. */
  isImplied(reference: Reference): boolean {
    const { opposite } = reference;
    if (!opposite || reference.containment) return false;
    return opposite.containment || (!!specOf(reference)?.transient && !specOf(opposite)?.transient);
  }

  private order(type: NodeType): Feature[] {
    const { order, attributes = [], references = [] }: XmiTypeSpec = type.spec;
    const inherited = type.supertypes.flatMap((supertype) =>
      this.features(supertype).map(({ name }) => name),
    );
    const own = order ?? [...attributes, ...references].map(({ name }) => name);
    return [...new Set([...inherited, ...own])]
      .filter((name) => !isTechnicalName(name) && !type.attributes.get(name)?.fingerprint)
      .map((name) => type.attributes.get(name) ?? type.references.get(name)!);
  }
}

export function specOf({ owner, name }: Reference): XmiReferenceSpec | undefined {
  return (owner.spec as XmiTypeSpec).references?.find((spec) => spec.name === name);
}
