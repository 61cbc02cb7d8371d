import * as vscode from 'vscode';
import { WORKTREE } from '../../core/analysis/history';
import { InputError } from '../../core/errors';
import type { ElementTarget, Services, Target } from '../services';
import { shortName } from '../text';
import { isShowingChanges, openChanges, openPlace } from '../views/old-files';
import type { ElementQuery } from '../worker/changes';
import { chooseSession } from './choices';
import { chooseVersion } from './version-picker';

/** The commands in the menus of commits and elements, in the explorer and in the side bar. They only show. */
export function registerReview(services: Services): void {
  registerCommitCommands(services);
  registerElementCommands(services);
}

function registerCommitCommands(services: Services): void {
  const { command, explorer, tools } = services;

  command('showBranchChanges', async (target?: Target) => {
    const session = await chooseSession(services, target);
    const { head } = await session.complete();
    const branch = { placeholder: 'Choose the branch to review', first: head };
    const version = target?.version ?? (await chooseVersion(session, branch));
    const request = { directory: session.project.directory, commit: version === WORKTREE ? 'HEAD' : version };
    const trunk = { placeholder: 'Choose the branch that it has left', commitsOnly: true };
    const base =
      (await tools.request('forkPoint', request)) ??
      (await tools.request('forkPoint', { ...request, from: await chooseVersion(session, trunk) }));
    if (base === undefined) {
      throw new InputError(`${shortName(version)} has not branched off from that version.`, {
        hint: "It is part of it, or unrelated. To compare any two versions, use 'Compare With…'.",
      });
    }
    explorer.show({ session, version, base: await session.request('resolve', { revision: base }) });
  });

  command('compareWith', async (target: Target & { version: string }) => {
    const session = await chooseSession(services, target);
    const placeholder = `Choose the version to compare ${shortName(target.version)} with`;
    const other = await chooseVersion(session, { placeholder, first: explorer.version });
    const [version, base] = await session.request('newestFirst', { versions: [target.version, other] });
    explorer.show({ session, version, base });
  });

  command('previewMergeIntoHead', async (target: Target & { version: string }) => {
    const session = await chooseSession(services, target);
    const { head } = await session.complete();
    const question = { placeholder: 'Choose the branch or commit to merge', commitsOnly: true };
    const mergeWith = target.version === head ? await chooseVersion(session, question) : target.version;
    explorer.show({ session, version: await session.request('resolve', { revision: 'HEAD' }), mergeWith });
  });

  command('copyHash', ({ version }: { version: string }) => vscode.env.clipboard.writeText(version));
}

function registerElementCommands(services: Services): void {
  const { command, explorer } = services;
  const queryOf = ({ version, base, side, element }: ElementTarget): ElementQuery => ({
    version,
    base,
    element: { side, id: element.id },
  });
  /** The side bar's rows name their session. What is opened from the explorer must not cover it. */
  const columnFor = (target: ElementTarget): vscode.ViewColumn | undefined =>
    target.session ? undefined : explorer.columnBeside;

  command('openElement', async (target: ElementTarget) => {
    const session = await chooseSession(services, target);
    const found = await session.request('locate', queryOf(target));
    if (!found) throw new InputError('This element is not written in any file.');
    await openPlace(session.project, found.version, found.place, columnFor(target));
  });

  command('openChanges', async (target: ElementTarget & { ifOpen?: boolean }) => {
    if (target.ifOpen && !isShowingChanges()) return;
    const session = await chooseSession(services, target);
    const places = await session.request('locateChange', queryOf(target));
    if (places.before.place ?? places.after.place)
      await openChanges(session.project, places, columnFor(target));
    else if (!target.ifOpen) throw new InputError('Neither of the two versions has this element in a file.');
  });

  command('showHistory', (target: ElementTarget) =>
    explorer.show({ session: target.session, ...queryOf(target), focus: 'history' }),
  );

  command('showNeighbourhood', (target: ElementTarget) =>
    explorer.show({ session: target.session, ...queryOf(target), focus: 'neighbourhood' }),
  );
}
