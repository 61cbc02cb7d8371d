import { describe, expect, it } from 'vitest';
import { readMetamodel } from '../../../core/formats/ecore/to-metamodel';
import { writeEcore } from '../../../core/formats/ecore/from-metamodel';
import { classDiagramMetamodel } from '../../../core/formats/java/metamodels';
import { Metamodel } from '../../../core/model/metamodel';
import { eAttribute, eClass, ECORE, ePackage, eReference, loader, shopMetamodel } from './fixtures';

const of = (files: Record<string, string>) => readMetamodel(Object.keys(files)[0], loader(files));
const single = (...content: string[]) => of({ 'p.ecore': ePackage('p', ...content) });

it('has inheritance, kinds, defaults and opposites', () => {
  const metamodel = shopMetamodel();
  const voucher = metamodel.type('Voucher')!;
  expect(['Named', 'Priced', 'EObject'].every((name) => voucher.isA(metamodel.type(name)!))).toBe(true);
  expect(Object.fromEntries(voucher.attributes)).toMatchObject({
    name: { kind: 'string', default: undefined },
    price: { kind: 'float', default: 1.5 },
    count: { kind: 'int', default: 0 },
    size: { literals: ['small', 'large'], default: 'small' },
    weights: { kind: 'int', upper: Infinity, default: undefined },
  });
  expect(voucher.references.get('shop')).toMatchObject({
    mirrored: true,
    opposite: { name: 'items', containment: true },
  });
});

it('knows a data type by its Java class', () => {
  const metamodel = single(
    '<eClassifiers xsi:type="ecore:EDataType" name="Count" instanceClassName="java.lang.Integer"/>',
    '<eClassifiers xsi:type="ecore:EDataType" name="Colour" instanceClassName="java.awt.Color"/>',
    eClass('A', eAttribute('count', '#//Count'), eAttribute('colour', '#//Colour')),
  );
  expect(metamodel.attributes.filter(({ technical }) => !technical).map(({ kind }) => kind)).toEqual([
    'int',
    'string',
  ]);
});

it('erases generics, and leaves out what only code computes', () => {
  const metamodel = single(
    eClass('Base'),
    eClass(
      'Box',
      '<eTypeParameters name="T"><eBounds eClassifier="#//Base"/></eTypeParameters>',
      '<eStructuralFeatures xsi:type="ecore:EReference" name="it"><eGenericType eTypeParameter="#//Box/T"/></eStructuralFeatures>',
      eAttribute('size', 'EInt', 'derived="true" volatile="true" transient="true"'),
    ),
    eClass(
      'Crate',
      '<eGenericSuperTypes eClassifier="#//Box"><eTypeArguments eClassifier="#//Base"/></eGenericSuperTypes>',
    ),
  );
  const crate = metamodel.type('Crate')!;
  expect([crate.references.get('it')!.target.name, crate.attributes.has('size')]).toEqual(['Base', false]);
});

describe('builds on', () => {
  const base = ePackage('base', eClass('Base', eAttribute('name')));

  it.each([
    ['../base/base.ecore', 'base/base.ecore'],
    ['platform:/resource/base/model/base.ecore', 'base/model/base.ecore'],
  ])('%s', (uri, path) => {
    const metamodel = of({
      'p/p.ecore': ePackage('p', eClass('A', `eSuperTypes="${uri}#//Base"`)),
      [path]: base,
    });
    expect(metamodel.type('A')!.attributes.has('name')).toBe(true);
  });

  it('a namespace, if the file beside it declares that', () => {
    const uri = 'http://example.org/base';
    const metamodel = of({
      'p.ecore': ePackage('p', eClass('A', `eSuperTypes="${uri}#//Base"`)),
      'base.ecore': base.replace('urn:base', uri),
    });
    expect(metamodel.type('A')!.attributes.has('name')).toBe(true);
  });

  it('Ecore itself', () => {
    const metamodel = single(eClass('A', `eSuperTypes="${ECORE}#//ENamedElement"`));
    expect(metamodel.type('A')!.references.has('eAnnotations')).toBe(true);
  });

  it('nothing that it only refers to', () => {
    const metamodel = single(eClass('A', eReference('r', 'ecore:EClass http://example.org/far#//B')));
    expect(metamodel.type('A')!.references.get('r')!.target.name).toBe('EObject');
  });
});

it.each([
  [eClass('A', 'eSuperTypes="http://example.org/far#//B"'), 'cannot be found', 2],
  [eClass('A', 'eSuperTypes="#//A"'), 'inherit from itself', 2],
  [eClass('A', eAttribute('x'), eAttribute('x')), "declares 'x' twice", 4],
  [eClass('A', eReference('r', 'Gone')), "refers to '//Gone'", 3],
  [eClass('A B'), "named 'A B'", 2],
])('refuses %s', (content, message, line) => {
  expect(() => single(content)).toThrow(
    expect.objectContaining({
      message: expect.stringContaining(message),
      place: expect.objectContaining({ file: 'p.ecore', line }),
    }),
  );
});

it('writes a built-in metamodel as Ecore', () => {
  const shape = ({ attributes, references }: Metamodel) => [
    attributes
      .filter((it) => !it.technical)
      .map((it) => [it.owner.name, it.name, it.kind, it.literals, it.default]),
    references.map((it) => [it.owner.name, it.name, it.target.name, it.containment, it.lower, it.upper]),
  ];
  const original = new Metamodel(classDiagramMetamodel);
  expect(shape(of({ 'c.ecore': writeEcore(original) }))).toEqual(shape(original));
});
