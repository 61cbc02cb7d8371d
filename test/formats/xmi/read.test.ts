import { describe, expect, it } from 'vitest';
import { ecoreMetamodel } from '../../../core/formats/ecore/metamodel';
import {
  eAttribute,
  eClass,
  ECORE,
  ePackage,
  eReference,
  FULL_SHOP,
  read,
  shop,
  SHOP_NAMESPACES,
} from '../model-files/fixtures';

describe('values', () => {
  it('reads each kind', () => {
    const { node, problems } = read(FULL_SHOP);
    expect(problems).toEqual([]);
    expect(node('s/café').attrs).toEqual({
      name: 'café',
      price: 0.00025,
      count: '9007199254740993',
      sold: true,
      grade: 'A',
      size: 'large',
      notes: ['a & b', ' two\nlines '],
      weights: [3],
    });
  });

  it('takes lists from attributes, and single values from elements', () => {
    const { node } = read(shop('<items weights=" 1 2  1"><name>a</name><price>INF</price></items>'));
    expect(node('s/a').attrs).toEqual({ name: 'a', weights: [1, 2, 1], price: Infinity });
  });

  it('leaves unset what the file does not set', () => {
    expect(read(shop('<items name="a"/>')).node('s/a').attrs).toEqual({ name: 'a' });
  });
});

describe('types', () => {
  it('tells classes of one name apart by their namespace', () => {
    const { node } = read(FULL_SHOP);
    expect([node('t1').type, node('t2').type, node('v').type]).toEqual(['Tag', 'gifts_Tag', 'Voucher']);
  });

  it('takes xmi:type, any prefixes and a default namespace', () => {
    const { model, problems } = read(
      `<Shop xmlns="urn:shop" xmlns:x="http://www.omg.org/spec/XMI/20131001" x:id="s">
         <tags xmlns:g="urn:gifts" x:type="g:Tag" x:id="t"/></Shop>`,
    );
    expect(problems).toEqual([]);
    expect(model.nodes.map(({ id, type }) => `${id}: ${type}`)).toEqual(['s: Shop', 't: gifts_Tag']);
  });

  it('reads a file from before the namespace changed', () => {
    expect(read('<old:Shop xmlns:old="urn:shop:0.9" name="s"/>').ids).toEqual(['s']);
  });
});

describe('identity', () => {
  it('prefers xmi:id to an ID attribute, and that to the path of names', () => {
    const { ids } = read(shop('<items name="a"/><tags xmi:id="x" code="c"/><tags code="d"/>'));
    expect(ids).toEqual(['s', 's/a', 'x', 'd']);
  });

  it('counts duplicates and unnamed elements apart from the others', () => {
    const { ids } = read(shop('<items name="a"/><items/><items name="b"/><items name="a"/><items/><sign/>'));
    expect(ids).toEqual(['s', 's/a', 's/@items.0', 's/b', 's/a[2]', 's/@items.1', 's/@sign']);
  });

  it('warns of an id that is used twice', () => {
    const { ids, faults } = read(shop('<tags code="c"/>\n<tags code="c"/>'));
    expect([ids, faults]).toEqual([['s', 'c', 'c[2]'], ['duplicate-id 3:1']]);
  });
});

describe('references', () => {
  const items = '<items name="a"/><items name="b" xmi:id="id"><parts name="p"/></items>';

  it.each([
    ['next="//@items.1"', 'id'],
    ['next="#//@items.1/@parts.0"', 'id/p'],
    ['next="id"', 'id'],
    ['next="#id"', 'id'],
    ['next="/0/@items.0"', 's/a'],
    [`next="//@items[name='b']"`, 'id'],
    ['next="//b/p"', 'id/p'],
    ['next="model.xmi#id"', 'id'],
    ['><next href="#id"/></items', 'id'],
    ['><next xmi:idref="id"/></items', 'id'],
  ])('resolves %s', (written, target) => {
    const { targets, problems } = read(
      shop(`${items}<items name="c" ${written}${written.startsWith('>') ? '>' : '/>'}`),
    );
    expect([targets('s/c', 'next'), problems]).toEqual([[target], []]);
  });

  it('finds several roots by their index', () => {
    const { targets } = read(
      `<xmi:XMI ${SHOP_NAMESPACES}><shop:Item name="a" next="/1"/><shop:Item name="b" next="/0"/></xmi:XMI>`,
    );
    expect([targets('a', 'next'), targets('b', 'next')]).toEqual([['b'], ['a']]);
  });

  it('makes one edge of opposite references, whichever end is written', () => {
    const edges = (item: string, tag: string) =>
      read(shop(`<items name="a" ${item}/><tags code="t" ${tag}/>`)).model.edges;
    const both = edges('tags="t"', 'items="//@items.0"');
    expect(both).toHaveLength(3);
    expect(edges('tags="t"', '')).toEqual(both);
    expect(edges('', 'items="//@items.0"')).toEqual(both);
  });

  it('counts the positions of elements that are unreadable or in another file', () => {
    const content =
      '<items xsi:type="shop:Gone"/><items href="other.xmi#/"/><items name="a"/><items name="b"/><items name="c"/>';
    expect(read(shop(content, 'name="s" tour="//@items.2"')).targets('s', 'tour')).toEqual(['s/a']);
    const roots = '<shop:Gone/><shop:Item name="a" next="/1"/><shop:Item name="b"/>';
    expect(read(`<xmi:XMI ${SHOP_NAMESPACES}>${roots}</xmi:XMI>`).targets('a', 'next')).toEqual(['a']);
  });

  it('keeps one that leads nowhere, as a proxy and a problem', () => {
    const { node, targets, faults } = read(shop('<items name="a" next="//@items.7"/>'));
    expect(faults).toEqual(['unresolved-reference 2:1']);
    expect(node(targets('s/a', 'next')[0]).attrs).toEqual({ 'xmi:href': '#//@items.7' });
  });

  it('has no complaint about a file outside the model', () => {
    expect(read(shop('<items><next href="http://example.org/a.xmi#x"/></items>')).problems).toEqual([]);
  });
});

describe('what does not fit', () => {
  it.each([
    ['<items nmae="a"/>', 'unknown-feature 2:8', "Did you mean 'name'?"],
    ['<itmes/>', 'unknown-feature 2:1', "Did you mean 'items'?"],
    ['<items xsi:type="gifts:Vouchre"/>', 'unknown-type 2:1', "Did you mean 'Voucher'?"],
    ['<items xsi:type="shop:Shop"/>', 'wrong-type 2:1', 'Choose from Item, Voucher.'],
    ['<items count="many"/>', 'bad-value 2:8', 'It takes a whole number.'],
    ['<items size="huge"/>', 'bad-value 2:8', 'It takes one of small, X L.'],
  ])('%s is a problem at its place, and the rest is read', (content, fault, hint) => {
    const { faults, problems, ids } = read(shop(`${content}<tags code="last"/>`));
    expect([faults, problems[0].hint, ids.at(-1)]).toEqual([[fault], hint, 'last']);
  });

  it('lists a hundred problems, and counts the others', () => {
    const { problems } = read(shop('<wrong/>'.repeat(250)));
    expect([problems.length, problems.at(-1)!.message]).toEqual([101, 'The file has 150 more problems.']);
  });

  it('keeps what came before the XML broke off', () => {
    const { ids, faults, problems } = read(shop('<items name="a"/>\n<items name="b">'));
    expect([ids, faults]).toEqual([['s', 's/a', 's/b'], ['unreadable-file 4:12']]);
    expect(problems[0].hint).toBe('<items> from line 3 is not closed.');
  });

  it("warns that a tool's extension is left out", () => {
    const { problems, ids } = read(shop('<xmi:Extension><items name="a"/></xmi:Extension>'));
    expect([ids, problems]).toMatchObject([['s'], [{ severity: 'warning', code: 'tool-data' }]]);
  });
});

describe('an .ecore file as a model', () => {
  it("has Ecore's own types as proxies, and resolves names, annotations and overloads", () => {
    const operations = '<eOperations name="f"/><eOperations name="f"/>';
    const note = '<eAnnotations source="a/b" references="#//A/f.1 #//A/%a%2Fb%"/>';
    const text = ePackage('p', eClass('A', note, operations, eAttribute('n', 'EInt'), eReference('r', 'A')));
    const { node, targets, problems } = read(text, ecoreMetamodel());
    expect(problems).toEqual([]);
    expect(targets('p/A/a/b', 'references')).toEqual(['p/A/f[2]', 'p/A/a/b']);
    expect(targets('p/A/r', 'eType')).toEqual(['p/A']);
    expect(node(targets('p/A/n', 'eType')[0])).toEqual({
      id: 'ecore:EInt',
      type: 'EDataType',
      attrs: { name: 'EInt', 'xmi:href': `${ECORE}#//EInt` },
    });
  });
});
