import { contents, text } from '../../model/feature-specs';
import type { Side } from '../../grammar/grammar';
import { Metamodel, type Attribute, type NodeType, type Reference } from '../../model/metamodel';
import type { XmiAttribute, XmiAttributeSpec, XmiReferenceSpec, XmiTypeSpec } from '../../formats/xmi/schema';

/** The namespace of an export is this and the grammar's name. */
export const EXPORT_URI = 'urn:mvtgg:history:1:';
export const EXPORT_PREFIX = 'mv';

/** The features that every adapted type may have, whatever its metamodel says. */
const RESERVED = ['cv', 'dv', 'ucv', 'udv', 'origin', 'values'];

const count = (name: string): XmiAttributeSpec => ({ name, kind: 'int' });
const end = (name: string, target: string): XmiReferenceSpec => ({ name, target, lower: 1 });
const versions = (name: string): XmiReferenceSpec => ({ name, target: 'Version', upper: Infinity });

/** The sort key of an edge within its list. */
export const POSITION: XmiAttributeSpec = { name: 'position', kind: 'float' };

/** What one side's types and features are called in the adapted type graph. */
export class AdaptedSide {
  private readonly prefix: string;
  private readonly attributes: readonly Attribute[];
  private readonly classes = new Map<NodeType | Reference | Attribute, string>();
  private readonly features = new Map<string, string>();

  constructor(
    readonly side: Side,
    readonly metamodel: Metamodel,
  ) {
    this.prefix = side === 'source' ? 'Source' : 'Target';
    this.attributes = metamodel.attributes.filter(({ fingerprint }) => !fingerprint);
    const className = namer([]);
    for (const type of metamodel.types) this.classes.set(type, className(`${this.prefix}_${type.name}`));
    for (const feature of [...this.references(), ...this.attributes])
      this.classes.set(feature, className(`${this.classOf(feature.owner)}_${feature.name}`));
    const featureName = namer(RESERVED);
    for (const name of new Set(this.attributes.map((attribute) => attribute.name)))
      this.features.set(name, featureName(name));
  }

  /** The class of a type's nodes, of a reference's edges, or of the values of an attribute that changes. */
  classOf(item: NodeType | Reference | Attribute): string {
    return this.classes.get(item)!;
  }

  /** An attribute as its adapted class has it: without a default, so that "not set" is a state of its own. */
  attribute({ name, kind, upper, dataType }: XmiAttribute): XmiAttributeSpec {
    const isCharacter = dataType === 'EChar' || dataType === 'ECharacterObject';
    return {
      name: this.features.get(name)!,
      kind,
      upper: upper > 1 ? Infinity : 1,
      dataType: isCharacter ? 'ECharacterObject' : undefined,
    };
  }

  /** The references that have edges. */
  references(): Reference[] {
    return this.metamodel.references.filter(({ mirrored }) => !mirrored);
  }

  types(isInput: boolean): XmiTypeSpec[] {
    const { metamodel, prefix } = this;
    const [element, node, edge] = [`${prefix}Element`, `${prefix}Node`, `${prefix}Edge`];
    const nodeClass = (type: NodeType): string => (type.spec.universal ? node : this.classOf(type));
    return [
      {
        name: element,
        abstract: true,
        supertypes: ['Element'],
        references: isInput ? [versions('ucv'), versions('udv')] : [],
      },
      { name: node, abstract: true, supertypes: [element], attributes: [text('origin')] },
      { name: edge, abstract: true, supertypes: [element], attributes: [POSITION] },
      ...metamodel.types.map((type) => ({
        name: this.classOf(type),
        // A stand-in for an outside element can be of an abstract type.
        abstract: type.abstract && metamodel.spec.proxyAttribute === undefined,
        supertypes: type.supertypes.length > 0 ? type.supertypes.map((it) => this.classOf(it)) : [node],
        attributes: this.attributes.filter(({ owner }) => owner === type).map((it) => this.attribute(it)),
      })),
      ...this.references().map((reference) => ({
        name: this.classOf(reference),
        supertypes: [edge],
        references: [end('source', nodeClass(reference.owner)), end('target', nodeClass(reference.target))],
      })),
      ...this.attributes.map((attribute) => ({
        name: this.classOf(attribute),
        supertypes: ['Value'],
        attributes: [{ ...this.attribute(attribute), name: 'value' }],
      })),
    ];
  }
}

/** The paper's adapted type graph for a triple of metamodels. See docs/export.md. */
export function adaptedTypeGraph(name: string, sides: readonly AdaptedSide[], input: Side): Metamodel {
  const types: XmiTypeSpec[] = [
    {
      name: 'History',
      attributes: ['name', 'grammar', 'direction', 'options'].map(text),
      references: [
        { name: 'head', target: 'Version' },
        contents('files', 'File'),
        contents('versions', 'Version'),
        contents('problems', 'Problem'),
        contents('source', 'SourceElement'),
        contents('correspondences', 'Correspondence'),
        contents('target', 'TargetElement'),
      ],
    },
    { name: 'File', attributes: [text('path'), text('text')] },
    {
      name: 'Version',
      attributes: [...['name', 'kind', 'subject', 'author'].map(text), count('date')],
      references: [versions('suc'), { name: 'firstParent', target: 'Version' }, contents('refs', 'Ref')],
    },
    { name: 'Ref', attributes: [text('name'), text('kind'), { name: 'current', kind: 'boolean' }] },
    { name: 'Versioned', abstract: true, references: [versions('cv'), versions('dv')] },
    {
      name: 'Problem',
      supertypes: ['Versioned'],
      attributes: [
        ...['severity', 'code', 'message', 'hint', 'file'].map(text),
        ...['line', 'column'].map(count),
      ],
    },
    { name: 'Element', abstract: true, supertypes: ['Versioned'], references: [contents('values', 'Value')] },
    { name: 'Value', abstract: true, supertypes: ['Versioned'] },
    { name: 'Position', supertypes: ['Value'], attributes: [{ ...POSITION, name: 'value' }] },
    {
      name: 'Correspondence',
      supertypes: ['Versioned'],
      references: [end('source', 'SourceNode'), end('target', 'TargetNode')],
    },
    ...sides.flatMap((side) => side.types(side.side === input)),
  ];
  const namespace = { uri: EXPORT_URI + encodeURIComponent(name), prefix: EXPORT_PREFIX };
  const spec = { name: 'history', namespace, types };
  return new Metamodel(spec);
}

/** Gives names that Java, and so EMF, accepts, each of them once. */
function namer(reserved: readonly string[]): (wanted: string) => string {
  const taken = new Set(reserved);
  return (wanted) => {
    let name = wanted.replace(/[^\p{L}\d_]/gu, '_');
    while (taken.has(name)) name += '_';
    taken.add(name);
    return name;
  };
}
