import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ecoreMetamodel } from '../../../core/formats/ecore/metamodel';
import { writeModel } from '../../../core/formats/model-files';
import type { Model } from '../../../core/model/model';
import {
  eClass,
  ECORE,
  ePackage,
  FULL_SHOP,
  read,
  shop,
  SHOP_ECORE,
  SHOP_NAMESPACES,
  shopMetamodel,
} from '../model-files/fixtures';

const metamodel = shopMetamodel();
const rewrite = (text: string) => writeModel(read(text, metamodel).model, metamodel, 'xmi');
const item = (id: string, attrs = {}) => ({ id, type: 'Item', attrs });
const write = (nodes: Model['nodes'], edges: Model['edges'] = []) =>
  writeModel({ metamodel: 'shop', nodes, edges }, metamodel, 'xmi');

it('writes a model as EMF does', () => {
  expect(rewrite(FULL_SHOP)).toBe(`<?xml version="1.0" encoding="UTF-8"?>
<shop:Shop ${SHOP_NAMESPACES} name="s" tour="v //@items.1 v" anything="t2">
  <items name="café" price="2.5E-4" count="9007199254740993" sold="true" grade="65" size="X L" tags="t2 t1" next="//@items.1">
    <notes>a &amp; b</notes>
    <notes> two
lines </notes>
    <weights>3</weights>
    <parts xsi:type="gifts:Voucher" xmi:id="v">
      <label xsi:nil="true"/>
    </parts>
  </items>
  <items name="tea" tags="t1">
    <next href="other.xmi#//@items.0"/>
  </items>
  <tags code="t1" items="//@items.1 //@items.0"/>
  <tags xsi:type="gifts:Tag" code="t2" items="//@items.0"/>
  <sign/>
</shop:Shop>
`);
});

it('loses nothing on the way through JSON', () => {
  const json = writeModel(read(FULL_SHOP, metamodel).model, metamodel, 'json');
  expect(rewrite(json)).toBe(rewrite(FULL_SHOP));
});

it.each([
  ['a reference that leads nowhere', shop('<items next="//@items.7"/>'), 'next="//@items.7"'],
  [
    'a platform: URI',
    shop('<items><next href="platform:/resource/p/a%20b.xmi#x"/></items>'),
    'href="platform:/resource/p/a%20b.xmi#x"',
  ],
  [
    'the type of an outside element',
    shop('<anything xmlns:u="urn:u" xsi:type="u:Thing" href="u.xmi#/"/>'),
    '<anything xsi:type="u:Thing" href="u.xmi#/"/>',
  ],
  [
    'a part in another file',
    shop('<items href="a.xmi#/"/><items name="b"/>', 'tour="//@items.1"'),
    'tour="//@items.1">\n  <items href="a.xmi#/"/>',
  ],
  [
    'repeated outside targets',
    shop('<tour href="a.xmi#1"/><tour href="a.xmi#1"/>'),
    '<tour href="a.xmi#1"/>\n  <tour href="a.xmi#1"/>',
  ],
  [
    'the schema location',
    shop('', 'xsi:schemaLocation="urn:shop ../shop.ecore"'),
    'xsi:schemaLocation="urn:shop ../shop.ecore"',
  ],
  [
    'the order of roots',
    `<xmi:XMI ${SHOP_NAMESPACES}><shop:Item name="z" next="/1"/><shop:Item name="a"/></xmi:XMI>`,
    '<shop:Item name="z" next="/1"/>\n  <shop:Item name="a"/>',
  ],
  ['line ends in an attribute', shop('<items name="a&#xD;&#xA;&#x9;b"/>'), 'name="a&#xD;&#xA;&#x9;b"'],
])('keeps %s', (_, text, kept) => {
  expect(rewrite(text)).toContain(kept);
});

it('keeps the generics and annotations of an .ecore file', () => {
  const generic = eClass(
    'Box',
    '<eAnnotations source="doc"><details key="k" value="v"/></eAnnotations>',
    `<eTypeParameters name="T"><eBounds eClassifier="ecore:EClass ${ECORE}#//EObject"/></eTypeParameters>`,
    '<eStructuralFeatures xsi:type="ecore:EReference" name="it"><eGenericType eTypeParameter="#//Box/T"/></eStructuralFeatures>',
  );
  for (const text of [ePackage('p', generic), SHOP_ECORE]) {
    const { model } = read(text, ecoreMetamodel());
    const written = writeModel(model, ecoreMetamodel(), 'xmi');
    expect(read(written, ecoreMetamodel()).model).toEqual(model);
    for (const [reference] of text.matchAll(/e[A-Z]\w+="[^"]*#[^"]*"/g)) expect(written).toContain(reference);
  }
});

it.each(['xmi', 'json'] as const)('reads back any values from %s', (format) => {
  const text = fc.string({
    unit: fc.oneof(
      fc.constantFrom(...'<>&"\']\r\n\t \x01\x85\u2028'),
      fc.string({ unit: 'grapheme', maxLength: 1 }),
    ),
  });
  const values = fc.record({
    label: text,
    notes: fc.array(text, { minLength: 1 }),
    price: fc.double(),
    count: fc
      .bigInt(-(2n ** 63n), 2n ** 63n)
      .map((it) => (Number.isSafeInteger(Number(it)) ? Number(it) : String(it))),
    grade: fc.nat(0xd7ff).map((code) => String.fromCharCode(code)),
  });
  fc.assert(
    fc.property(values, (attrs) => {
      const written = writeModel(
        { metamodel: 'shop', nodes: [item('Item', attrs)], edges: [] },
        metamodel,
        format,
      );
      const { model, problems } = read(written, metamodel);
      expect([model.nodes[0].attrs, problems]).toEqual([attrs, []]);
    }),
    { seed: 4, numRuns: 200 },
  );
});

it('writes an edge once that a model lists twice, or at both ends', () => {
  const edge = (source: string, type: string, target: string) => ({ type, source, target });
  const nodes = [{ id: 's', type: 'Shop', attrs: {} }, item('a'), item('b')];
  const once = [
    edge('s', 'items', 'a'),
    edge('s', 'items', 'b'),
    edge('s', 'tour', 'b'),
    edge('s', 'tour', 'a'),
  ];
  expect(write(nodes, [edge('b', 'shop', 's'), ...once, ...once])).toBe(write(nodes, once));
});

describe('refuses what XMI cannot hold', () => {
  const part = (source: string, target: string) => ({ type: 'parts', source, target });

  it('two containers', () => {
    expect(() =>
      write(
        ['a', 'b', 'c'].map((id) => item(id)),
        [part('a', 'c'), part('b', 'c')],
      ),
    ).toThrow("'c' is contained in both 'a' and 'b'.");
  });

  it('a cycle of containers', () => {
    expect(() => write([item('a'), item('b')], [part('a', 'b'), part('b', 'a')])).toThrow('form a cycle');
  });

  it('a NUL', () => {
    expect(() => write([item('a', { name: '\0' })])).toThrow(
      "The 'name' of 'a' has a character that XML cannot hold.",
    );
  });
});
