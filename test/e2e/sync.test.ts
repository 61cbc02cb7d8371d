import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { eventually, exampleFolder, useVsCode } from './rig';

const vscode = await useVsCode();
const folder = await exampleFolder('families');
await vscode.open(folder.path);

const holds = (file: string, text: string) =>
  eventually(async () => expect(await folder.read(file)).toContain(text));

async function replace(file: string, old: string, text: string): Promise<void> {
  await folder.write({ [file]: (await folder.read(file)).replace(old, text) });
}

/** Types at the end of a name in an editor. */
async function append(file: string, name: string, text: string): Promise<void> {
  const lines = (await folder.read(file)).split('\n');
  const line = lines.findIndex((it) => it.includes(`${name}"`));
  await vscode.openFile(file, line + 1, lines[line].indexOf(`${name}"`) + name.length + 1);
  await vscode.type(text);
}

test('a preview shows unsaved changes as a diff, and applying it can be undone', async () => {
  const persons = await folder.read('persons.xmi');
  await append('families.xmi', 'Meg', 'an');
  await vscode.run('MVTGG: Preview Synchronization');
  await vscode.page
    .locator('.monaco-diff-editor .editor.modified .view-line', { hasText: 'Megan' })
    .waitFor();
  expect(await folder.read('persons.xmi')).toBe(persons);
  await vscode.notification('would make 1 change').getByRole('button', { name: 'Apply' }).click();
  await vscode.notification('Synchronized: 1 change in persons.xmi').waitFor();
  expect(await folder.read('persons.xmi')).toBe(persons.replace('Meg"', 'Megan"'));
  expect(await folder.read('families.xmi')).toContain('"Megan"');

  await vscode.openFile('persons.xmi');
  await vscode.page.keyboard.press('ControlOrMeta+z');
  await vscode.run('File: Save');
  await holds('persons.xmi', persons);
  // The undo is no edit of the persons, so the rename is carried over again.
  await vscode.run('MVTGG: Synchronize');
  await holds('persons.xmi', 'March, Megan');
  expect(await folder.read('families.xmi')).toContain('"Megan"');
});

test('each conflict gets its own choice', async () => {
  await vscode.run('View: Close All Editors');
  await append('families.xmi', 'Beth', 'any');
  await append('persons.xmi', 'Beth', 'ie');
  await append('families.xmi', 'Wendy', ' Moira');
  await append('persons.xmi', 'Wendy', ' Angela');
  await vscode.run('MVTGG: Synchronize');
  await vscode.prompted("'Beth' was changed on both sides");
  await vscode.pick("'Beth' was changed", 'persons.xmi');
  await vscode.pick("'Wendy' was changed", 'families.xmi');
  await holds('families.xmi', '"Bethie"');
  await holds('persons.xmi', 'Wendy Moira"');
});

test('a rename that is not sure is asked about, and the birthday follows the answer', async () => {
  await vscode.run('View: Close All Editors');
  const families = await folder.read('families.xmi');
  await folder.write({
    'families.xmi': families.replace('"Josephine"', '"Jo"').replace(/ *<daughters name="Bethie"\/>\n/, ''),
  });
  await vscode.run('MVTGG: Synchronize');
  await vscode.pick(`'Josephine'? The target has the birthday "1846-11-29"`, "It is now FamilyMember 'Jo'");
  await holds('persons.xmi', '"March, Jo" birthday="1846-11-29"');
});

test('a file that the editor would misread is written in its own encoding, and a missing one is restored', async () => {
  await vscode.run('View: Close All Editors');
  await replace('persons.xmi', 'UTF-8', 'ASCII');
  await append('families.xmi', 'Jane', 'ï');
  await vscode.run('MVTGG: Synchronize');
  await holds('persons.xmi', 'Bennet, Jane&#xef;"');
  await vscode.run('View: Close All Editors');
  await rm(join(folder.path, 'persons.xmi'));
  await vscode.run('MVTGG: Synchronize');
  await vscode.notification('Restored persons.xmi').waitFor();
  await holds('persons.xmi', 'Bennet, Janeï"');
  await holds('persons.xmi', 'birthday="1791-05-20"');
});

test('with the setting, a save synchronizes', async () => {
  await folder.write({ '.vscode/settings.json': '{ "mvtgg.synchronizeOnSave": true }' });
  await vscode.reload();
  // A save before the extension has started is not its business.
  await vscode.statusItem.getByText(/\d versions/).waitFor();
  await append('persons.xmi', 'Lizzy', 'beth');
  await vscode.run('File: Save');
  await holds('families.xmi', '"Lizzybeth"');
});
