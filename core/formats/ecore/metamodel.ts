import { contents, flag, many, text } from '../../model/feature-specs';
import { Metamodel } from '../../model/metamodel';
import { HREF, rootType } from '../model-files/format-attributes';
import {
  ECORE_URI,
  type XmiAttributeSpec,
  type XmiMetamodelSpec,
  type XmiReferenceSpec,
  type XmiTypeSpec,
} from '../xmi/schema';

export const ECORE_NAMESPACE = { uri: ECORE_URI, prefix: 'ecore' };

/** Whether a URI means Ecore itself: by its namespace, or as the file in EMF's plug-in. */
export function isEcoreUri(uri: string): boolean {
  return uri === ECORE_URI || uri.endsWith('org.eclipse.emf.ecore/model/Ecore.ecore');
}

type FeatureSpec = XmiAttributeSpec | XmiReferenceSpec;

const count = (name: string, usually: number): FeatureSpec => ({
  name,
  kind: 'int',
  dataType: 'EInt',
  default: usually,
});
const one = (name: string, target: string): XmiReferenceSpec => ({ name, target });
const part = (name: string, target: string): FeatureSpec => ({ name, target, containment: true });
const parts = (name: string, to: string, opposite?: string): FeatureSpec => ({
  ...contents(name, to),
  opposite,
});

/** A type from its features in their order. */
export function typeWith(head: XmiTypeSpec, features: readonly FeatureSpec[]): XmiTypeSpec {
  return {
    ...head,
    order: features.map(({ name }) => name),
    attributes: features.filter((feature) => 'kind' in feature),
    references: features.filter((feature) => 'target' in feature),
  };
}

/** The classes of Ecore below `EObject`, with the features that files hold and those that lead to containers. */
export function ecoreTypes(): XmiTypeSpec[] {
  const type = (name: string, supertype: string, ...features: FeatureSpec[]): XmiTypeSpec =>
    typeWith({ name, supertypes: [supertype], namespace: ECORE_NAMESPACE }, features);
  const abstract = (spec: XmiTypeSpec): XmiTypeSpec => ({ ...spec, abstract: true });
  const typeParameters = parts('eTypeParameters', 'ETypeParameter');
  return [
    abstract(type('EModelElement', 'EObject', parts('eAnnotations', 'EAnnotation', 'eModelElement'))),
    type(
      'EAnnotation',
      'EModelElement',
      text('source'),
      parts('details', 'EStringToStringMapEntry'),
      one('eModelElement', 'EModelElement'),
      parts('contents', 'EObject'),
      many('references', 'EObject'),
    ),
    type('EStringToStringMapEntry', 'EObject', text('key'), text('value')),
    abstract(type('ENamedElement', 'EModelElement', text('name'))),
    type(
      'EPackage',
      'ENamedElement',
      text('nsURI'),
      text('nsPrefix'),
      parts('eClassifiers', 'EClassifier', 'ePackage'),
      parts('eSubpackages', 'EPackage', 'eSuperPackage'),
      one('eSuperPackage', 'EPackage'),
    ),
    abstract(
      type(
        'EClassifier',
        'ENamedElement',
        text('instanceClassName'),
        text('instanceTypeName'),
        one('ePackage', 'EPackage'),
        typeParameters,
      ),
    ),
    type(
      'EClass',
      'EClassifier',
      flag('abstract'),
      flag('interface'),
      many('eSuperTypes', 'EClass'),
      parts('eOperations', 'EOperation', 'eContainingClass'),
      parts('eStructuralFeatures', 'EStructuralFeature', 'eContainingClass'),
      parts('eGenericSuperTypes', 'EGenericType'),
    ),
    type('EDataType', 'EClassifier', flag('serializable', true)),
    type('EEnum', 'EDataType', parts('eLiterals', 'EEnumLiteral', 'eEnum')),
    type('EEnumLiteral', 'ENamedElement', count('value', 0), text('literal'), one('eEnum', 'EEnum')),
    abstract(
      type(
        'ETypedElement',
        'ENamedElement',
        flag('ordered', true),
        flag('unique', true),
        count('lowerBound', 0),
        count('upperBound', 1),
        one('eType', 'EClassifier'),
        part('eGenericType', 'EGenericType'),
      ),
    ),
    abstract(
      type(
        'EStructuralFeature',
        'ETypedElement',
        flag('changeable', true),
        flag('volatile'),
        flag('transient'),
        text('defaultValueLiteral'),
        flag('unsettable'),
        flag('derived'),
        one('eContainingClass', 'EClass'),
      ),
    ),
    type('EAttribute', 'EStructuralFeature', flag('iD')),
    type(
      'EReference',
      'EStructuralFeature',
      flag('containment'),
      flag('resolveProxies', true),
      one('eOpposite', 'EReference'),
      many('eKeys', 'EAttribute'),
    ),
    type(
      'EOperation',
      'ETypedElement',
      one('eContainingClass', 'EClass'),
      typeParameters,
      parts('eParameters', 'EParameter', 'eOperation'),
      many('eExceptions', 'EClassifier'),
      parts('eGenericExceptions', 'EGenericType'),
    ),
    type('EParameter', 'ETypedElement', one('eOperation', 'EOperation')),
    type(
      'EGenericType',
      'EObject',
      part('eUpperBound', 'EGenericType'),
      parts('eTypeArguments', 'EGenericType'),
      part('eLowerBound', 'EGenericType'),
      one('eTypeParameter', 'ETypeParameter'),
      one('eClassifier', 'EClassifier'),
    ),
    type('ETypeParameter', 'ENamedElement', parts('eBounds', 'EGenericType')),
  ];
}

/** The metamodel of `.ecore` files. */
export const ECORE_SPEC: XmiMetamodelSpec = {
  name: 'Ecore',
  namespace: ECORE_NAMESPACE,
  proxyAttribute: HREF,
  types: [rootType('EObject'), ...ecoreTypes()],
};

export function ecoreMetamodel(): Metamodel {
  return new Metamodel(ECORE_SPEC);
}
