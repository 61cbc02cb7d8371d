import type { XmiAttributeSpec } from '../xmi/schema';

/** How the values of a data type are held, and what an attribute of it reads as where it is not set. */
export type DataType = Pick<XmiAttributeSpec, 'kind' | 'default' | 'dataType' | 'literals' | 'spellings'>;

/** Java's primitive types: the kind, Ecore's name for the type and for its boxed form, and the boxed class. */
const PRIMITIVES = [
  ['boolean', 'boolean', 'EBoolean', 'Boolean'],
  ['int', 'byte', 'EByte', 'Byte'],
  ['int', 'short', 'EShort', 'Short'],
  ['int', 'int', 'EInt', 'Integer'],
  ['int', 'long', 'ELong', 'Long'],
  ['float', 'float', 'EFloat', 'Float'],
  ['float', 'double', 'EDouble', 'Double'],
  ['string', 'char', 'EChar', 'Character'],
] as const;

const ZEROS = { boolean: false, int: 0, float: 0, string: '\0' };

/** Held as text. A decimal would lose digits as a number. */
const TEXTUAL = (
  'EString EDate EBigDecimal EByteArray EJavaObject EJavaClass EMap EEList EEnumerator EResource EResourceSet ' +
  'ETreeIterator EFeatureMap EFeatureMapEntry EDiagnosticChain EInvocationTargetException'
).split(' ');

/** One of Ecore's own data types, by its name. */
export function ecoreDataType(name: string): DataType | undefined {
  for (const [kind, , dataType, boxed] of PRIMITIVES) {
    if (name === dataType) return { kind, dataType, default: ZEROS[kind] };
    if (name === `E${boxed}Object`) return { kind, dataType: name };
  }
  if (name === 'EBigInteger') return { kind: 'int', dataType: name };
  return TEXTUAL.includes(name) ? { kind: 'string', dataType: name } : undefined;
}

/** A metamodel's own data type, by the Java class behind it. */
export function javaDataType(className: string): DataType {
  for (const [, primitive, dataType, boxed] of PRIMITIVES) {
    if (className === primitive) return ecoreDataType(dataType)!;
    if (className === `java.lang.${boxed}`) return ecoreDataType(`E${boxed}Object`)!;
  }
  return className === 'java.math.BigInteger' ? ecoreDataType('EBigInteger')! : { kind: 'string' };
}

/** A data type of another well-known package, such as XMLType's `Int` or UML's `Real`, by its name. */
export function foreignDataType(name: string): DataType {
  const like = name === 'Integer' ? 'EBigInteger' : name === 'Real' ? 'EDouble' : `E${name}`;
  return ecoreDataType(like.replace(/^EIntObject$/, 'EIntegerObject')) ?? { kind: 'string' };
}
