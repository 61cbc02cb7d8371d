import { rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, expect, inject, test } from 'vitest';
import { ExplorerPage } from './explorer-page';
import { emptyFolder, useVsCode } from './rig';
import { instrument } from './rig/installation';

const java = (name: string, ...members: string[]) =>
  `package shop;\n\nclass ${name} {\n${members.map((member) => `  ${member}\n`).join('')}}\n`;

const folder = await emptyFolder('shop');
await folder.commit('Add orders', {
  '.gitignore': 'generated/\n',
  'shop/Order.java': java('Order', 'int total;'),
  'shop/Customer.java': java('Customer', 'String name;'),
});

// A worker ends when the fuse changes, and does not get going while there is a brake.
const [fuse, brake] = ['fuse', 'brake'].map((name) => join(folder.path, '..', name));
await writeFile(fuse, '');
const sabotage = `
  const fs = require('fs');
  fs.watch(${JSON.stringify(fuse)}, () => process.exit(7)).unref();
  while (fs.existsSync(${JSON.stringify(brake)})) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);`;
afterAll(await instrument(inject('installation'), 'dist/engine-worker.js', sabotage));

const vscode = await useVsCode();
await vscode.open(folder.path);
await vscode.openFile('shop/Order.java', 4);
await vscode.run('MVTGG: Show in Model Explorer');
const explorer = await ExplorerPage.attach(vscode);

const rows = async (title: string) => (await explorer.rows(title, 'target')).join('\n');
const links = async () => (await explorer.links('target')).join('\n');
const subjects = () => explorer.subjects();
const titles = () => explorer.titles();

test('a field appears as it is typed, and nothing is saved', async () => {
  await expect.poll(() => rows('Order')).toContain('total: int');
  await vscode.openFile('shop/Order.java', 5);
  await vscode.type('  long number;\n  Customer buyer;\n');
  await expect.poll(() => rows('Order')).toContain('number: long');
  await expect.poll(links).toMatch(/Order .*buyer.* Customer/);
  expect(await folder.git('status', '--porcelain')).toBe('');
});

test('a half-typed file keeps its last good reading, marked as stale', async () => {
  await vscode.type('int');
  await explorer.stale.waitFor();
  await expect.poll(() => vscode.statusItem.innerText()).toContain('1 stale file');
  expect(await rows('Order')).toContain('number: long');
  for (let i = 0; i < 3; i++) await vscode.page.keyboard.press('Backspace');
  await expect.poll(() => vscode.statusItem.innerText()).not.toContain('stale');
});

test('a commit from outside becomes a version', async () => {
  await vscode.run('File: Save');
  await expect.poll(() => folder.read('shop/Order.java')).toContain('buyer');
  await folder.commit('Give orders a buyer');
  await expect.poll(subjects).toContain('Give orders a buyer');
  expect(await links()).toMatch(/Order .*buyer.* Customer/);
});

test('new, renamed and deleted files are followed, and ignored ones are not', async () => {
  await folder.write({ 'generated/Stub.java': java('Stub'), 'shop/Invoice.java': java('Invoice') });
  await expect.poll(titles).toContain('Invoice');
  expect(await titles()).not.toContain('Stub');
  await rename(join(folder.path, 'shop/Invoice.java'), join(folder.path, 'generated/Invoice.java'));
  await expect.poll(titles).not.toContain('Invoice');
  await rename(join(folder.path, 'generated'), join(folder.path, 'stubs'));
  await expect.poll(titles).toContain('Stub');
  await rm(join(folder.path, 'stubs'), { recursive: true });
  await expect.poll(titles).not.toContain('Stub');
});

test('the commands branch, check out and merge', async () => {
  await vscode.run('MVTGG: Create Branch from Version…');
  await vscode.pick('Choose the commit to branch from', 'Add orders');
  await vscode.enter('Name the branch', 'coupons');
  await vscode.notification('Created the branch coupons').getByRole('button', { name: 'Check Out' }).click();
  await expect.poll(() => folder.git('branch', '--show-current')).toBe('coupons');
  await expect.poll(links).not.toContain('buyer');
  await expect.poll(() => explorer.version('Add orders').innerText()).toContain('coupons');

  await folder.commit('Add coupons', { 'shop/Coupon.java': java('Coupon', 'Order order;') });
  await expect.poll(titles).toContain('Coupon');
  await vscode.run('MVTGG: Check Out Version…');
  await vscode.pick('Choose the version to check out', 'Give orders a buyer');
  await expect.poll(titles).not.toContain('Coupon');
  await expect.poll(() => folder.git('branch', '--show-current')).toBe('main');

  await vscode.run('MVTGG: Merge Branch…');
  await vscode.pick('Choose the branch to merge into main', 'coupons');
  await expect.poll(subjects).toContain("Merge branch 'coupons'");
  await expect.poll(links).toMatch(/Coupon .*order.* Order/);
  expect(await links()).toContain('buyer');
});

test('a checkout that would lose work is refused', async () => {
  await vscode.openFile('shop/Order.java', 5);
  await vscode.type('  int draft;\n');
  await vscode.run('MVTGG: Check Out Version…');
  await vscode.pick('Choose the version to check out', 'Add coupons');
  await vscode.page.getByRole('button', { name: 'Save and Continue' }).click();
  await vscode.notification('would be overwritten').waitFor();
  expect(await folder.git('branch', '--show-current')).toBe('main');
  expect(await folder.read('shop/Order.java')).toContain('draft');
  await folder.git('restore', '.');
  await expect.poll(() => rows('Order')).not.toContain('draft');
});

test('a merge in progress, an amend and a reset from outside are followed', async () => {
  await folder.git('switch', '--create', 'gifts');
  await folder.commit('Add gifts', { 'shop/Gift.java': java('Gift') });
  await folder.git('switch', 'main');
  await folder.commit('Add stock', { 'shop/Stock.java': java('Stock') });
  await folder.git('merge', '--no-commit', 'gifts');
  await expect.poll(titles).toEqual(expect.arrayContaining(['Gift', 'Stock']));
  await folder.git('commit', '--message', 'Take the gifts');
  await expect.poll(subjects).toContain('Take the gifts');
  await folder.git('commit', '--amend', '--message', 'Accept the gifts');
  await expect.poll(subjects).toContain('Accept the gifts');
  expect(await subjects()).not.toContain('Take the gifts');
  await folder.git('reset', '--hard', 'HEAD^');
  await expect.poll(subjects).not.toContain('Accept the gifts');
  await expect.poll(titles).not.toContain('Gift');
});

test('a pull that rebases is followed', async () => {
  await folder.git('switch', 'gifts');
  await expect.poll(titles).not.toContain('Stock');
  await folder.git('pull', '--rebase', '.', 'main');
  await expect.poll(titles).toEqual(expect.arrayContaining(['Gift', 'Stock']));
  const rebased = await folder.git('rev-parse', 'HEAD');
  await expect.poll(() => explorer.version('Add gifts').getAttribute('data-version')).toBe(rebased);
  expect((await subjects()).filter((subject) => subject === 'Add gifts')).toHaveLength(1);
});

test('all of this was followed without transforming again', async () => {
  expect((await vscode.server.log()).match(/transformed \d+ version/g)).toHaveLength(1);
});

test('a worker that dies is reported and restarted, with the unsaved editors', async () => {
  await vscode.openFile('shop/Order.java', 5);
  await vscode.type('  int before;\n');
  await expect.poll(() => rows('Order')).toContain('before');
  await writeFile(fuse, 'lit');
  await vscode.notification('has stopped and is being restarted').waitFor();
  await expect.poll(() => vscode.statusItem.innerText()).toMatch(/\d+ versions/);
  await expect.poll(() => rows('Order')).toContain('before');
  await vscode.type('  int after;\n');
  await expect.poll(() => rows('Order')).toContain('after');
  await expect.poll(() => vscode.server.log()).toContain('ended with code 7');
  expect(await vscode.takeErrors()).toEqual([expect.stringContaining('ended with code 7')]);
});

test('a long run can be cancelled, and started again', async () => {
  await writeFile(brake, '');
  await vscode.run('MVTGG: Transform All Versions');
  await vscode.notification('Transforming java2uml').getByRole('button', { name: 'Cancel' }).click();
  await expect.poll(() => vscode.statusItem.innerText()).toContain('cancelled');
  await expect.poll(() => explorer.notice.innerText()).toContain('was cancelled');
  await vscode.run('MVTGG: Transform All Versions');
  await expect.poll(() => explorer.notice.innerText()).toContain('Transforming all versions');
  await rm(brake);
  await vscode.notification(/transformed \d+ versions/).waitFor();
  await vscode.run('File: Revert File');
});

test('a subfolder of a linked worktree is followed, though its repository is elsewhere', async () => {
  const linked = await emptyFolder('linked');
  await folder.git('worktree', 'add', linked.path, 'coupons');
  await vscode.open(join(linked.path, 'shop'));
  const page = await ExplorerPage.open(vscode);
  await expect.poll(() => page.titles()).toContain('Coupon');
  await linked.commit('Add refunds', { 'shop/Refund.java': java('Refund') });
  await expect.poll(() => page.titles()).toContain('Refund');
  await expect.poll(() => page.subjects()).toContain('Add refunds');
  await folder.git('tag', 'first', 'coupons');
  await expect.poll(() => page.version('Add refunds').innerText()).toContain('first');
});
