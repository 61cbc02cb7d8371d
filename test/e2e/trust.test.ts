import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ExplorerPage } from './explorer-page';
import { emptyFolder, useVsCode } from './rig';

const folder = await emptyFolder();
await folder.commit('Start', {
  'Order.java': 'class Order {}\n',
  'mvtgg.json': '{ "transformations": [{ "grammar": "java2uml" }] }',
});

// Git writes to this file whenever it is run.
const trace = join(folder.path, '..', 'trace');
const vscode = await useVsCode({
  restricted: true,
  settings: { 'git.enabled': false },
  env: { GIT_TRACE: trace },
});

test('Restricted Mode is explained and runs no Git, until the folder is trusted', async () => {
  await vscode.open(folder.path);
  await vscode.run('View: Show MVTGG');
  await vscode.page.locator('.sidebar').getByText('This window is in Restricted Mode').waitFor();
  await vscode.run('MVTGG: Transform All Versions');
  await vscode.notification('does not run Git in Restricted Mode').waitFor();
  const explorer = await ExplorerPage.open(vscode);
  await expect.poll(() => explorer.notice.innerText()).toContain('Restricted Mode');
  expect(existsSync(trace)).toBe(false);

  await explorer.notice.getByText('Manage Workspace Trust').click();
  await vscode.page
    .locator('.workspace-trust-editor')
    .getByRole('button', { name: /^Trust\b/ })
    .first()
    .click();
  await expect.poll(() => vscode.statusItem.innerText()).toContain('java2uml: 2 versions');
  await vscode.statusItem.click();
  await expect.poll(async () => (await ExplorerPage.attach(vscode)).titles()).toContain('Order');
  expect(existsSync(trace)).toBe(true);
});
