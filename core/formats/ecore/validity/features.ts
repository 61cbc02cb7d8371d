import { isEcoreUri } from '../metamodel';
import { ecoreDataType } from '../data-types';
import { parseValue } from '../../xmi/values';
import type { NodeId } from '../../../model/nodes';
import type { EcoreReading } from './reading';
import type { ValidityError } from '../../validity-error';

/** A rule, what breaking it means in words, and the other elements that are concerned. */
type BrokenRule = readonly [rule: string, words: string, ...others: NodeId[]];

/** Where the settings of a feature, an operation or a parameter do not fit together. */
export function* featureErrors(ecore: EcoreReading, node: NodeId): Generator<ValidityError> {
  const kind = ecore.reading.type(node);
  if (!['EAttribute', 'EReference', 'EOperation', 'EParameter'].includes(kind)) return;
  const broken = [
    ...typingRules(ecore, node),
    ...(kind === 'EAttribute' ? attributeRules(ecore, node) : []),
    ...(kind === 'EReference' ? referenceRules(ecore, node) : []),
  ];
  for (const [rule, words, ...others] of broken)
    yield { rule, message: `${ecore.names(node)} ${words}`, nodes: [node, ...others] };
}

function* typingRules(ecore: EcoreReading, element: NodeId): Generator<BrokenRule> {
  const [lower, upper] = ['lowerBound', 'upperBound'].map((bound) => Number(ecore.text(element, bound)));
  if (upper >= 0 && lower > upper)
    yield ['ConsistentBounds', `needs ${lower} values, but allows only ${upper}`];
  if (ecore.all(element, 'eType').length + ecore.all(element, 'eGenericType').length > 0) return;
  if (ecore.reading.type(element) !== 'EOperation') yield ['ValidType', 'has no type'];
  else if (upper !== 1) yield ['NoRepeatingVoid', 'has no type, so its upper bound has to be 1'];
}

function* attributeRules(ecore: EcoreReading, attribute: NodeId): Generator<BrokenRule> {
  const type = ecore.typeOf(attribute);
  if (type === undefined) return;
  const isKnown = ecore.reading.proxy(type) === undefined;
  if (isKnown && ecore.reading.type(type) === 'EClass') yield ['ValidType', 'has a class for its type', type];
  else if (isKnown && !ecore.is(type, 'serializable') && !ecore.is(attribute, 'transient'))
    yield ['ConsistentTransient', `is saved, but ${ecore.names(type)} is not serializable`, type];
  const literal = ecore.text(attribute, 'defaultValueLiteral');
  if (literal !== undefined && !isValueOf(ecore, type, literal))
    yield ['ValidDefaultValueLiteral', `has the default '${literal}', which is no value of its type`];
}

/** Any text passes for a type whose values are not known. */
function isValueOf(ecore: EcoreReading, type: NodeId, literal: string): boolean {
  const address = ecore.reading.proxy(type);
  if (address !== undefined) {
    const [uri, name = ''] = address.split('#//');
    const dataType = isEcoreUri(uri) ? ecoreDataType(name) : undefined;
    return dataType === undefined || parseValue(dataType, literal) !== undefined;
  }
  return (
    ecore.reading.type(type) !== 'EEnum' ||
    ecore
      .all(type, 'eLiterals')
      .some((it) => (ecore.text(it, 'literal') ?? ecore.text(it, 'name')) === literal)
  );
}

function* referenceRules(ecore: EcoreReading, reference: NodeId): Generator<BrokenRule> {
  const [type, opposite] = [ecore.typeOf(reference), ecore.known(reference, 'eOpposite')];
  const contains = ecore.is(reference, 'containment');
  if (ecore.isMany(reference) && !ecore.is(reference, 'unique') && (contains || opposite !== undefined))
    yield ['ConsistentUnique', 'is a containment or has an opposite, so it has to be unique'];
  if (opposite !== undefined) yield* oppositeRules(ecore, reference, opposite);
  if (type === undefined || ecore.reading.proxy(type) !== undefined) return;
  if (ecore.reading.type(type) !== 'EClass') {
    yield ['ValidType', 'has a data type for its type', type];
    return;
  }

  const keys = ecore.all(reference, 'eKeys');
  const features = contains || opposite !== undefined || keys.length > 0 ? ecore.features(type) : [];
  const lacks = (feature: NodeId): boolean =>
    ecore.reading.proxy(feature) === undefined && !features.includes(feature);
  const owner = `has the type ${ecore.names(type)}`;
  for (const key of keys.filter(lacks))
    yield ['ConsistentKeys', `${owner}, which lacks its key ${ecore.names(key)}`, key];
  if (opposite !== undefined && lacks(opposite))
    yield ['ConsistentOpposite', `${owner}, which lacks its opposite ${ecore.names(opposite)}`, opposite];
  for (const feature of contains ? features : []) {
    const container = Number(ecore.text(feature, 'lowerBound')) > 0 && ecore.known(feature, 'eOpposite');
    if (container && container !== reference && ecore.is(container, 'containment'))
      yield ['ConsistentContainer', `${owner}, which has to be in ${ecore.names(container)}`, feature];
  }
}

function* oppositeRules(ecore: EcoreReading, reference: NodeId, opposite: NodeId): Generator<BrokenRule> {
  const broken = (words: string): BrokenRule => [
    'ConsistentOpposite',
    `has the opposite ${ecore.names(opposite)}, ${words}`,
    opposite,
  ];
  const isContainer = ecore.is(opposite, 'containment');
  if (opposite === reference) yield broken('which is itself');
  else if (!ecore.all(opposite, 'eOpposite').includes(reference))
    yield broken('which does not lead back to it');
  if (isContainer && ecore.is(reference, 'containment')) yield broken('and both are containments');
  const isSaved = !ecore.is(opposite, 'transient') && ecore.is(opposite, 'resolveProxies');
  if (ecore.is(reference, 'transient') && isSaved && !isContainer)
    yield broken('which has to be transient too');
  if (isContainer && ecore.text(reference, 'upperBound') !== '1')
    yield ['SingleContainer', 'leads to the container, so it can have only one value', opposite];
}
