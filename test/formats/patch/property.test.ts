import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readModel, writeModel } from '../../../core/formats/model-files';
import { PatchableFile } from '../../../core/formats/model-files/patchable';
import { parseXml } from '../../../core/formats/xmi/xml';
import type { Metamodel } from '../../../core/model/metamodel';
import { seeded } from '../../engine/histories';
import { awkwardJson, awkwardXmi } from './awkward';
import { byMarks, Dice, edited, generateMetamodel } from './generated';

const EMPTY = { metamodel: 'gen', nodes: [], edges: [] };

function forSeeds(runs: number, check: (dice: Dice, metamodel: Metamodel) => void): void {
  const property = fc.property(fc.noBias(fc.nat()), (seed) => {
    const dice = new Dice(seed);
    check(dice, generateMetamodel(dice));
  });
  fc.assert(property, { ...seeded(runs), endOnFailure: true });
}

/** The reader forgives a prefix that is not declared, and other tools do not. */
function unboundPrefixes({ document }: PatchableFile): string[] {
  const unbound: string[] = [];
  parseXml(document.lines, {
    open: ({ name, attributes, scope }) => {
      const types = Object.keys(attributes).filter((it) => /(?<!^xmlns):type$/.test(it));
      const names = [name, ...Object.keys(attributes), ...types.map((it) => attributes[it])];
      unbound.push(...names.filter((it) => /^(?!xmlns:).+:/.test(it) && !scope.resolve(it).uri));
    },
    text: () => {},
    close: () => {},
  });
  return unbound;
}

test.each([
  ['XMI', awkwardXmi, 150],
  ['JSON', awkwardJson, 50],
])(
  'patched %s holds the edited model, and without an edit keeps its bytes',
  (format, write, runs) => {
    forSeeds(runs, (dice, metamodel) => {
      const open = (bytes: Uint8Array) => new PatchableFile({ path: 'model', bytes }, metamodel);
      let file = open(write(edited(EMPTY, metamodel, dice, dice.below(40)), metamodel, dice));
      for (let round = 0; round < 3; round++) {
        const before = file.storage;
        try {
          expect(file.patched(file.model).bytes).toBe(file.file.bytes);
          const model = edited(file.model, metamodel, dice, 1 + dice.below(8));
          file = open(file.patched(model).bytes);
          expect(byMarks(file.model)).toEqual(byMarks(model));
          expect(file.storage).toMatchObject({
            encoding: before.encoding,
            byteOrderMark: before.byteOrderMark,
          });
          if (format === 'JSON') continue;
          expect(unboundPrefixes(file)).toEqual([]);
          if (round > 0) continue;
          const comments = file.remarks().all();
          for (const { attrs, id } of file.model.nodes) {
            const text = `<!-- on ${attrs.mark} -->`;
            if (!before.text.includes(text)) continue;
            const { owner, slot } = comments.find((it) => it.text === text)!;
            if (slot !== 'file before') expect(owner?.id).toBe(id);
          }
        } catch (error) {
          throw new Error(`From:\n${before.text}\nTo:\n${file.storage.text}`, { cause: error });
        }
      }
    });
  },
  600_000,
);

test.each(['xmi', 'json'] as const)(
  'a new %s file holds its model',
  (format) => {
    forSeeds(50, (dice, metamodel) => {
      const model = edited(EMPTY, metamodel, dice, dice.below(40));
      const bytes = Buffer.from(writeModel(model, metamodel, format));
      expect(byMarks(readModel([{ path: 'model', bytes }], metamodel).model)).toEqual(byMarks(model));
    });
  },
  600_000,
);
