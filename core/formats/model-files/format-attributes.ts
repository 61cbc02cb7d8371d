import type { AttributeSpec, TypeSpec } from '../../model/metamodel';
import type { Scalar, Value } from '../../versions/values';

// The attributes that keep what a file says beyond its model. No feature of a metamodel has such a name.

/** The element's `xmi:id`. */
export const XMI_ID = 'xmi:id';
/** Set on a proxy: the address of what it stands for, as written. */
export const HREF = 'xmi:href';
/** Set on a proxy whose type the metamodel lacks: that type's prefix, name and namespace. */
export const FOREIGN_TYPE = 'xmi:type';
/** Set on the roots of a model that spans several files. */
export const FILE = 'xmi:file';
/** A root's index, in a file that has several. */
export const ROOT_INDEX = 'xmi:root';
/** Set on the first root. */
export const SCHEMA_LOCATION = 'xmi:schemaLocation';
/**
 * The features that are set and hold nothing: an explicit null, or an unsettable list of references that is empty.
 * A null in a list of values is the attribute's name and its index there.
 */
export const NIL = 'xmi:nil';
/**
 * The edges of a many-to-many pair of references keep the order of one end. This lists the ids at the other
 * end, where they are not in the order of the file.
 */
export const ORDER = 'xmi:order';
/**
 * A list of references can name a target several times, and a model has one edge for that. This has the further
 * mentions, each as the reference's name, the index in the list, and the target's id or address.
 */
export const REPEATS = 'xmi:repeats';

type Attrs = Readonly<Record<string, Value>>;

export function isNil(attrs: Attrs, feature: string): boolean {
  return (attrs[NIL] as readonly string[] | undefined)?.includes(feature) ?? false;
}

/** A list of values as a file has it. */
export function withNulls(attrs: Attrs, attribute: string): readonly (Scalar | null)[] {
  const values = (Object.hasOwn(attrs, attribute) ? attrs[attribute] : []) as readonly Scalar[];
  if (attrs[NIL] === undefined) return values;
  const items: (Scalar | null)[] = [];
  let next = 0;
  for (const index of entriesFor(attrs[NIL], attribute)
    .map(Number)
    .sort((a, b) => a - b)) {
    while (items.length < index && next < values.length) items.push(values[next++]);
    items.push(null);
  }
  return items.concat(values.slice(next));
}

/** The ids that `ORDER` lists for a reference. */
export function orderOf(attrs: Attrs, reference: string): string[] {
  return entriesFor(attrs[ORDER] ?? [], reference);
}

function entriesFor(entries: Value, feature: string): string[] {
  return (entries as readonly string[]).flatMap((entry) =>
    entry.startsWith(`${feature} `) ? entry.slice(feature.length + 1) : [],
  );
}

export function isTechnicalName(name: string): boolean {
  return name.startsWith('xmi:');
}

/** The supertype of all types of a metamodel that is read from Ecore. */
export function rootType(name: string): TypeSpec {
  const attributes: AttributeSpec[] = [
    ...[XMI_ID, HREF, FILE, SCHEMA_LOCATION].map((name) => ({ name, kind: 'string' as const })),
    ...[FOREIGN_TYPE, NIL, ORDER, REPEATS].map((name) => ({
      name,
      kind: 'string' as const,
      upper: Infinity,
    })),
    { name: ROOT_INDEX, kind: 'int' },
  ];
  return {
    name,
    abstract: true,
    universal: true,
    attributes: attributes.map((attribute) => ({ ...attribute, technical: true })),
  };
}
