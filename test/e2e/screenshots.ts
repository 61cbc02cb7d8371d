// Takes the pictures in media/screenshots. Usage: npm run screenshots
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ExplorerPage } from './explorer-page';
import { Folder } from './rig/folder';
import { projectRoot, type Installation } from './rig/installation';
import { VsCode } from './rig/vscode';

const SETTINGS = {
  'window.commandCenter': false,
  'workbench.layoutControl.enabled': false,
  'workbench.activityBar.location': 'hidden',
};
/** GitHub shows a picture about 830 pixels wide, so the README's is not much wider. */
const [README, MANUAL] = [
  { width: 1080, height: 820 },
  { width: 1440, height: 960 },
];
/** For highlights and messages to fade. */
const PAUSE = 2000;

export async function main(installation: Installation): Promise<void> {
  const vscode = await VsCode.launch(installation, {
    viewport: README,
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
    await explorer.frame.locator('.correspondence h2, .pane h2').last().click();
    await sleep(PAUSE);
    await vscode.screenshot(join(projectRoot(), 'media/screenshots', `${name}.png`));
  }

  try {
    const java = await open('java');
    await java.select('Drop coupons');
    await java.button('Show three columns').click();
    await java.find('Order.lines');
    await java.button('Show the neighbourhood').click();
    await java.field('Find an element').fill('');
    await take('explorer', java);

    await vscode.page.setViewportSize(MANUAL);
    await java.button('Overview').click();
    await java.button('Clear the selection').click();
    for (const column of ['Source', 'Correspondence']) await java.button(column).click();
    await java.select('Reward every tenth', { second: true });
    await java.button('Preview Merge').click();
    await java.inspector.locator('.conflict').waitFor();
    await take('merge', java);

    const ecore = await open('ecore');
    await vscode.setTheme('Light Modern');
    await ecore.select('Charge fees');
    await ecore.find('Fee');
    await ecore.button('Show the neighbourhood').click();
    await ecore.field('Find an element').fill('');
    await take('ecore', ecore);
  } finally {
    await vscode.close();
  }
}
