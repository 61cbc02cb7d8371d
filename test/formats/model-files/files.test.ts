import { expect, it } from 'vitest';
import { writeModel } from '../../../core/formats/model-files';
import { read, shop, SHOP_NAMESPACES, shopMetamodel } from './fixtures';

const pointing = (href: string) => shop(`<items name="a"><next href="${href}"/></items>`);
const OTHER = shop('<items name="b"/>', 'name="t"');

it.each([
  ['shop/a.xmi', 'shop/b.xmi', 'b.xmi'],
  ['shop/a.xmi', 'other one/b.xmi', '../other%20one/b.xmi'],
  ['plugins/shop/a.xmi', 'plugins/other/model/b.xmi', 'platform:/resource/other/model/b.xmi'],
  ['shop/a.xmi', 'other/b.xmi', 'platform:/plugin/other/b.xmi'],
  ['model/a.xmi', 'model/b.xmi', 'platform:/resource/this.repository/model/b.xmi'],
])('%s finds %s as %s', (from, to, uri) => {
  const { targets, problems } = read({ [from]: pointing(`${uri}#//@items.0`), [to]: OTHER });
  expect([targets('s/a', 'next'), problems]).toEqual([['t/b'], []]);
});

it('reports an element that another file of the model lacks', () => {
  const { problems } = read({ 'a.xmi': pointing('b.xmi#gone'), 'b.xmi': OTHER });
  expect(problems).toMatchObject([{ code: 'unresolved-reference', place: { file: 'a.xmi', line: 2 } }]);
});

it("puts the file's name before ids only where files share one", () => {
  const { ids } = read({ 'x/a.xmi': shop(''), 'x/b.xmi': shop(''), 'c.xmi': OTHER });
  expect(ids.toSorted()).toEqual(['a.xmi#s', 'b.xmi#s', 't', 't/b']);
});

it('keeps repeats and the order of both ends where ids have a prefix', () => {
  const content =
    '<items name="a" tags="t"/><items name="b" tags="t"/><tags code="t" items="//@items.1 //@items.0"/>';
  const { model } = read({
    'a.xmi': shop(content, 'name="s" tour="//@items.0 //@items.0"'),
    'b.xmi': shop(''),
  });
  const text = writeModel(model, shopMetamodel(), 'xmi');
  expect(text).toContain('tour="/0/@items.0 /0/@items.0"');
  expect(text).toContain('items="/0/@items.1 /0/@items.0"');
});

it('joins a part in another file to its container once', () => {
  const part = `<shop:Item ${SHOP_NAMESPACES} name="p"><shop href="a.xmi#/"/></shop:Item>`;
  const { model } = read({ 'a.xmi': shop('<items href="p.xmi#/"/>'), 'p.xmi': part });
  expect(model.edges).toEqual([{ type: 'items', source: 's', target: 'p' }]);
});

it('lets a JSON file refer to any file by id', () => {
  const json =
    '{ "nodes": [{ "id": "j", "type": "Item" }], "edges": [{ "type": "next", "source": "j", "target": "t/b" }] }';
  expect(read({ 'a.json': json, 'b.xmi': OTHER }).targets('j', 'next')).toEqual(['t/b']);
});
