import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../../core/errors';
import { ecoreMetamodel } from '../../../core/formats/ecore/metamodel';
import { readMetamodel } from '../../../core/formats/ecore/to-metamodel';
import { declaredMetamodel, writeModel } from '../../../core/formats/model-files';
import { normalized } from '../../../core/model/typing';
import { seeded } from '../../engine/histories';
import { damaged } from './damage';
import { FULL_SHOP, read, SHOP_ECORE, shopMetamodel } from './fixtures';

const RUNS = seeded(250);
const metamodel = shopMetamodel();

/** Bad input may be refused. Any other error fails the test. */
function refusal(work: () => unknown): InputError | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

it.each([
  ['XMI', FULL_SHOP, metamodel],
  ['Ecore', SHOP_ECORE, ecoreMetamodel()],
  ['JSON', writeModel(read(FULL_SHOP).model, metamodel, 'json'), metamodel],
])('damaged %s gives a well-typed model, and problems with a place', (_, text, types) => {
  const codes = new Set<string | undefined>();
  fc.assert(
    fc.property(damaged(text), (file) => {
      const { model, problems } = read(file, types);
      const lines = Buffer.from(file)
        .toString('latin1')
        .split(/\r\n?|\n/);
      for (const { code, place } of problems) {
        codes.add(code);
        expect(place!.file).toBe('model.xmi');
        expect(place!.column).toBeLessThanOrEqual(lines[place!.line! - 1].length + 1);
      }
      expect(normalized(model, types).edges).toHaveLength(model.edges.length);
      refusal(() => declaredMetamodel({ path: 'model.xmi', bytes: file }));
      refusal(() => writeModel(model, types, 'xmi'));
    }),
    RUNS,
  );
  expect(codes.size).toBeGreaterThan(3);
});

it('a damaged metamodel is read, or refused with a place', () => {
  fc.assert(
    fc.property(damaged(SHOP_ECORE), (file) => {
      const error = refusal(() =>
        readMetamodel('shop.ecore', (path) => (path === 'shop.ecore' ? file : undefined)),
      );
      if (error) expect(error.place?.file).toBe('shop.ecore');
    }),
    RUNS,
  );
});
