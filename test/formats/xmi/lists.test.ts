import { expect, test } from 'vitest';
import { readMetamodel } from '../../../core/formats/ecore/to-metamodel';
import { writeModel } from '../../../core/formats/model-files';
import {
  eAttribute,
  eClass,
  eEnum,
  ePackage,
  eReference,
  loader,
  MANY,
  PARTS,
  read,
  XMI,
} from '../model-files/fixtures';

const ecore = ePackage(
  'box',
  eClass('Box', eReference('items', 'Item', PARTS), eReference('best', 'Item', `${MANY} unsettable="true"`)),
  eClass(
    'Item',
    eAttribute('code', 'EString', 'iD="true"'),
    eAttribute('label'),
    eAttribute('size', '#//Size'),
    eAttribute('weight', 'EDouble'),
    eAttribute('tags', 'EString', `${MANY} unsettable="true"`),
    eAttribute('words', 'EString', MANY),
    eAttribute('one', 'EString', 'upperBound="-2"'),
  ),
  eEnum('Size', 'name="small"', 'name="large" value="1" literal="X L"'),
);
const metamodel = readMetamodel('box.ecore', loader({ 'box.ecore': ecore }));
const box = (attributes: string, items: string) =>
  read(`<box:Box ${XMI} xmlns:box="urn:box" ${attributes}>${items}</box:Box>`, metamodel);

test.each([
  ["size='X%20L'", 'size="X L"'],
  ["size='small'", '', 'size="X L"'],
  ["weight='2.0'", 'weight="2"'],
  ["weight='NaN'", 'weight="NaN"'],
  ["label=''", 'label=""'],
  ['label=null', '', 'label=""'],
  ["label='null'", 'label="null"'],
  ["words=['a','b']", 'words="a b"', 'words="a,b"'],
  ['words=[]', '', 'words="a"'],
  ["weight='1.0',words=['a'],label='%2C'", 'weight="1" words="a" label=","', 'weight="1" words="a"'],
])('the key path [%s] is compared by value', (key, wanted, other = '') => {
  const { targets, problems } = box(`best="//@items[${key}]"`, `<items ${other}/><items ${wanted}/>`);
  expect([targets('Box', 'best'), problems]).toEqual([['Box/@items.1'], []]);
});

test.each(['\u3000', '\u00a0', '\u2003'])('only ASCII white space parts a list: %#', (space) => {
  const id = `a${space}b`;
  const { model, targets, node } = box(`best="${id}"`, `<items code="${id}" words="${id} c"/>`);
  expect([targets('Box', 'best'), node(id).attrs.words]).toEqual([[id], [id, 'c']]);
  expect(writeModel(model, metamodel, 'xmi')).toContain(`best="${id}"`);
});

const NULL = '<tags xsi:nil="true"/>';

test.each([
  [`<items>${NULL}<tags>a</tags>${NULL}</items>`, { tags: ['a'], 'xmi:nil': ['tags 0', 'tags 2'] }],
  ['<items tags=""/>', { tags: [] }],
  ['<items one="a b"/>', { one: 'a b' }],
])('%s is read and written again', (item, attrs) => {
  const { model } = box('best=""', item);
  expect(model.nodes.map((node) => node.attrs)).toEqual([{ 'xmi:nil': ['best'] }, attrs]);
  expect(writeModel(model, metamodel, 'xmi').replace(/\n */g, '')).toContain(`best="">${item}`);
});

test('an empty list that is not unsettable is not set', () => {
  expect(box('', '<items words=""/>').model.nodes[1].attrs).toEqual({});
});
