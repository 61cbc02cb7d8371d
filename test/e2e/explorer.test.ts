import { readFile } from 'node:fs/promises';
import type { Core } from 'cytoscape';
import { beforeAll, describe, expect, test } from 'vitest';
import { DAUGHTERS_ONLY } from '../view/daughters';
import { ExplorerPage } from './explorer-page';
import { emptyFolder, eventually, exampleFolder, useVsCode, type Folder } from './rig';

const vscode = await useVsCode({ viewport: { width: 1600, height: 1000 } });
const { keyboard } = vscode.page;
let explorer: ExplorerPage;
let folder: Folder;

async function open(opened: Folder) {
  await vscode.open((folder = opened).path);
  explorer = await ExplorerPage.open(vscode);
  await explorer.drawn();
}

const sees = <T>(read: () => Promise<T>, expected: T) =>
  eventually(async () => expect(await read()).toEqual(expected));
const texts = (selector: string) => explorer.frame.locator(selector).allTextContents();
const selected = () => texts('.version.selected .subject');
const told = (text: string) => explorer.inspector.getByText(text).first().waitFor();

async function exported(item: string) {
  await explorer.button('Export').click();
  await explorer.frame.getByRole('group', { name: 'Target' }).getByRole('menuitem', { name: item }).click();
}

async function copied(format: string) {
  await exported(`Copy as ${format}`);
  return eventually(async () => {
    const text = await vscode.page.evaluate(() => navigator.clipboard.readText());
    expect(text).toMatch(format === 'Mermaid' ? /^classDiagram/ : /^@startuml/);
    return text;
  });
}

async function saved(format: 'SVG' | 'PNG') {
  await exported(`Save as ${format}…`);
  const path = await vscode.save(`.${format.toLowerCase()}`);
  return eventually(async () => {
    const bytes = await readFile(path);
    expect(bytes.subarray(-12).toString()).toContain(format === 'SVG' ? '</svg>' : 'IEND');
    return bytes;
  });
}

describe('the Java example', () => {
  beforeAll(async () => open(await exampleFolder('java')));

  test('a version shows its source, correspondences and class diagram', async () => {
    expect(await texts('.column:visible h2')).toEqual(['SourceJava', 'Correspondence', 'TargetClassDiagram']);
    await explorer.button('Show details').click();
    await explorer.row('Order', 'total').waitFor({ state: 'attached' });
    expect(await explorer.titles()).toEqual(expect.arrayContaining(['Customer', 'Order', 'Payment']));
    expect(await explorer.rows('OrderLine')).toEqual(['- quantity: int', '+ subtotal(): Money']);
    expect(await explorer.rows('OrderLine', 'source')).toContain('- product: Product');
    expect(await explorer.links()).toEqual(
      expect.arrayContaining(['Order -association lines-> OrderLine', 'Invoice -realization-> Payment']),
    );
    expect(await texts('.chip')).toContain('StatusMemberType');
    expect(await explorer.places('source')).toEqual(await explorer.places('target'));
    expect(await texts('.version .ref')).toEqual(expect.arrayContaining(['main', 'loyalty', 'v1.0']));
    expect(await explorer.version('Accept coupons').innerText()).toMatch(/mvtgg example\s+Jan 15, 2025/);
    const lanes = await explorer.frame
      .locator('.tracks circle')
      .evaluateAll((dots) => dots.map((dot) => dot.getAttribute('cx')));
    expect(new Set(lanes).size).toBe(2);
  });

  test('stepping with the arrow keys marks changes and moves nothing else', async () => {
    const unchanged = async () => ({ ...(await explorer.places()), Order: '', Product: '', Coupon: '' });
    const before = await unchanged();
    await explorer.select('Working tree');
    await keyboard.press('ArrowDown');
    await sees(() => explorer.titles('target', 'removed'), ['Coupon']);
    expect(await explorer.titles('target', 'changed')).toEqual(['Order', 'Product']);
    expect(await explorer.row('Product', 'reduce').locator('.badge').textContent()).toBe('A');
    expect(await texts('.version.selected .tally span')).toEqual(['+1', '−6']);
    expect(await unchanged()).toEqual(before);
  });

  test('there are views of the changes alone and of all versions', async () => {
    await explorer.choose('What to show', 'Changes only');
    await sees(() => explorer.titles(), ['Coupon', 'Order', 'Product']);
    await explorer.choose('What to show', 'All versions');
    await sees(() => explorer.titles('target', 'absent'), ['Coupon', 'Shipment']);
    expect(await explorer.shape('Shipment').locator('.badges').textContent()).toBe('1');
    await explorer.choose('What to show', 'Mark changes');
    await sees(() => explorer.titles('target', 'removed'), ['Coupon']);
  });

  test('an element shows its counterpart, rule, history and versions, and opens its file', async () => {
    await explorer.button('Fit to window').click();
    await explorer.click(explorer.shape('Category'));
    await sees(() => explorer.titles('source', 'counterpart'), ['Category']);
    await told('TopLevelType');
    await sees(
      () => texts('.triple :is(.end, .rule)'),
      ['CategoryClassDecl', 'TopLevelType', 'CategoryClass'],
    );
    await told('shop.catalog.Category');
    await told('Sort products into categories');
    await sees(async () => (await texts('.version.holds')).length, 4);

    await explorer.click(explorer.row('Category', 'offer'), { double: true });
    const editor = vscode.page.locator(
      '.monaco-editor.focused[data-uri^="mvtgg:"][data-uri*="Category.java"]',
    );
    await editor.waitFor();
    const line = (await folder.read('src/main/java/shop/catalog/Category.java'))
      .split('\n')
      .findIndex((it) => it.includes(' offer('));
    await vscode.cursorAt(line + 1);
    await keyboard.press('x');
    await vscode.page
      .getByText('This is the file as it was in a commit.')
      .first()
      .waitFor({ state: 'attached' });
    await vscode.run('View: Close Editor');
    await explorer.button('Clear the selection').click();
  });

  test('the version graph is filtered by branch and searched', async () => {
    await explorer.choose('Branch', 'loyalty');
    await sees(
      async () => (await explorer.subjects()).slice(0, 2),
      ['Reward every tenth order with a coupon', 'Accept coupons'],
    );
    await explorer.choose('Branch', 'All branches');
    await explorer.field('Find a commit').fill((await folder.git('rev-parse', 'shipping')).slice(0, 6));
    await keyboard.press('Enter');
    await sees(selected, ['Send orders in parcels']);
    await explorer.field('Find a commit').fill('by INVOICE');
    await keyboard.press('Enter');
    await sees(selected, ['Pay by invoice']);
    await explorer.field('Find a commit').fill('');
  });

  test('two versions are compared, and their merge is previewed with a side to pick', async () => {
    await explorer.select('Drop coupons');
    await explorer.select('Reward every tenth', { second: true });
    await told('From loyalty to main');
    await sees(() => explorer.titles('target', 'added'), ['Category']);
    await explorer.button('Preview Merge').click();
    await sees(() => explorer.titles('target', 'flagged'), ['Coupon', 'Customer']);
    await explorer.inspector.locator('.choice.ours').click();
    await told('1 conflict, none open.');
    await eventually(async () => expect(await explorer.titles()).not.toContain('Coupon'));
    await explorer.button('Close the preview').click();
    await sees(async () => (await explorer.subjects())[0], 'Working tree');
    expect(await folder.git('status', '--porcelain')).toBe('');
  });

  test('columns can be hidden, and a reload brings the view back', async () => {
    await explorer.select('Accept coupons');
    for (const column of ['Target', 'Correspondence']) await explorer.button(column).click();
    await sees(() => texts('.column:visible h2'), ['SourceJava']);
    for (const column of ['Target', 'Correspondence', 'Source']) await explorer.button(column).click();
    await sees(() => texts('.column:visible h2'), ['Correspondence', 'TargetClassDiagram']);
    await explorer.find('Order.lines');
    await explorer.button('Show the neighbourhood').click();
    await sees(() => explorer.titles(), ['Coupon', 'Customer', 'Order', 'OrderLine', 'Payment', 'Status']);
    const fitted = await explorer.places();
    await explorer.frame.locator('.pane.target .canvas').press('+');
    const places = await explorer.places();
    expect(places).not.toEqual(fitted);
    await vscode.reload();
    explorer = await ExplorerPage.attach(vscode);
    await sees(() => explorer.places(), places);
    expect(await selected()).toEqual(['Accept coupons']);
    await told('FieldToAssociation');
  });

  test('typing highlights what has changed, and keeps the viewport and the selection', async () => {
    await explorer.select('Working tree');
    await vscode.run('View: Split Editor Down');
    await vscode.openFile('src/main/java/shop/OrderLine.java');
    await keyboard.press('Control+End');
    await keyboard.press('ArrowUp');
    const { Order: place } = await explorer.places();
    // The highlight is brief, so the page itself watches for it.
    const pane = explorer.frame.locator('.pane.target');
    await pane.evaluate((it) => {
      const note = () => (it.dataset.fresh ||= it.querySelector('.row.fresh .words')?.textContent ?? '');
      new MutationObserver(note).observe(it, { childList: true, subtree: true });
    });
    await vscode.type('int weight;');
    await sees(() => pane.getAttribute('data-fresh'), 'weight: int');
    await sees(() => explorer.frame.locator('.fresh').count(), 0);
    expect(await explorer.rows('OrderLine', 'target', 'added')).toEqual(['~ weight: int']);
    expect((await explorer.places()).Order).toBe(place);
    expect(await texts('.pane.target .label.selected')).toEqual(['lines *']);
    await vscode.run('View: Revert and Close Editor');
  });

  test('links take the colours of the theme', async () => {
    const colours = () =>
      explorer.frame
        .locator('.pane.target .graph')
        .evaluate((it) =>
          (it as unknown as { _cyreg: { cy: Core } })._cyreg.cy.edges('.nesting').style('line-color'),
        );
    await explorer.button('Clear the selection').click();
    await vscode.setTheme('Dark High Contrast');
    await sees(colours, 'rgb(255,255,255)');
    await vscode.setTheme('Light Modern');
    await sees(colours, 'rgb(104,113,128)');
  });

  test('a narrow editor shows one column at a time', async () => {
    await vscode.page.setViewportSize({ width: 820, height: 900 });
    await explorer.frame.locator('.explorer.narrow').waitFor();
    await explorer.button('Source').click();
    await sees(() => texts('.column:visible h2'), ['SourceJava']);
    await sees(() => explorer.rows('OrderLine', 'source').then((rows) => rows[0]), '- product: Product');
    await vscode.page.setViewportSize({ width: 1600, height: 1000 });
  });
});

describe('a large model with a long history', () => {
  beforeAll(async () => {
    const made = await emptyFolder();
    const type = (at: string, name: string, body = '') => [
      `${at}/${name}.java`,
      `package ${at}; class ${name} { ${body} }`,
    ];
    const types = Array.from({ length: 50 }, (_, i) => type('big', `C${10 + i}`));
    const parts = Array.from({ length: 21 }, (_, i) => type(`small.p${i}`, 'Part'));
    await made.commitAll([
      { message: 'Start', files: Object.fromEntries([...types, ...parts, type('small', 'One')]) },
      ...Array.from({ length: 20_000 }, (_, i) => ({ message: `Note ${i}` })),
      { message: 'Declare x twice', files: Object.fromEntries([type('small', 'One', 'int x; long x;')]) },
    ]);
    const start = await made.git('rev-parse', 'HEAD~20001');
    for (let i = 0; i < 20; i++) await made.git('branch', `topic-${i}`, start);
    await open(made);
  });

  test('quiet commits fold away, only rows near the window are drawn, and findings are marked', async () => {
    await sees(() => explorer.subjects(), ['Working tree', 'Declare x twice', 'Start']);
    await explorer.version('Declare x twice').locator('.findings.introduced').waitFor();
    await sees(() => explorer.titles('target', 'flagged'), ['small.*']);
    await told('small.One declares the field x twice');
    await explorer.frame.getByRole('option', { name: '20,000 commits without model changes' }).click();
    await explorer.version('Note 19999').waitFor();
    expect((await explorer.subjects()).length).toBeLessThan(40);
    await keyboard.press('End');
    await sees(selected, ['Start']);
  });

  test('one of many branches is chosen in a quick pick', async () => {
    await explorer.button('Branch: All branches').click();
    await vscode.pick('Choose a branch', 'topic-7');
    await sees(() => explorer.subjects(), ['Start']);
  });

  test('the keyboard leads into a folder of several packages, and back', async () => {
    await explorer.click(explorer.shape('big'));
    await sees(() => explorer.titles('target', 'selected'), ['big']);
    const { big, 'small.*': small } = await explorer.places();
    await keyboard.press(big.split(' ')[1] === small.split(' ')[1] ? 'ArrowRight' : 'ArrowDown');
    await sees(() => explorer.titles('target', 'selected'), ['small.*']);
    await keyboard.press('Enter');
    await sees(async () => (await explorer.titles()).slice(0, 2), ['One', 'Part']);
    await keyboard.press('Backspace');
  });

  test('the overview leads down to a package, which says what it hides', async () => {
    await sees(() => explorer.titles(), ['big', 'small.*']);
    await explorer.click(explorer.shape('big'), { double: true });
    await explorer.footer.getByText('The 40 most connected of 50 classes.').waitFor();
    await explorer.button('Show all').click();
    await sees(async () => (await explorer.titles()).length, 50);
    await explorer.button('Overview').click();
    await sees(() => explorer.titles(), ['big', 'small.*']);
    await explorer.find('C59');
    await sees(() => explorer.titles('target', 'selected'), ['C59']);
  });
});

describe('the Ecore example', () => {
  test('the class at the cursor is shown in UML, beside its table', async () => {
    await vscode.open((folder = await exampleFolder('ecore')).path);
    const lines = (await folder.read('library.ecore')).split('\n');
    await vscode.openFile('library.ecore', lines.findIndex((it) => it.includes('name="Book"')) + 1);
    await vscode.run('MVTGG: Show in Model Explorer');
    explorer = await ExplorerPage.attach(vscode);
    await told('EClass in library');
    await sees(() => texts('.column:visible h2'), ['SourceEcore']);
    await vscode.run('View: Join All Editor Groups');
    await vscode.run('MVTGG: Open Explorer');
    await sees(() => explorer.titles('source', 'selected'), ['Book']);
    await sees(() => explorer.titles('target', 'counterpart'), ['Book']);
    await explorer.toggle('Details that do not fit');
    await sees(() => explorer.rows('Book'), ['PK _id: INTEGER', 'isbn: TEXT UNIQUE']);
    await explorer.drawn();
    expect(await explorer.links()).toContain('Fee -association loan_id-> Loan');
    expect(await texts('.pane.source .label')).toContain('items *');
    const head = await explorer.frame.locator('.pane.source .graph').evaluate((it) => {
      const links = (it as unknown as { _cyreg: { cy: Core } })._cyreg.cy.edges('.inheritance');
      return [links.style('target-arrow-fill'), links.style('target-arrow-shape')];
    });
    expect(head).toEqual(['hollow', 'triangle']);
  });

  test('the palette compares versions, and previews a merge', async () => {
    await vscode.run('MVTGG: Compare Versions…');
    await vscode.pick('Choose the version to compare from', 'v2.0');
    await vscode.pick('Choose the version to compare it with', 'Invite authors');
    await told('From v2.0 to readings');
    await sees(() => explorer.titles('source', 'added'), ['Reading']);
    await vscode.run('MVTGG: Preview Merge…');
    await vscode.pick('Choose the version to merge into', 'Require an email');
    await vscode.pick('Choose the branch or commit to merge', 'Invite authors');
    await told('main deletes EClass library.Room');
  });
});

describe('a model of any metamodel', () => {
  const HOSTILE = `<img src=x onerror="alert('名')">`;
  const inXml = HOSTILE.replaceAll('<', '&lt;').replaceAll('"', '&quot;');

  beforeAll(async () => {
    const made = await exampleFolder('families');
    const model = await made.read('families.xmi');
    await made.commit(HOSTILE, {
      'families2persons.tgg': DAUGHTERS_ONLY,
      'families.xmi': model.replace('"Amy"', `"${inXml}"`),
    });
    await open(made);
  });

  test('what is untranslated is marked, with the reason', async () => {
    expect(await explorer.titles('source', 'untranslated')).toContain('Thomas');
    expect(await explorer.titles('source', 'untranslated')).not.toContain('Jane');
    await explorer.click(explorer.shape('Thomas', 'source'));
    await told('The rule Daughter comes nearest');
  });

  test('names and messages stay text, in the page and in every export', async () => {
    await explorer.select(HOSTILE);
    await explorer.find('onerror');
    await sees(() => texts('.of-element h2'), [HOSTILE]);
    await explorer.toggle('Details that do not fit');
    await explorer.shape('PersonRegister').waitFor();
    await eventually(async () =>
      expect(await explorer.titles()).toEqual(expect.arrayContaining([HOSTILE, 'Mary'])),
    );
    expect(await explorer.frame.locator('img').count()).toBe(0);

    for (const format of ['Mermaid', 'PlantUML']) {
      expect(await copied(format)).toMatch(/60;img src=x onerror=.*名/);
    }
    const drawing = (await saved('SVG')).toString();
    expect(drawing).toContain(`&lt;img src=x onerror="alert('名')"&gt;</text>`);
    expect(drawing).toContain('<polyline');
    expect(drawing).not.toMatch(/var\(|color\(/);
    expect((await saved('PNG')).subarray(1, 4).toString()).toBe('PNG');
  });

  test('a conflict of a real merge is resolved, and the file written', async () => {
    const model = await folder.read('families.xmi');
    const renamed = (name: string) => ({
      'families.xmi': model.replace('<families name="Bennet"', `<families name="${name}"`),
    });
    await folder.git('checkout', '-b', 'other');
    await folder.commit('Theirs', renamed('Bingley'));
    await folder.git('checkout', 'main');
    await folder.commit('Ours', renamed('Darcy'));
    await expect(folder.git('merge', 'other')).rejects.toThrow();

    await explorer.select('Working tree');
    await explorer.button('Resolve conflicts').click();
    await told('Git has this merge under way.');
    await explorer.inspector.locator('.choice.theirs').click();
    await told('none open');
    await explorer.button('Write Resolved Files').click();
    await sees(() => folder.read('families.xmi'), renamed('Bingley')['families.xmi']);
  });
});
