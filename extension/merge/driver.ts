import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAtomically } from '../../core/node/write';
import { chooseProject } from '../commands/choices';
import type { Services } from '../services';

/** The command Set Up Merge Driver. */
export function registerMergeDriver(services: Services): void {
  const { command, context, messages, tools } = services;
  // The extension's own folder changes with each update, so Git is given a copy of the command that stays.
  const script = join(context.globalStorageUri.fsPath, 'mvtgg.cjs');
  async function copyScript(): Promise<void> {
    const current = await readFile(context.asAbsolutePath('dist/command.js'));
    const copy = await readFile(script).catch(() => undefined);
    if (!copy?.equals(current)) await writeAtomically(script, current);
  }
  if (existsSync(script)) copyScript().catch((error) => messages.record(error));

  command('installMergeDriver', async () => {
    const { directory } = await chooseProject(services);
    await copyScript();
    const launch = { runtime: process.execPath, script, isElectron: 'electron' in process.versions };
    const { patterns, added } = await tools.request('installMergeDriver', { directory, launch });
    const advice =
      added.length > 0 ? ' Commit .gitattributes, and set the driver up in each other clone.' : '';
    messages.inform(`Git now merges ${patterns.join(', ')} by element.${advice}`);
  });
}
