import { expect, test } from 'vitest';
import { PatchableFile } from '../../../core/formats/model-files/patchable';
import { bytes, shop, shopMetamodel } from '../model-files/fixtures';

const open = (content: string) =>
  new PatchableFile({ path: 'shop.xmi', bytes: bytes(shop(content)) }, shopMetamodel());

test('a list that is given only at its other end keeps its order when its targets change places', () => {
  const file = open(
    '<items name="i"/><tags code="a" items="//@items.0"/><tags code="b" items="//@items.0"/>',
  );
  const { edges } = file.model;
  const moved = edges.find(({ source, target }) => source === 's' && target === 'a')!;
  const { text } = file.patched({ ...file.model, edges: [...edges.filter((it) => it !== moved), moved] });
  expect(text).toMatch(/<items name="i" tags="a b"\/>\s*<tags code="b"/);
});

test('a new order at the second end of a pair is written', () => {
  const tagged = (order: string) =>
    `<items name="i" tags="a"/><items name="j" tags="a"/><tags code="a" items="${order}"/>`;
  const files = [tagged('//@items.0 //@items.1'), tagged('//@items.1 //@items.0')].map(open);
  expect(files[0].patched(files[1].model).text).toBe(files[1].storage.text);
  expect(files[1].patched(files[0].model).text).toBe(files[0].storage.text);
});
