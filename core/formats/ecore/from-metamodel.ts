import type { Metamodel, NodeType, Reference } from '../../model/metamodel';
import type { ModelEdge, ModelNode } from '../../model/model';
import type { Value } from '../../versions/values';
import { HREF } from '../model-files/format-attributes';
import { ECORE_URI, isReference, Schema, type Feature, type XmiAttribute } from '../xmi/schema';
import { formatValue } from '../xmi/values';
import { writeXmi } from '../xmi/write';
import { ecoreMetamodel } from './metamodel';

/** These have no default, so a value that is not set differs from zero or false. */
const DATA_TYPES = {
  string: 'EString',
  int: 'EBigInteger',
  float: 'EDoubleObject',
  boolean: 'EBooleanObject',
};

/** Writes a metamodel of one package as an `.ecore` file, with which EMF loads the XMI of its models. */
export function writeEcore(metamodel: Metamodel): string {
  const { nodes, edges } = new EcoreModel(new Schema(metamodel));
  return writeXmi({ metamodel: 'Ecore', nodes, edges }, ecoreMetamodel());
}

class EcoreModel {
  readonly nodes: ModelNode[] = [];
  readonly edges: ModelEdge[] = [];
  private readonly ids = new Set<string>();

  constructor(private readonly schema: Schema) {
    const { metamodel, namespace } = schema;
    this.add('', 'EPackage', { name: metamodel.name, nsURI: namespace.uri, nsPrefix: namespace.prefix });
    for (const type of metamodel.types) if (!this.isBorrowed(type)) this.addClass(type);
  }

  private addClass(type: NodeType): void {
    this.add(type.name, 'EClass', { name: type.name, abstract: type.abstract || undefined });
    this.link('', 'eClassifiers', type.name);
    for (const supertype of type.supertypes) {
      if (!supertype.spec.universal) this.link(type.name, 'eSuperTypes', this.classId(supertype));
    }
    for (const feature of this.schema.features(type)) {
      if (feature.owner !== type) continue;
      if (isReference(feature)) this.addReference(feature);
      else this.addAttribute(feature);
      this.link(type.name, 'eStructuralFeatures', featureId(feature));
    }
  }

  private addReference(reference: Reference): void {
    const id = featureId(reference);
    this.add(id, 'EReference', { ...basics(reference), containment: reference.containment || undefined });
    this.link(id, 'eType', this.classId(reference.target));
    if (reference.opposite) this.link(id, 'eOpposite', featureId(reference.opposite));
  }

  private addAttribute(attribute: XmiAttribute): void {
    const { default: value, literals, spellings, dataType, kind } = attribute;
    const id = featureId(attribute);
    this.add(id, 'EAttribute', {
      ...basics(attribute),
      unique: attribute.upper > 1 ? false : undefined,
      defaultValueLiteral:
        value === undefined || typeof value === 'object' ? undefined : formatValue(attribute, value),
      iD: attribute.identifies || undefined,
    });
    if (!literals) return this.link(id, 'eType', this.borrow(dataType ?? DATA_TYPES[kind], 'EDataType'));

    let name = attribute.owner.name + attribute.name[0].toUpperCase() + attribute.name.slice(1);
    while (this.ids.has(name) || this.schema.metamodel.type(name)) name += '_';
    this.add(name, 'EEnum', { name });
    this.link('', 'eClassifiers', name);
    this.link(id, 'eType', name);
    literals.forEach((literal, value) => {
      const spelling = spellings?.[value] ?? literal;
      const label = /^[\p{L}_][\p{L}\d_]*$/u.test(literal) ? literal : `literal${value}`;
      this.add(`${name}/${value}`, 'EEnumLiteral', {
        name: label,
        value,
        literal: spelling === label ? undefined : spelling,
      });
      this.link(name, 'eLiterals', `${name}/${value}`);
    });
  }

  private isBorrowed(type: NodeType): boolean {
    return (
      type.spec.universal === true ||
      (!this.schema.isEcore && this.schema.namespaceOf(type).uri === ECORE_URI)
    );
  }

  private classId(type: NodeType): string {
    if (!this.isBorrowed(type)) return type.name;
    return this.borrow(type.spec.universal ? 'EObject' : this.schema.localName(type), 'EClass');
  }

  /** The id of the proxy for one of Ecore's own classifiers. */
  private borrow(name: string, type: string): string {
    const href = `${ECORE_URI}#//${name}`;
    if (!this.ids.has(href)) this.add(href, type, { [HREF]: href });
    return href;
  }

  private add(id: string, type: string, attrs: Record<string, Value | undefined>): void {
    const set = Object.entries(attrs).filter((entry): entry is [string, Value] => entry[1] !== undefined);
    this.ids.add(id);
    this.nodes.push({ id, type, attrs: Object.fromEntries(set) });
  }

  private link(source: string, type: string, target: string): void {
    this.edges.push({ type, source, target });
  }
}

function featureId({ owner, name }: Feature): string {
  return `${owner.name}/${name}`;
}

function basics({ name, lower, upper }: Feature): Record<string, Value | undefined> {
  return {
    name,
    lowerBound: lower || undefined,
    upperBound: upper === 1 ? undefined : upper === Infinity ? -1 : upper,
  };
}
