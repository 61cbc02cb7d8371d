// Takes the pictures in media/screenshots. Usage: npm run screenshots
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ExplorerPage } from './explorer-page';
import { Folder } from './rig/folder';
import { projectRoot, type Installation } from './rig/installation';
import { VsCode } from './rig/vscode';

const SETTINGS = { 'window.commandCenter': false, 'workbench.layoutControl.enabled': false };
/** For highlights and messages to fade. */
const PAUSE = 2000;

export async function main(installation: Installation): Promise<void> {
  const vscode = await VsCode.launch(installation, {
    viewport: { width: 1600, height: 1000 },
    settings: SETTINGS,
  });

  async function open(example: string): Promise<ExplorerPage> {
    await vscode.open((await Folder.example(installation, example)).path);
    await vscode.run('View: Close Primary Side Bar');
    const explorer = await ExplorerPage.open(vscode);
    await explorer.drawn();
    return explorer;
  }

  async function take(name: string, explorer: ExplorerPage): Promise<void> {
    await explorer.button('Lay out anew').click();
    await explorer.footer.click();
    await sleep(PAUSE);
    await vscode.screenshot(join(projectRoot(), 'media/screenshots', `${name}.png`));
  }

  try {
    const java = await open('java');
    await java.select('Drop coupons');
    await take('explorer', java);

    await java.select('Reward every tenth', { second: true });
    await java.button('Preview Merge').click();
    await java.inspector.locator('.conflict').waitFor();
    await take('merge', java);

    const ecore = await open('ecore');
    await vscode.setTheme('Light Modern');
    await ecore.select('Charge fees');
    await ecore.click(ecore.shape('Fee'));
    await take('ecore', ecore);
  } finally {
    await vscode.close();
  }
}
