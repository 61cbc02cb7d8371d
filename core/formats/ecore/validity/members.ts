import type { NodeId } from '../../../model/nodes';
import type { EcoreReading } from './reading';
import { duplicates, type ValidityError } from '../../validity-error';

/** The lists whose members need different names, and whether EMF also objects to case and underscores. */
const NAME_SCOPES = [
  ['eClassifiers', 'UniqueClassifierNames', true],
  ['eLiterals', 'UniqueEnumeratorNames', true],
  ['eSubpackages', 'UniqueSubpackageNames', false],
  ['eParameters', 'UniqueParameterNames', false],
  ['eTypeParameters', 'UniqueTypeParameterNames', false],
] as const;

/** Where the members of a package, a class, an enum or an operation do not fit together. */
export function* memberErrors(ecore: EcoreReading, node: NodeId): Generator<ValidityError> {
  for (const [list, rule, isLoose] of NAME_SCOPES)
    yield* sameNames(ecore, ecore.all(node, list), rule, isLoose);
  const type = ecore.reading.type(node);
  if (type === 'EEnum') yield* enumErrors(ecore, node);
  else if (type === 'EClass') yield* classErrors(ecore, node);
  else if (type === 'EPackage' && ecore.reading.container(node) === undefined) {
    const packages = new Set([node]);
    for (const outer of packages) for (const inner of ecore.all(outer, 'eSubpackages')) packages.add(inner);
    for (const [uri, nodes] of duplicates(packages, (it) => ecore.text(it, 'nsURI')))
      yield { rule: 'UniqueNsURIs', message: `${ecore.names(...nodes)} have the same nsURI ${uri}`, nodes };
  } else if (type === 'EAnnotation') {
    for (const [key, nodes] of duplicates(ecore.all(node, 'details'), (it) => ecore.text(it, 'key'))) {
      const message = `${ecore.names(node)} has the key ${key} twice`;
      yield { rule: 'MapEntryUnique', message, nodes, key: `${node} ${key}` };
    }
  }
}

function* sameNames(
  ecore: EcoreReading,
  members: NodeId[],
  rule: string,
  isLoose: boolean,
): Generator<ValidityError> {
  const nameOf = (node: NodeId): string | undefined => ecore.text(node, 'name');
  const folded = (node: NodeId): string | undefined => nameOf(node)?.replaceAll('_', '').toUpperCase();
  for (const [, nodes] of duplicates(members, isLoose ? folded : nameOf)) {
    const but = new Set(nodes.map(nameOf)).size > 1 ? ', but for case and underscores' : '';
    yield { rule, message: `${ecore.names(...nodes)} have the same name${but}`, nodes };
  }
}

function* enumErrors(ecore: EcoreReading, type: NodeId): Generator<ValidityError> {
  const literals = ecore.all(type, 'eLiterals');
  // EMF lets this pass, but finds only the first literal by its value. In an enum that does not number its
  // literals, further ones are no new error, hence the key.
  for (const [value, nodes] of duplicates(literals, (it) => ecore.text(it, 'value'))) {
    const message = `${ecore.names(...nodes)} have the same value ${value}`;
    yield { rule: 'UniqueEnumeratorValues', message, nodes, key: `${type} ${value}` };
  }
  for (const [text, nodes] of duplicates(
    literals,
    (it) => ecore.text(it, 'literal') ?? ecore.text(it, 'name'),
  ))
    yield {
      rule: 'UniqueEnumeratorLiterals',
      message: `${ecore.names(...nodes)} are both written '${text}'`,
      nodes,
    };
}

function* classErrors(ecore: EcoreReading, type: NodeId): Generator<ValidityError> {
  const error = (rule: string, words: string, nodes = [type]): ValidityError => ({
    rule,
    message: `${ecore.names(type)} ${words}`,
    nodes,
  });
  if (ecore.ancestors(type).has(type)) {
    const cycle = [...ecore.ancestors(type)].filter((it) => it !== type && ecore.ancestors(it).has(type));
    const through = cycle.length > 0 ? `, through ${ecore.names(...cycle)}` : '';
    yield error('NoCircularSuperTypes', `inherits from itself${through}`, [type, ...cycle]);
  }
  if (ecore.is(type, 'interface') && !ecore.is(type, 'abstract'))
    yield error('InterfaceIsAbstract', 'is an interface, but is not abstract');

  const features = ecore.features(type);
  yield* sameNames(ecore, features, 'UniqueFeatureNames', true);
  const ids = features.filter((it) => ecore.is(it, 'iD'));
  if (ids.length > 1) yield error('AtMostOneID', `has several IDs: ${ecore.names(...ids)}`, ids);
  const names = features.map((it) => ecore.text(it, 'name'));
  const isMapEntry = /^java\.util\.Map[$.]Entry$/.test(ecore.text(type, 'instanceClassName') ?? '');
  if (isMapEntry && !(names.includes('key') && names.includes('value')))
    yield error('WellFormedMapEntryClass', 'is a map entry, but lacks the feature key or value');

  const operations = ecore.all(type, 'eOperations');
  const signatureOf = (operation: NodeId): string =>
    `${ecore.text(operation, 'name')}(${ecore
      .all(operation, 'eParameters')
      .map((it) => ecore.typeOf(it))
      .join()})`;
  for (const [, nodes] of duplicates(operations, signatureOf)) {
    const words = `declares the operation ${ecore.text(nodes[0], 'name')} twice with the same parameter types`;
    yield error('UniqueOperationSignatures', words, nodes);
  }
  for (const feature of operations.length > 0 ? ecore.all(type, 'eStructuralFeatures') : []) {
    const accessors = accessorsOf(ecore, feature);
    for (const operation of operations.filter((it) => accessors.includes(signatureOf(it)))) {
      const words = `declares ${ecore.text(operation, 'name')}, which is an accessor of its feature ${ecore.text(feature, 'name')}`;
      yield error('DisjointFeatureAndOperationSignatures', words, [operation, feature]);
    }
  }
}

/** The signatures of the methods that EMF generates for a feature, unless an annotation says otherwise. */
function accessorsOf(ecore: EcoreReading, feature: NodeId): string[] {
  const details = ecore.all(feature, 'eAnnotations').flatMap((it) => ecore.all(it, 'details'));
  const isSuppressed = (kind: string): boolean =>
    details.some(
      (it) => ecore.text(it, 'key') === `suppressed${kind}Visibility` && ecore.text(it, 'value') === 'true',
    );
  const name = (ecore.text(feature, 'name') ?? '').replace(/^./, (first) => first.toUpperCase());
  const [type, isMany] = [ecore.typeOf(feature), ecore.isMany(feature)];
  const isFlag =
    !isMany && type !== undefined && /\/(EBoolean|Boolean)$/.test(ecore.reading.proxy(type) ?? '');
  const [isChangeable, isUnsettable] = ['changeable', 'unsettable'].map((flag) => ecore.is(feature, flag));
  const accessors: [kind: string, exists: boolean, signature: string][] = [
    ['Get', true, `${isFlag ? 'is' : 'get'}${name}()`],
    ['Set', isChangeable && !isMany, `set${name}(${type})`],
    ['IsSet', isUnsettable, `isSet${name}()`],
    ['Unset', isUnsettable && isChangeable, `unset${name}()`],
  ];
  return accessors.flatMap(([kind, exists, signature]) => (exists && !isSuppressed(kind) ? signature : []));
}
