import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ExplorerPage } from './explorer-page';
import { emptyFolder, useVsCode } from './rig';

const STRING = 'ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//EString';
const XMI = 'xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI"';

/** A metamodel of a root with a list of items, each of which has one text. */
const metamodel = (root: string, list: string, item: string, text: string) =>
  `<?xml version="1.0" encoding="UTF-8"?>
<ecore:EPackage ${XMI} xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xmlns:ecore="http://www.eclipse.org/emf/2002/Ecore" name="${list}" nsURI="urn:${list}" nsPrefix="${list}">
  <eClassifiers xsi:type="ecore:EClass" name="${root}">
    <eStructuralFeatures xsi:type="ecore:EReference" name="${list}" upperBound="-1" eType="#//${item}" containment="true"/>
  </eClassifiers>
  <eClassifiers xsi:type="ecore:EClass" name="${item}">
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="${text}" eType="${STRING}"/>
  </eClassifiers>
</ecore:EPackage>
`;
const shelf = (...books: string[]) =>
  `<?xml version="1.0" encoding="UTF-8"?>
<books:Shelf ${XMI} xmlns:books="urn:books">
${books.map((book) => `  <books ${book}/>\n`).join('')}</books:Shelf>
`;
const rule = (name: string, condition: string) => `
rule ${name} {
  source { shelf: Shelf  ++ shelf -books-> book: Book }
  target { catalog: Catalog  ++ catalog -entries-> entry: Entry }
  shelf <-> catalog
  ++ book <-> entry
  where entry.label == book.title
  where ${condition}
}
`;
const grammar = (...rules: string[]) => `grammar catalog
source "books.ecore"
target "entries.ecore"

rule Root {
  source { ++ shelf: Shelf }
  target { ++ catalog: Catalog }
  ++ shelf <-> catalog
}
${rules.join('')}`;
const configuration = (...names: string[]) => {
  const transformations = names.map((name) => ({ name, grammar: 'catalog.tgg', source: `${name}.xmi` }));
  return JSON.stringify({ transformations }, null, 2);
};

const library = await emptyFolder('library');
await library.commit('Start', {
  'books.ecore': metamodel('Shelf', 'books', 'Book', 'title'),
  'entries.ecore': metamodel('Catalog', 'entries', 'Entry', 'label'),
  'catalog.tgg': grammar(rule('Published', 'book.title != "Draft"')),
  'novels.xmi': shelf('title="Dunes"', 'title="Draft"'),
  'poems.xmi': shelf('title="Odes" colour="red"'),
  'mvtgg.json': configuration('novels', 'poems'),
});
// This folder has no Git.
const shop = await emptyFolder('shop');
await shop.write({ 'Order.java': 'class Order {\n  int total;\n  long total;\n}\n' });
const workspace = join(library.path, '..', 'both.code-workspace');
await writeFile(workspace, JSON.stringify({ folders: [{ path: library.path }, { path: shop.path }] }));

const vscode = await useVsCode();
await vscode.open(workspace);
await vscode.run('View: Focus Problems');

/** The Problems panel, with each problem after the name of its file. */
async function problems(): Promise<string> {
  const rows = await vscode.problemRows.allInnerTexts();
  return rows.map((row) => row.replace(/\s+/g, ' ')).join('\n');
}

test('untranslated elements and model errors are at their place as soon as the folder opens', async () => {
  await expect
    .poll(problems)
    .toMatch(/novels\.xmi.*\n.*No rule translates this Book.*Ln 4, Col 3.*Published.*does not hold/);
  await expect.poll(problems).toMatch(/poems\.xmi.*\n.*colour.*Ln 3/);
});

test('a problem leads to its line, and goes when the line is mended, saved or not', async () => {
  await vscode.problemRows.filter({ hasText: 'No rule translates' }).click();
  await vscode.cursorAt(4);
  await vscode.openFile('novels.xmi', 4, 22);
  await vscode.type('s');
  await expect.poll(problems).not.toContain('No rule translates');
});

test('a changed grammar transforms again, and competing rules are reported', async () => {
  await library.write({
    'catalog.tgg': grammar(
      rule('Published', 'book.title != "Draft"'),
      rule('Sandy', 'book.title == "Dunes"'),
    ),
  });
  await expect.poll(problems).toMatch(/Published and Sandy can both translate.*Ln 3, Col 3/);
});

test('the explorer switches between the transformations of all folders', async () => {
  await vscode.openFile('Order.java', 2);
  await vscode.run('MVTGG: Show in Model Explorer');
  const explorer = await ExplorerPage.attach(vscode);
  await expect.poll(() => explorer.titles()).toContain('Order');
  await expect.poll(() => vscode.statusItem.innerText()).toContain('shop: java2uml: 1 version');
  await expect.poll(problems).toMatch(/Order\.java.*\n.*declares the field total twice.*Ln 1/);

  await vscode.openFile('poems.xmi', 3);
  await vscode.run('MVTGG: Show in Model Explorer');
  await expect.poll(() => vscode.statusItem.innerText()).toContain('library: poems: 2 versions');
  await explorer.frame.getByText('Odes').first().waitFor();
  await explorer.choose('Transformation', 'library: novels');
  await expect.poll(() => explorer.titles('source')).toContain('Dunes');
});

test('a broken configuration is reported at its place, and a mended one is taken up', async () => {
  await library.write({ 'mvtgg.json': configuration('novels', 'novels') });
  await expect.poll(problems).toMatch(/mvtgg\.json.*\n.*Two transformations have the name/);
  await library.write({ 'mvtgg.json': configuration('novels', 'plays') });
  await expect.poll(problems).toMatch(/No file matches 'plays\.xmi'/);
  expect(await problems()).not.toContain('colour');
  await library.write({ 'plays.xmi': shelf('title="Draft"') });
  await expect.poll(problems).toMatch(/plays\.xmi.*\n.*No rule translates this Book/);
});

test('the explorer says why a grammar does not run, and leads to the place', async () => {
  const explorer = await ExplorerPage.open(vscode);
  await library.write({ 'catalog.tgg': grammar(rule('Published', 'book.titel != "Draft"')) });
  await expect
    .poll(() => explorer.notice.innerText())
    .toMatch(/no attribute 'titel'[^]*Did you mean 'title'/);
  await explorer.notice.getByText('catalog.tgg:').click();
  await vscode.cursorAt(17);
});
