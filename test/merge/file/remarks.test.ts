import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Party } from '../../../core/analysis/findings';
import { writeModel } from '../../../core/formats/model-files';
import { PatchableFile } from '../../../core/formats/model-files/patchable';
import { FileMerge } from '../../../core/merge/file/file-merge';
import { mergeTexts } from '../../../core/workspace/merge/git-merge-file';
import { withoutMarkers } from '../../../core/merge/file/lines';
import { seeded } from '../../engine/histories';
import { Dice } from '../../formats/patch/generated';
import { Draft, fileOf, library, read } from '../../formats/patch/library';

async function merged(texts: string[], prefer?: Party) {
  const [base, ours, theirs] = texts.map((text) => Buffer.from(text));
  const language = { metamodel: library, constraints: [], side: 'source' } as const;
  const merge = new FileMerge('model', { base, ours, theirs }, language, {
    mergeTexts,
    labels: { ours: 'left', theirs: 'right' },
  });
  const { bytes, open } = await merge.result(() => prefer);
  return { text: Buffer.from(bytes).toString(), findings: open.map(({ message }) => message) };
}

const shelf = (...lines: string[]) =>
  `<l:Shelf xmlns:xmi="http://www.omg.org/XMI" xmlns:l="urn:mvtgg:lib" xmi:id="all">\n${lines.map((it) => `  ${it}\n`).join('')}</l:Shelf>\n`;
const book = (id: string, ...inside: string[]) =>
  `<books xmi:id="${id}" name="${id}"${inside.length > 0 ? `>${inside.map((it) => `\n    ${it}`).join('')}\n  </books>` : '/>'}`;
const wrapped = (text: string) => text.replace(' name=', '\n      name=');
const [a, b, c] = ['a', 'b', 'c'].map((id) => book(id));
const [NOTE, OTHER] = ['<!-- note -->', '<!-- other -->'];
const extension = (...lines: string[]) =>
  `<xmi:Extension>${lines.map((it) => `\n<${it}/>`).join('')}\n</xmi:Extension>`;

it.each([
  ['above an element that is wrapped anew', [a], [wrapped(a)], [NOTE, a], [NOTE, wrapped(a)]],
  ['after an element that is wrapped anew', [a], [wrapped(a)], [`${a} ${NOTE}`], [`${wrapped(a)} ${NOTE}`]],
  ['that goes from an element that is wrapped anew', [NOTE, a], [NOTE, wrapped(a)], [a], [wrapped(a)]],
  [
    'inside an element that is wrapped anew',
    [a],
    [wrapped(a)],
    [book('a', NOTE)],
    [wrapped(book('a', NOTE))],
  ],
  ['of a tool', [a], [wrapped(a)], [book('a', extension('x'))], [wrapped(book('a', extension('x')))]],
  ['above an element that is reordered', [a, b, c], [b, c, a], [NOTE, a, b, c], [b, c, NOTE, a]],
  [
    'that changes while its element moves',
    [NOTE, a, b, c],
    [b, c, NOTE, a],
    [OTHER, a, b, c],
    [b, c, OTHER, a],
  ],
  ['that goes with its element', [NOTE, a, b], [b], [NOTE, a, OTHER, b], [OTHER, b]],
  ['that stays without its element', [NOTE, a, b], [NOTE, b], [NOTE, a], [NOTE]],
  ['that changes in different lines', ...['pqr', 'Pqr', 'pqR', 'PqR'].map((it) => [a, extension(...it)])],
])('merges a remark %s', async (_, ...lists) => {
  const [base, one, other, text] = lists.map((lines) => shelf(...lines));
  expect(await merged([base, one, other])).toEqual({ text, findings: [] });
  const turned = await merged([base, other, one]);
  const tight = (it: string) => it.replace(/\s+/g, ' ');
  expect([tight(turned.text), turned.findings]).toEqual([tight(text), []]);
});

it.each([
  ['a comment', [a, b], [book('a', NOTE), b], [b, NOTE]],
  ['a comment', [a, b], [NOTE, a, b], [NOTE, b]],
  ['a comment', [book('a', OTHER), b], [book('a', NOTE), b], [b, NOTE]],
  ['a comment', [OTHER, a, b], [NOTE, a, b], [NOTE, b]],
  ["a tool's data", [a, b], [book('a', extension('x')), b], [b, extension('x')]],
])('has a conflict for %s at a deleted element: %#', async (what, ...lists) => {
  const [base, remarked, kept, deleted] = [...lists, [b]].map((lines) => shelf(...lines));
  const { text, findings } = await merged([base, remarked, deleted]);
  expect(findings).toEqual([`left adds or changes ${what} at a, which right deletes`]);
  expect(withoutMarkers(text)).toEqual({ ours: kept, theirs: deleted });
  expect(await merged([base, deleted, remarked], 'theirs')).toEqual({ text: kept, findings: [] });
  expect(await merged([base, deleted, remarked], 'ours')).toEqual({ text: deleted, findings: [] });
});

it('has a conflict for a comment that one side changes and the other removes', async () => {
  const { findings } = await merged([shelf(NOTE, a), shelf(OTHER, a), shelf(a)]);
  expect(findings).toEqual(['left and right have different comments in the same place']);
});

it('loses neither comments of JSON nor its edges into other files', async () => {
  const base = writeModel(read(shelf(a)), library, 'json');
  const edge = '{ "type": "books", "source": "all", "target": "a" }';
  const ending = (more: string) => base.replace(edge, edge + more);
  const far = (id: string) => ending(`, { "type": "cites", "source": "a", "target": "${id}" }`);
  expect(await merged([base, base, far('x')])).toEqual({ text: far('x'), findings: [] });
  await expect(merged([base, far('x'), far('y')])).rejects.toThrow('edges that lead into other files');
  expect((await merged([base, ending(' // x'), ending(' // y')])).findings).toHaveLength(1);
});

it('keeps each new comment with its element, whatever else the sides do, or has a conflict', async () => {
  const base = shelf(a, NOTE, b, c, '<shelves xmi:id="s">', book('d', '<tags>x</tags>'), '</shelves>');
  const property = fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => {
    const dice = new Dice(seed);
    const added: string[] = [];
    const sides = ['left', 'right'].map((side) => {
      const draft = new Draft(read(base));
      const [moved, renamed, deleted] = dice.shuffled([...'abcd']);
      draft.link(dice.pick(['all', 's']), 'books', moved, dice.oneIn(2));
      if (side === 'left') draft.set(renamed, 'name', side);
      if (dice.oneIn(4)) draft.delete(deleted);
      let { text } = new PatchableFile(fileOf(base), library).patched(draft);
      text = text.replace(/ name=/g, (it) => (dice.oneIn(3) ? `\n     ${it}` : it));
      return text.replace(/<books xmi:id="(\w)"/g, (tag, id: string) => {
        if (!dice.oneIn(4)) return tag;
        added.push(`<!-- ${side} ${id} -->`);
        return `${added.at(-1)}\n  ${tag}`;
      });
    });
    const { text, findings } = await merged([base, ...sides]);
    if (findings.length > 0) return;
    const remarks = new PatchableFile(fileOf(text), library).remarks().all();
    const owners = added.map((it) => remarks.filter(({ text }) => text === it).map(({ owner }) => owner?.id));
    expect(owners, [...sides, text].join('\n')).toEqual(added.map((it) => [it.split(' ')[2]]));
  });
  await fc.assert(property, { ...seeded(40), endOnFailure: true });
}, 600_000);
