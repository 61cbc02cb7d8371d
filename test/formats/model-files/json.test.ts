import { expect, it } from 'vitest';
import { read } from './fixtures';

const model = (nodes: string, edges = '') =>
  `{ "metamodel": "shop", "nodes": [\n${nodes}\n], "edges": [\n${edges}\n] }`;
const SHOP = '{ "id": "s", "type": "Shop" }';
const item = (attrs: string) => `{ "id": "a", "type": "Item", "attrs": { ${attrs} } }`;
const edge = (source: string, type: string, target: string) => JSON.stringify({ type, source, target });

it('takes edges before nodes, and either end of opposite references', () => {
  const { targets, problems } = read(
    `{ "edges": [${edge('a', 'shop', 's')}], "nodes": [${SHOP}, ${item('')}] }`,
  );
  expect([targets('s', 'items'), problems]).toEqual([['a'], []]);
});

it('keeps every digit of a long integer, and takes null as not set', () => {
  expect(read(model(item('"count": 9007199254740993, "name": null'))).node('a').attrs).toEqual({
    count: '9007199254740993',
  });
});

it.each([
  [model('{ "id": "s", "type": "Shpo" }'), 'unknown-type 2:22'],
  [model('{ "id": "s", "type": "Named" }'), 'unknown-type 2:22'],
  [model('{ "id": 1, "type": "Shop" }'), 'bad-shape 2:9'],
  [model('{ "id": "s", "type": "Shop", "atrs": {} }'), 'unknown-key 2:30'],
  [model(`${SHOP},\n${SHOP}`), 'duplicate-id 3:1'],
  [model(item('"nmae": "a"')), 'unknown-feature 2:41'],
  [model(item('"__proto__": "a"')), 'unknown-feature 2:41'],
  [model(item('"count": 1.5')), 'bad-value 2:50'],
  [model(item('"notes": "one"')), 'bad-value 2:50'],
  [model(item('"name": "a", "name": "b"')), 'unreadable-file 2:54'],
  [model(SHOP, edge('s', 'items', 's')), 'bad-reference 4:1'],
  [model(SHOP, edge('s', 'items', 'gone')), 'bad-reference 4:1'],
  [model(SHOP, edge('gone', 'items', 's')), 'bad-reference 4:1'],
  [model(`${SHOP}\n${item('')}`), 'unreadable-file 3:1'],
  ['{ "name": "a package" }', 'unreadable-file 1:1'],
])('finds the fault in %s', (text, fault) => {
  expect(read(text).faults).toEqual([fault]);
});
