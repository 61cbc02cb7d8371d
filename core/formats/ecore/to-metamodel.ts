import { InputError } from '../../errors';
import { Metamodel } from '../../model/metamodel';
import { HREF, rootType } from '../model-files/format-attributes';
import { quoted } from '../text/lines';
import type {
  Namespace,
  XmiAttributeSpec,
  XmiMetamodelSpec,
  XmiReferenceSpec,
  XmiTypeSpec,
} from '../xmi/schema';
import { parseValue } from '../xmi/values';
import { ECORE_NAMESPACE, ecoreTypes, isEcoreUri, typeWith } from './metamodel';
import { ecoreDataType, foreignDataType, javaDataType, type DataType } from './data-types';
import { loadPackages, type EcoreElement, type Loader } from './load';

/** What XML takes as the name of an element or attribute. */
const NAME = /^[\p{L}_][\p{L}\p{N}\p{M}_.-]*$/u;

/**
 * Reads the metamodel that one or more `.ecore` files define, with those that they build on.
 * @param load Gives the bytes of a file, if there is one. Other paths are formed from those in `files`.
 */
export function readMetamodel(files: string | readonly string[], load: Loader): Metamodel {
  return new Metamodel(new Conversion(loadPackages([files].flat(), load)).spec());
}

interface PackagePath {
  readonly namespace: Namespace;
  /** The names of the packages around a class, from the outside in. */
  readonly path: readonly string[];
}

class Conversion {
  private readonly packageOf = new Map<EcoreElement, PackagePath>();
  private readonly names = new Map<EcoreElement, string>();
  private readonly ecore = ecoreTypes();
  /** The names that Ecore's own classes have in this metamodel. */
  private readonly ecoreNames = new Map<string, string>();
  private usesEcore = false;

  constructor(private readonly packages: readonly EcoreElement[]) {
    const pending = packages.map((element) => ({ element, path: [element.name] })).reverse();
    for (let next; (next = pending.pop());) {
      const { element, path } = next;
      const owner = { namespace: namespaceOf(element), path };
      for (const classifier of element.all('eClassifiers')) {
        if (classifier.kind === 'EClass' && classifier.href === undefined)
          this.packageOf.set(classifier, owner);
      }
      for (const inner of element.all('eSubpackages').toReversed())
        pending.push({ element: inner, path: [...path.slice(-8), inner.name] });
    }
    this.chooseNames();
  }

  spec(): XmiMetamodelSpec {
    const [main] = this.packages;
    const own = [...this.packageOf.keys()].map((element) => this.type(element));
    const root = {
      ...rootType(this.ecoreNames.get('EObject')!),
      localName: 'EObject',
      namespace: ECORE_NAMESPACE,
    };
    const borrowed = this.usesEcore ? this.ecore.map((type) => this.renamed(type)) : [];
    return {
      name: main.name,
      namespace: namespaceOf(main),
      proxyAttribute: HREF,
      types: [...own, ...borrowed, root],
    };
  }

  /** Of the classes with one name, the first keeps it. The others have their package's before it: `sub_Node`. */
  private chooseNames(): void {
    const taken = new Set<string>();
    const written = new Set([...this.packageOf.keys()].map(({ name }) => name));
    const choose = (name: string, path: readonly string[]): string => {
      let chosen = name;
      for (let i = path.length - 1; taken.has(chosen) || (chosen !== name && written.has(chosen)); i--) {
        chosen = `${path[i]?.replace(/[^\p{L}\d_]/gu, '_') ?? ''}_${chosen}`;
      }
      taken.add(chosen);
      return chosen;
    };
    const seen = new Map<PackagePath, Set<string>>();
    for (const [element, owner] of this.packageOf) {
      if (!seen.has(owner)) seen.set(owner, new Set());
      requireName(element, seen.get(owner)!, `The package ${owner.path.at(-1)}`);
      this.names.set(element, choose(element.name, owner.path));
    }
    for (const name of ['EObject', ...this.ecore.map((type) => type.name)])
      this.ecoreNames.set(name, choose(name, ['ecore']));
  }

  private renamed(type: XmiTypeSpec): XmiTypeSpec {
    const rename = (name: string): string => this.ecoreNames.get(name)!;
    return {
      ...type,
      name: rename(type.name),
      localName: type.name,
      supertypes: type.supertypes?.map(rename),
      references: type.references?.map((reference) => ({ ...reference, target: rename(reference.target) })),
    };
  }

  private type(element: EcoreElement): XmiTypeSpec {
    const generic = element.all('eGenericSuperTypes').flatMap((type) => type.all('eClassifier'));
    const supertypes = [...new Set([...element.all('eSuperTypes'), ...generic])].map((supertype) => {
      const name = this.className(supertype);
      if (name !== undefined) return name;
      throw new InputError(
        `The supertype ${quoted(supertype.href ?? supertype.name)} of ${element.name} cannot be found.`,
        {
          place: element.place,
          hint: 'Put its .ecore file where the reference points, or beside this one. Nothing is downloaded.',
        },
      );
    });
    const seen = new Set<string>();
    const features = element
      .all('eStructuralFeatures')
      .filter(isStored)
      .map((feature) => {
        requireName(feature, seen, `The class ${element.name}`);
        return feature.kind === 'EAttribute' ? attributeSpec(feature) : this.reference(feature);
      });
    const head = {
      name: this.names.get(element)!,
      localName: element.name,
      namespace: this.packageOf.get(element)!.namespace,
      abstract: element.value('abstract') === true || element.value('interface') === true,
      supertypes: supertypes.length > 0 ? supertypes : [this.ecoreNames.get('EObject')!],
      place: element.place,
    };
    return typeWith(head, features);
  }

  /** A reference to a class that is not found can lead to anything. */
  private reference(feature: EcoreElement): XmiReferenceSpec {
    const type = typeOf(feature);
    const target = type && this.className(type);
    const opposite = feature.one('eOpposite');
    const paired = target !== undefined && opposite?.one('eOpposite') === feature && isStored(opposite);
    return {
      ...featureSpec(feature),
      target: target ?? this.ecoreNames.get('EObject')!,
      containment: feature.value('containment') === true,
      opposite: paired ? opposite.name : undefined,
      transient: feature.value('transient') === true,
    };
  }

  private className(element: EcoreElement): string | undefined {
    if (!isFromEcore(element)) return this.names.get(element);
    this.usesEcore ||= element.name !== 'EObject';
    return this.ecoreNames.get(element.name);
  }
}

function namespaceOf(element: EcoreElement): Namespace {
  const { name } = element;
  return { uri: element.text('nsURI') || `urn:mvtgg:${name}`, prefix: element.text('nsPrefix') || name };
}

function requireName({ name, kind, place }: EcoreElement, seen: Set<string>, owner: string): void {
  if (seen.has(name)) throw new InputError(`${owner} declares ${quoted(name)} twice.`, { place });
  seen.add(name);
  if (NAME.test(name) && name !== '__proto__') return;
  throw new InputError(
    `${owner} has an ${kind} ${name === '' ? 'without a name' : `named ${quoted(name)}`}.`,
    {
      place,
      hint: 'A name starts with a letter, and goes on with letters, digits and underscores.',
    },
  );
}

/** A feature that Java code computes is not stored in files. */
function isStored(feature: EcoreElement): boolean {
  const computed = feature.value('derived') === true || feature.value('volatile') === true;
  return feature.href === undefined && !(computed && feature.value('transient') === true);
}

function isFromEcore({ href }: EcoreElement): boolean {
  return href !== undefined && isEcoreUri(href.split('#')[0]);
}

/** A type parameter counts as its bound. */
function typeOf(feature: EcoreElement): EcoreElement | undefined {
  const generic = feature.one('eGenericType');
  return (
    feature.one('eType') ?? (generic?.one('eTypeParameter')?.one('eBounds') ?? generic)?.one('eClassifier')
  );
}

function featureSpec(
  feature: EcoreElement,
): Pick<XmiAttributeSpec, 'name' | 'lower' | 'upper' | 'unsettable' | 'place'> {
  const upper = Number(feature.value('upperBound'));
  const isMany = upper === -1 || upper > 1;
  // No file has a value for a transient feature, so none can be demanded.
  const lower = feature.value('transient') === true ? 0 : Number(feature.value('lowerBound'));
  return {
    name: feature.name,
    lower,
    // -2 stands for an unspecified bound, and such a feature has one value.
    upper: upper === -1 ? Infinity : Math.max(1, upper),
    ...(isMany && feature.value('unsettable') === true && { unsettable: true }),
    place: feature.place,
  };
}

function attributeSpec(feature: EcoreElement): XmiAttributeSpec {
  const spec = { ...featureSpec(feature), ...dataTypeOf(typeOf(feature)) };
  if (spec.upper! > 1) return { ...spec, default: undefined };
  const literal = feature.text('defaultValueLiteral');
  const value = (literal === undefined ? undefined : parseValue(spec, literal)) ?? spec.default;
  // EMF leaves out a value that equals the default, so a required attribute with one is never missing.
  return {
    ...spec,
    default: value,
    lower: value === undefined ? spec.lower : 0,
    identifies: feature.value('iD') === true,
  };
}

function dataTypeOf(type: EcoreElement | undefined): DataType {
  if (!type) return { kind: 'string' };
  if (type.href !== undefined)
    return (isFromEcore(type) ? ecoreDataType(type.name) : undefined) ?? foreignDataType(type.name);
  if (type.kind !== 'EEnum')
    return javaDataType(type.text('instanceClassName') ?? type.text('instanceTypeName') ?? '');
  const literals = type.all('eLiterals').map(({ name }) => name);
  const spellings = type.all('eLiterals').map((literal) => literal.text('literal') ?? literal.name);
  return { kind: 'string', literals, spellings, default: literals[0] };
}
