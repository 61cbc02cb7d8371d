import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { mendDriver, type Launch } from '../../core/workspace/merge/driver-command';
import { writeAtomically } from '../../core/node/write';
import { chooseProject } from '../commands/choices';
import type { Project } from '../project';
import type { Services } from '../services';

/** The command Set Up Merge Driver, and the upkeep of a driver that has been set up. */
export function registerMergeDriver(services: Services): void {
  const { command, context, messages, projects, tools } = services;
  // The extension's own folder changes with each update, so Git is given a copy of the command that stays.
  const script = join(context.globalStorageUri.fsPath, 'mvtgg.cjs');
  async function ownLaunch(): Promise<Launch> {
    const current = await readFile(context.asAbsolutePath('dist/command.js'));
    const copy = await readFile(script).catch(() => undefined);
    if (!copy?.equals(current)) await writeAtomically(script, current);
    return { runtime: process.execPath, script, isElectron: 'electron' in process.versions };
  }
  if (existsSync(script)) ownLaunch().catch((error) => messages.record(error));

  // Only a trusted folder is a project.
  const seen = new WeakSet<Project>();
  async function mend(): Promise<void> {
    const fresh = projects.all.filter((project) => !seen.has(project));
    for (const project of fresh) seen.add(project);
    for (const { directory } of fresh) {
      const isMended = await mendDriver(directory, ownLaunch).catch((error) => messages.record(error));
      if (isMended) messages.log.info(`Updated the merge driver in the Git configuration of ${directory}.`);
    }
  }
  context.subscriptions.push(projects.onDidChange(mend));
  void mend();

  command('installMergeDriver', async () => {
    const { directory } = await chooseProject(services);
    const launch = await ownLaunch();
    const { patterns, added } = await tools.request('installMergeDriver', { directory, launch });
    const advice =
      added.length > 0 ? ' Commit .gitattributes, and set the driver up in each other clone.' : '';
    messages.inform(`Git now merges ${patterns.join(', ')} by element.${advice}`);
  });
}
