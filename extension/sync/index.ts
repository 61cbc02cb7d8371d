import * as vscode from 'vscode';
import { formatProblem, InputError } from '../../core/errors';
import type { SyncPlan } from '../../core/workspace/sync';
import { choose } from '../commands/choices';
import { dirtyDocuments } from '../documents';
import type { Services, Target } from '../services';
import { counted } from '../text';
import { Previews } from './preview';
import { plan, settle, type Answers, type Pairing } from './questions';
import { PlanWriter } from './writer';

const STATUS_TIME = 4000;

/** The commands Synchronize and Preview Synchronization, and the setting `mvtgg.synchronizeOnSave`. */
export function registerSync(services: Services): void {
  const { command, context, messages } = services;
  const synchronizer = new Synchronizer(services);
  command('synchronize', async (target?: Target | vscode.Uri) =>
    synchronizer.run(await choosePairing(services, target)),
  );
  command('previewSynchronization', async (target?: Target | vscode.Uri) =>
    synchronizer.preview(await choosePairing(services, target)),
  );
  context.subscriptions.push(
    synchronizer.previews,
    vscode.workspace.onDidSaveTextDocument((document) =>
      messages.attempt(() => synchronizer.saved(document)),
    ),
    vscode.workspace.onDidChangeTextDocument((event) =>
      messages.attempt(() => synchronizer.writer.follow(event)),
    ),
  );
}

class Synchronizer {
  readonly previews = new Previews();
  readonly writer = new PlanWriter();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly services: Services) {}

  run(pairing: Pairing, answers: Answers = {}): Promise<void> {
    return this.inTurn(async () => {
      await this.prepare(pairing);
      const { plan } = await settle(pairing, answers);
      await this.carryOut(pairing, plan);
      this.tell(plan, outcomeOf(plan));
    });
  }

  async preview(pairing: Pairing): Promise<void> {
    const { plan, answers } = await this.inTurn(() => settle(pairing, {}));
    await this.previews.close();
    if (plan.files.length === 0) return this.tell(plan, outcomeOf(plan));
    await this.previews.show(plan);
    const text = `Synchronizing would make ${counted(plan.changes.length, 'change')} in ${pathsIn(plan)}.`;
    this.services.messages.inform(text, { title: 'Apply', run: () => this.run(pairing, answers) });
  }

  /** A save asks no questions. It offers to, if there are conflicts. */
  async saved(document: vscode.TextDocument): Promise<void> {
    const isWanted = vscode.workspace.getConfiguration('mvtgg', document).get('synchronizeOnSave');
    if (!isWanted || this.writer.isSaving(document)) return;
    for (const pairing of await pairingsOf(this.services, document.uri)) {
      await this.inTurn(async () => {
        await this.prepare(pairing);
        const planned = await plan(pairing, {});
        const { conflicts, files, warnings } = planned;
        if (conflicts.length > 0) {
          const more = conflicts.length > 1 ? ` There are ${conflicts.length} conflicts in all.` : '';
          const resolve = { title: 'Resolve…', run: () => this.run(pairing) };
          return this.services.messages.warn(`Not synchronized. ${conflicts[0].message}${more}`, resolve);
        }
        await this.carryOut(pairing, planned);
        if (planned.dropped.length + planned.presumed.length > 0)
          return this.tell(planned, outcomeOf(planned));
        for (const warning of warnings) this.services.messages.log.warn(formatProblem(warning));
        if (files.length > 0) vscode.window.setStatusBarMessage('$(sync) Synchronized', STATUS_TIME);
      });
    }
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => {});
    return result;
  }

  private async prepare({ project: { tools, directory }, name }: Pairing): Promise<void> {
    await tools.request('recoverSync', { directory, name });
  }

  /** The state speaks of the files on disk, so unsaved changes that went into the plan are saved. */
  private async carryOut({ project, name }: Pairing, plan: SyncPlan): Promise<void> {
    const dirty = dirtyDocuments(project.paths);
    for (const path of plan.address.paths) if (dirty.has(path)) await this.writer.save(dirty.get(path)!);
    if (plan.record !== undefined) this.writer.forget(project, name);
    await this.writer.write(project, plan);
    await this.previews.close();
  }

  private tell({ dropped, presumed, warnings }: SyncPlan, text: string): void {
    const { messages } = this.services;
    const notes = [...dropped, ...presumed].map(({ message }) => `${message}.`);
    const all = [...notes, ...warnings.map(({ message }) => message)];
    if (all.length === 0) return messages.inform(text);
    for (const line of [...notes, ...warnings.map((it) => formatProblem(it))]) messages.log.warn(line);
    const more = all.length > 1 ? ` The log has ${counted(all.length - 1, 'more warning')}.` : '';
    messages.warn(`${text} ${all[0]}${more}`, messages.showLog);
  }
}

function pathsIn({ files }: SyncPlan): string {
  return files.map(({ path }) => path).join(' and ');
}

function outcomeOf(plan: SyncPlan): string {
  const { files, paths, changes } = plan;
  if (files.length === 0) return `${paths.source} and ${paths.target} are in step.`;
  if (plan.restored) return `Restored ${paths[plan.restored]} as it last was, and synchronized.`;
  if (files[0].oldText === undefined) return `Created ${files[0].path}.`;
  return `Synchronized: ${counted(changes.length, 'change')} in ${pathsIn(plan)}.`;
}

/** The transformations that have a file on one of their sides. */
async function pairingsOf({ projects, tools }: Services, uri: vscode.Uri | undefined): Promise<Pairing[]> {
  const project = uri?.scheme === 'file' ? projects.projectOf(uri) : undefined;
  await project?.list();
  const path = project?.isConfigured ? project.paths.pathOf(uri!.fsPath) : undefined;
  if (!project || path === undefined) return [];
  const names = await tools.request('synchronizable', { directory: project.directory, path });
  return names.map((name) => ({ project, name }));
}

/** The transformation that a command was given, else that of the active file, else the only one or a chosen one. */
async function choosePairing(services: Services, target: Target | vscode.Uri | undefined): Promise<Pairing> {
  const { projects, tools } = services;
  const uri = target instanceof vscode.Uri ? target : vscode.window.activeTextEditor?.document.uri;
  const session = target instanceof vscode.Uri ? undefined : target?.session;
  if (session) return { project: session.project, name: session.name };
  if (projects.all.length === 0) throw projects.explainEmpty();
  const pairings = await pairingsOf(services, uri);
  for (const project of pairings.length === 0 ? projects.all : []) {
    await project.list();
    const names = await tools.request('synchronizable', { directory: project.directory });
    pairings.push(...names.map((name) => ({ project, name })));
  }
  if (pairings.length === 0) {
    throw new InputError('No transformation has a target file to synchronize.', {
      hint: `Give one a "source" and a "target" in mvtgg.json, or open the families example.`,
    });
  }
  const choices = pairings.map((value) => ({
    value,
    label: value.name,
    description: value.project.folder.name,
  }));
  return pairings.length === 1 ? pairings[0] : choose('Choose a transformation', choices);
}
