import { expect, it } from 'vitest';
import { writeModel } from '../../../core/formats/model-files';
import { read, shop, shopMetamodel } from '../model-files/fixtures';

const metamodel = shopMetamodel();
const repeat = (count: number, make: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => make(i)).join('');

it('reads and writes a container with more children than a call can have arguments', () => {
  const count = 130_000;
  const { model, problems } = read(shop(repeat(count, () => '<items name="same"/>')), metamodel);
  expect([model.nodes.at(-1)!.id, problems]).toEqual([`s/same[${count}]`, []]);
  expect(writeModel(model, metamodel, 'xmi').match(/<items/g)).toHaveLength(count);
});

it('keeps ids and files small for a chain that is 10,000 deep', () => {
  const depth = 10_000;
  const { model } = read(
    shop(`<items>${'<parts>'.repeat(depth)}${'</parts>'.repeat(depth)}</items>`),
    metamodel,
  );
  expect(model.nodes.every(({ id }) => id.length <= 200)).toBe(true);
  const chain = model.nodes.slice(1);
  const links = chain.slice(1).map(({ id }, i) => ({ type: 'next', source: chain[i].id, target: id }));
  const text = writeModel({ ...model, edges: [...model.edges, ...links] }, metamodel, 'xmi');
  expect(text.length).toBeLessThan(300 * depth);

  const again = read(text, metamodel);
  expect(again.problems).toEqual([]);
  expect(again.model.edges.filter(({ type }) => type === 'next').map(({ target }) => target)).toEqual(
    again.ids.slice(2),
  );
});
