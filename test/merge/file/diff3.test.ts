import fc from 'fast-check';
import { expect, it } from 'vitest';
import { diff3 } from '../../../core/merge/file/diff3';
import { mergeBytes } from '../../../core/workspace/merge/git-merge-file';

const edit = fc.constantFrom('keep', 'keep', 'keep', 'keep', 'delete', 'change', 'same change', 'insert');

// With distinct lines there is just one shortest diff, so the two merges have no choice to differ in.
it('agrees with Git on what is clean, and on the result', async () => {
  const property = fc.asyncProperty(fc.array(fc.tuple(edit, edit), { maxLength: 8 }), async (edits) => {
    const side = (party: 0 | 1): string =>
      edits
        .map((pair, i) => {
          const [old, own] = [`line ${i}\n`, `side ${party} ${i}\n`];
          return { keep: old, delete: '', change: own, 'same change': `both ${i}\n`, insert: own + old }[
            pair[party]
          ];
        })
        .join('');
    const texts = { base: edits.map((_, i) => `line ${i}\n`).join(''), ours: side(0), theirs: side(1) };
    const [base, ours, theirs] = Object.values(texts).map((text) => Buffer.from(text));
    const [byGit, own] = [await mergeBytes({ base, ours, theirs }, {}), diff3(texts, {})];
    expect(own.conflicts > 0).toBe(byGit.conflicts > 0);
    if (own.conflicts === 0) expect(own.text).toBe(byGit.bytes.toString());
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

it('ends the markers as the lines end, also after a last line that has no end', () => {
  const texts = { base: 'a\r\nb', ours: 'a\r\nc', theirs: 'a\r\nd' };
  expect(diff3(texts, { markerSize: 3 }).text).toBe('a\r\n<<< ours\r\nc\r\n===\r\nd\r\n>>> theirs\r\n');
  expect(diff3(texts, { prefer: 'theirs' })).toEqual({ text: 'a\r\nd', conflicts: 0 });
});
