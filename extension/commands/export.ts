import * as vscode from 'vscode';
import type { ProjectFolder } from '../project-folder';
import type { Services, Target } from '../services';
import { shortName } from '../text';
import { answered, choose, chooseSession } from './choices';
import { chooseVersion } from './version-picker';

const FORMATS = [
  { value: 'json', label: 'JSON', extension: 'json' },
  { value: 'xmi', label: 'XMI', extension: 'xmi' },
  { value: 'plantuml', label: 'PlantUML', extension: 'puml' },
  { value: 'mermaid', label: 'Mermaid', extension: 'mmd' },
  { value: 'dot', label: 'Graphviz DOT', extension: 'dot' },
  { value: 'sql', label: 'SQL', extension: 'sql' },
] as const;

/** Asks where to save some bytes, and writes them. The dialog asks before it replaces a file. */
export async function saveAs(
  project: ProjectFolder | undefined,
  name: string,
  extension: string,
  bytes: Uint8Array,
): Promise<vscode.Uri> {
  const safe = name.replace(/[^\p{L}\p{N}._-]+/gu, '-');
  const file = safe.endsWith(`.${extension}`) ? safe : `${safe}.${extension}`;
  const defaultUri = project && vscode.Uri.joinPath(project.folder.uri, file);
  const filters = { [extension.toUpperCase()]: [extension] };
  const uri = await answered(vscode.window.showSaveDialog({ title: 'Export', defaultUri, filters }));
  await vscode.workspace.fs.writeFile(uri, bytes);
  return uri;
}

export function registerExport(services: Services): void {
  services.command('exportProjection', async (target?: Target) => {
    const session = await chooseSession(services, target);
    const question = { placeholder: 'Choose a version to export', first: services.explorer.version };
    const version = target?.version ?? (await chooseVersion(session, question));
    const { metamodels } = await session.complete();
    const side =
      target?.side ??
      (await choose('Choose a model', [
        { value: 'target', label: 'Target', description: metamodels.target },
        { value: 'source', label: 'Source', description: metamodels.source },
        { value: 'corr', label: 'Correspondence', description: 'the links and the elements that they join' },
      ] as const));
    const available = await session.request('formats', { side });
    const choices = FORMATS.filter(({ value }) => available.includes(value));
    const format = await choose('Choose a format', choices);
    const bytes = await services.messages.withProgress('Exporting', (task) =>
      session.request('render', { version, side, format }, task),
    );
    const { extension } = FORMATS.find(({ value }) => value === format)!;
    const uri = await saveAs(
      session.project,
      `${session.name}-${side}-${shortName(version)}`,
      extension,
      bytes,
    );
    await vscode.commands.executeCommand('vscode.open', uri);
  });
}
