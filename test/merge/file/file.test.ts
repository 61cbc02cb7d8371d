import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { constraintsOn } from '../../../core/analysis/check/constraints';
import type { Party } from '../../../core/analysis/findings';
import { ModelMerge } from '../../../core/merge/model-merge';
import { readMetamodel } from '../../../core/formats/ecore/to-metamodel';
import { readModel } from '../../../core/formats/model-files';
import { patchModel } from '../../formats/patch/library';
import { FileMerge, type Language } from '../../../core/merge/file/file-merge';
import { mergeTexts } from '../../../core/workspace/merge/git-merge-file';
import { withoutMarkers } from '../../../core/merge/file/lines';
import { ecore, ecore2sql } from '../../analysis/ecore';
import { seeded } from '../../engine/histories';
import { notes, NOTES_ECORE } from './notes';

const ECORE: Language = {
  metamodel: ecore2sql.source,
  constraints: constraintsOn(ecore2sql, 'source'),
  side: 'source',
};
const NOTES: Language = {
  metamodel: readMetamodel('notes.ecore', () => Buffer.from(NOTES_ECORE)),
  constraints: [],
  side: 'source',
};

async function merged(contents: (string | Buffer)[], language = ECORE, prefer?: Party) {
  const [base, ours, theirs] = contents.map((content) => Buffer.from(content));
  const merge = new FileMerge('model', { base, ours, theirs }, language, {
    mergeTexts,
    labels: { ours: 'left', theirs: 'right' },
  });
  const { bytes, open, violations } = await merge.result(() => prefer);
  const findings = [...open, ...violations].map(({ message }) => message);
  return { bytes: Buffer.from(bytes), text: Buffer.from(bytes).toString(), findings };
}

const clean = (text: string) => ({ text, findings: [] });

describe('the merge of an Ecore file', () => {
  it('has the class that each side adds at the same place', async () => {
    const result = await merged([
      ecore('Order'),
      ecore('Order', 'Parcel: order -> Order'),
      ecore('Order', 'Invoice: sum'),
    ]);
    expect(result).toMatchObject(clean(ecore('Order', 'Parcel: order -> Order', 'Invoice: sum')));
  });

  it('has once what both sides add, also if the file is new', async () => {
    const result = await merged(['', ecore('Order: total', 'A'), ecore('Order: total, due', 'B')]);
    expect(result).toMatchObject(clean(ecore('Order: total, due', 'A', 'B')));
  });

  it('keeps a type from outside that one side stops using and the other starts to', async () => {
    expect(await merged([ecore('A: x', 'B'), ecore('A', 'B'), ecore('A: x', 'B: y')])).toMatchObject(
      clean(ecore('A', 'B: y')),
    );
  });

  it('applies the changes of one side to what the other has renamed or moved', async () => {
    const base = ecore('Customer: name, mail', 'Order: total');
    const renamed = ecore('Client: name, mail', 'Order', 'Bill: total');
    const changed = ecore('Customer: name, mail, phone', 'Order: total lowerBound="1", buyer -> Customer');
    const expected = clean(
      ecore('Client: name, mail, phone', 'Order: buyer -> Client', 'Bill: total lowerBound="1"'),
    );
    expect(await merged([base, renamed, changed])).toMatchObject(expected);
    expect(await merged([base, changed, renamed])).toMatchObject(expected);
  });

  it('does not take a deletion and a like addition elsewhere for a rename', async () => {
    const { findings } = await merged([
      ecore('Customer: name', 'Order'),
      ecore('Order', 'Supplier: name'),
      ecore('Customer: name', 'Order: buyer -> Customer'),
    ]);
    expect(findings).toEqual([
      'left deletes EClass shop.Customer or turns it into shop.Supplier, while right uses it in shop.Order.buyer',
    ]);
  });

  it('tells the overloads that both sides add by the types of their parameters', async () => {
    const withOperations = (...parameters: [string, string][]) =>
      ecore(
        'B',
        '<eClassifiers xsi:type="ecore:EClass" name="A">',
        ...parameters.map(
          ([name, type]) =>
            `<eOperations name="f">\n    <eParameters name="${name}" eType="#//${type}"/>\n  </eOperations>`,
        ),
        '</eClassifiers>',
      );
    const add = (theirs: [string, string]) =>
      merged([withOperations(), withOperations(['a', 'A']), withOperations(theirs)]);
    expect(await add(['b', 'B'])).toMatchObject(clean(withOperations(['a', 'A'], ['b', 'B'])));
    expect(await add(['a', 'A'])).toMatchObject(clean(withOperations(['a', 'A'])));
    expect((await add(['b', 'A'])).findings).toEqual([
      `'name' of shop.A.f.a is "a" in left and "b" in right`,
    ]);
  });

  it('marks only the lines that clash, and each side of the markers is a whole merge', async () => {
    const padding = ['P', 'Q', 'R', 'S'];
    const versions = [
      ecore('A: x', ...padding),
      ecore('A: x upperBound="2"', ...padding, 'B'),
      ecore('A: x upperBound="3"', ...padding, 'C'),
    ];
    const { text, findings } = await merged(versions);
    expect(findings).toEqual(["'upperBound' of shop.A.x is 2 in left and 3 in right"]);
    expect(text).toMatch(/\n<{7} left\n.*upperBound="2".*\n={7}\n.*upperBound="3".*\n>{7} right\n/);
    const [ours, theirs] = [2, 3].map((bound) => ecore(`A: x upperBound="${bound}"`, ...padding, 'B', 'C'));
    expect(withoutMarkers(text)).toEqual({ ours, theirs });
    expect(await merged(versions, ECORE, 'theirs')).toMatchObject(clean(theirs));
  });

  it('finds two names for one element, and a use of a deleted one', async () => {
    expect((await merged([ecore('A: x, y'), ecore('B: x, y'), ecore('C: x, y')])).findings).toEqual([
      `'name' of shop.B is "B" in left and "C" in right`,
    ]);
    const { text, findings } = await merged([
      ecore('A', 'Room: size'),
      ecore('A'),
      ecore('A: room -> Room', 'Room: size'),
    ]);
    expect(findings).toEqual(['left deletes EClass shop.Room, while right uses it in shop.A.room']);
    expect(withoutMarkers(text)!.theirs).toBe(ecore('A: room -> Room', 'Room: size'));
  });

  it('reports changes that fit each on its own and not together', async () => {
    const { text, findings } = await merged([ecore('A', 'B'), ecore('A < B', 'B'), ecore('A', 'B < A')]);
    expect([text, findings]).toEqual([ecore('A < B', 'B < A'), ['A and B inherit from each other']]);
  });

  it('keeps the comments of both sides, and marks those that clash', async () => {
    const result = await merged([
      ecore('A'),
      ecore('A', '<!-- mine -->', 'B'),
      ecore('<!-- top -->', 'A', '<!-- yours -->', 'C'),
    ]);
    expect(result).toMatchObject(
      clean(ecore('<!-- top -->', 'A', '<!-- mine -->', 'B', '<!-- yours -->', 'C')),
    );
    const { text, findings } = await merged(
      ['old', 'mine', 'yours'].map((word) => ecore(`<!-- ${word} -->`, 'A')),
    );
    expect(findings).toEqual(['left and right have different comments in the same place']);
    expect(text).toMatch(/mine[^]*={7}[^]*yours/);
  });

  it.each([
    ['CRLF', (text: string) => Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['a byte-order mark', (text: string) => Buffer.from(`\ufeff${text}`)],
    ['UTF-16', (text: string) => Buffer.from(`\ufeff${text.replace('UTF-8', 'UTF-16')}`, 'utf16le')],
    ['Latin-1', (text: string) => Buffer.from(text.replace('UTF-8', 'ISO-8859-1'), 'latin1')],
  ])('keeps %s, whether all sides have it or one', async (_, saved) => {
    const [base, ours, theirs, both] = [
      ['A'],
      ['A', 'B: größe'],
      ['A', 'C: café'],
      ['A', 'B: größe', 'C: café'],
    ].map((it) => ecore(...it));
    for (const versions of [
      [base, ours, theirs].map(saved),
      [base, saved(ours), theirs],
      [base, ours, saved(theirs)],
    ]) {
      expect((await merged(versions)).bytes.toString('latin1')).toBe(saved(both).toString('latin1'));
    }
  });

  it('takes for a base what its own conflict leaves certain', async () => {
    const [one, two] = [2, 3].map((bound) => ecore(`A: x upperBound="${bound}"`));
    const { text: base } = await merged([ecore('A: x'), one, two]);
    expect((await merged([base, one, two])).findings).toHaveLength(1);
    expect(await merged([base, `${two}`.replace('</ecore', '  <!-- new -->\n</ecore'), two])).toMatchObject({
      findings: [],
    });
  });

  it('names the side that cannot be read', async () => {
    await expect(merged([ecore('A'), ecore('B'), ecore('C').slice(0, -30)])).rejects.toThrow(/^In right: /);
  });
});

describe('the merge of elements without names', () => {
  it('keeps references by position right', async () => {
    const result = await merged(['a b>a', 'x a b>a', 'a b>a c>b'].map(notes), NOTES);
    expect(result).toMatchObject(clean(notes('x a b>a c>b')));
  });

  it('has an item for each side that appends one, and an edit where it belongs', async () => {
    expect(await merged(['a b c', 'b c x', 'a b#urgent c y'].map(notes), NOTES)).toMatchObject(
      clean(notes('b#urgent c x y')),
    );
    expect((await merged(['a b c', 'a x c', 'a y c'].map(notes), NOTES)).findings).toEqual([
      'left deletes Note b or turns it into x, while right deletes or changes it too',
    ]);
    expect((await merged(['a#x', 'a', 'a#x b>a'].map(notes), NOTES)).findings).toEqual([
      "left deletes Note a (no. 1 in 'notes') or turns it into the one in its place, while right uses it in b",
    ]);
  });

  it('is what the edits of both sides come to', () => {
    const texts = ['a', 'b', 'c', 'd', 'e', 'f'];
    const fate = fc.record({
      by: fc.nat(1),
      what: fc.constantFrom('keep', 'tag', 'delete', 'precede'),
      after: fc.nat(5),
    });
    fc.assert(
      fc.property(fc.array(fate, { minLength: 6, maxLength: 6 }), (fates) => {
        // An item that takes a deleted one's place counts as an edit of it, so a side does only one of the two.
        const deletes = (side: number) => fates.some(({ by, what }) => by === side && what === 'delete');
        const after = (sides: number[]) =>
          texts.flatMap((text, i) => {
            const { by, what, after } = fates[i];
            const link = fates[after].what === 'delete' ? '' : `>${texts[after]}`;
            if (!sides.includes(by) || what === 'keep' || (what === 'precede' && deletes(by)))
              return text + link;
            return what === 'tag'
              ? `${text}#urgent${link}`
              : what === 'delete'
                ? []
                : [`new${i}${link}`, text + link];
          });
        const [base, ours, theirs, both] = [[], [0], [1], [0, 1]].map((sides) => ({
          path: 'a.xmi',
          bytes: Buffer.from(notes(after(sides).join(' '))),
        }));
        const read = (file: typeof base) => readModel([file], NOTES.metamodel).model;
        const models = { base: read(base), ours: read(ours), theirs: read(theirs) };
        const outcome = new ModelMerge(NOTES.metamodel, models).outcome();
        expect(outcome.conflicts).toEqual([]);
        const { bytes } = patchModel(ours, outcome.model, NOTES.metamodel);
        expect(read({ ...ours, bytes: Buffer.from(bytes) })).toEqual(read(both));
      }),
      seeded(300),
    );
  });
});

describe('the merge of a JSON model', () => {
  const json = (...items: [id: string, text: string][]) => {
    const nodes = [
      { id: 'board', type: 'Board', attrs: {} },
      ...items.map(([id, text]) => ({ id, type: 'Note', attrs: { text } })),
    ];
    const edges = items.map(([target]) => ({ type: 'notes', source: 'board', target }));
    return `${JSON.stringify({ metamodel: 'notes', nodes, edges }, undefined, 2)}\n`;
  };

  it('goes by ids', async () => {
    const result = await merged(
      [json(['1', 'a']), json(['1', 'b'], ['2', 'x']), json(['1', 'a'], ['3', 'x'])],
      NOTES,
    );
    expect(result).toMatchObject(clean(json(['1', 'b'], ['2', 'x'], ['3', 'x'])));
    const { text } = await merged(
      ['a', 'b', 'c'].map((value) => json(['1', value])),
      NOTES,
    );
    expect(withoutMarkers(text)).toEqual({ ours: json(['1', 'b']), theirs: json(['1', 'c']) });
  });
});
