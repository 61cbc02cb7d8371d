import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { emptyFolder, eventually, useVsCode } from './rig';

const vscode = await useVsCode({ restricted: true });
const { page } = vscode;

const example = (...names: string[]) =>
  Object.fromEntries(names.map((name) => [name, readFileSync(`examples/families/${name}`, 'utf8')]));

const GRAMMAR = `grammar people
source "Families.ecore"
target "Persons.ecore"

rule Register {
  source { ++ register: FamilyRegister }
  target { ++ people: PersonRegister }
  ++ register <-> people
}

rule Father {
  source { register: FamilyRegister
           ++ register -families-> family: Family -father-> member: FamilyMember }
  target { people: PersonRegister
           ++ people -persons-> person: Male }
  register <-> people
  ++ member <-> person
  forbid { family -mother-> mother: FamilyMember }
  where person.name == family.name + "<b>, " + member.name

}
`;

const suggestions = page.locator('.suggest-widget .monaco-list-row .label-name');
const editorText = async () =>
  (await page.locator('.monaco-editor.focused .view-lines').innerText()).replaceAll('\u00a0', ' ');
const labels = (frame, selector: string) =>
  frame.locator(selector).evaluateAll((all) => all.map((element) => element.getAttribute('aria-label')));

describe('the editor for grammars, in Restricted Mode', () => {
  it('colours, explains and outlines a grammar, and finds definitions in the metamodel', async () => {
    const folder = await emptyFolder();
    await folder.write({ ...example('Families.ecore', 'Persons.ecore'), 'people.tgg': GRAMMAR });
    await vscode.open(folder.path);
    await vscode.openFile('people.tgg', 13, 46);
    const colour = (word: string) =>
      page
        .locator('.view-line > span > span', { hasText: new RegExp(`^${word}$`) })
        .first()
        .getAttribute('class');
    await eventually(async () => {
      expect(new Set(await Promise.all(['rule', 'Father', 'Family', 'where'].map(colour))).size).toBe(4);
    });

    await eventually(async () => {
      await vscode.run('Show or Focus Hover');
      expect(await page.locator('.monaco-hover:visible').innerText({ timeout: 3000 })).toMatch(
        /-sons->\sFamilyMember/,
      );
    });
    await page.keyboard.press('Escape');
    await page.keyboard.press('F12');
    await page.locator('.monaco-editor.focused[data-uri$="Families.ecore"]').waitFor();
    const line =
      (await folder.read('Families.ecore')).split('\n').findIndex((row) => row.includes('name="Family"')) + 1;
    await vscode.cursorAt(line);

    await vscode.openFile('people.tgg');
    await vscode.run('Go to Symbol in Editor...');
    await eventually(async () =>
      expect((await vscode.quickRows.allInnerTexts()).join()).toMatch(/Register[^]*Father[^]*member/),
    );
    await page.keyboard.press('Escape');
  });

  it('completes as one types, and reports and fixes a mistake', async () => {
    await vscode.openFile('people.tgg', 20);
    await page.keyboard.type('where person.');
    await eventually(async () => expect(await suggestions.allInnerTexts()).toEqual(['name', 'birthday']));
    await page.keyboard.press('Escape');
    await vscode.type('nmae != ""');
    await vscode.run('View: Focus Problems');
    const problem = vscode.problemRows.filter({ hasText: "Male has no attribute 'nmae'" });
    await eventually(async () =>
      expect(await problem.innerText()).toMatch(
        /Did you mean 'name'\?[^]*Ln 20, Col 14|Ln 20, Col 14[^]*Did you mean 'name'\?/,
      ),
    );

    await vscode.openFile('people.tgg', 20, 15);
    await vscode.run('Auto Fix...');
    await eventually(async () => expect(await editorText()).toContain('where person.name != ""'));
    await problem.waitFor({ state: 'detached' });
    await vscode.run('View: Hide Panel');
  });

  it('draws the rule under the cursor in its three forms, and follows the text', async () => {
    await vscode.openFile('people.tgg', 13);
    await vscode.run('MVTGG: Show Rule Diagram');
    const frame = await vscode.webview('header.rule');
    await eventually(async () =>
      expect(await labels(frame, '.node.create')).toEqual([
        'family: Family, created',
        'member: FamilyMember, created',
        'person: Male, created',
      ]),
    );
    expect(await labels(frame, '.node.forbid')).toEqual(['mother: FamilyMember, forbidden']);
    expect(await frame.locator('.clauses').innerText()).toContain('"<b>, "');

    await frame.getByLabel('Backward').check();
    await eventually(async () =>
      expect(await labels(frame, '.node.translate')).toEqual(['person: Male, translated by this rule']),
    );
    expect(await frame.locator('.clauses').innerText()).toContain('family.name := □ in person.name');
    await frame.locator('.node.translate').click();
    await vscode.cursorAt(15, 33);

    await vscode.type('=');
    await frame.locator('.notice', { hasText: 'Line 15: Expected a node' }).waitFor();
    expect(await frame.locator('main.stale .node').count()).toBe(5);
    await page.keyboard.press('Backspace');
    await frame.locator('main:not(.stale)').waitFor();
    await page.keyboard.press('Control+Home');
    await frame.locator('h1', { hasText: 'Register' }).waitFor();
    await vscode.run('File: Save All');
  });
});

it('New Transformation writes a grammar that runs, and keeps the configuration', async () => {
  const folder = await emptyFolder();
  await folder.commit('Start', {
    ...example('Families.ecore', 'Persons.ecore', 'families.xmi'),
    'mvtgg.json':
      '{\n  // Ours\n  "transformations": [{ "grammar": "ecore2sql", "source": "Families.ecore" }]\n}\n',
  });
  await vscode.open(folder.path);
  await vscode.run('MVTGG: New Transformation…');
  await vscode.pick('Choose the source metamodel', 'Families.ecore');
  await vscode.pick('Choose the target metamodel', 'Persons.ecore');
  await vscode.pick('Choose the source model', 'families.xmi');
  await vscode.enter('Name the transformation', 'people');

  const frame = await vscode.webview('header.rule');
  await frame.locator('h1', { hasText: 'FamilyRegister' }).waitFor();
  expect(await folder.read('people.tgg')).toContain('++ familyRegister <-> personRegister');
  expect(await folder.read('mvtgg.json')).toMatch(
    /\/\/ Ours[^]*"ecore2sql"[^]*"grammar": "people.tgg",\s+"source": "families.xmi"/,
  );

  await vscode.run('Workspaces: Manage Workspace Trust');
  await page
    .locator('.workspace-trust-editor')
    .getByRole('button', { name: /^Trust\b/ })
    .first()
    .click();
  await vscode.run('View: Focus Problems');
  await vscode.problemRows
    .filter({ hasText: /untranslated.*Ln 6, Col 3/ })
    .first()
    .waitFor();
});
