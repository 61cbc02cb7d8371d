import { existsSync } from 'node:fs';
import { dirname, join, posix, relative } from 'node:path';
import * as vscode from 'vscode';
import { InputError } from '../../core/errors';
import { WORD } from '../../core/grammar/tokens';
import { withSlashes } from '../../core/node/paths';
import { unsavedMetamodels } from '../language/documents';
import type { MetamodelChoice } from '../language/new-transformation';
import type { Services } from '../services';
import { answered, choose, type Choice } from './choices';

const CONFIGURATION = 'mvtgg.json';
const MAX_FILES = 500;

const BUILT_IN = {
  source: { java: 'Java declarations', ecore: 'Ecore files, as models' },
  target: {
    classDiagram: 'Class diagram',
    sql: 'Relational schema',
    ecore: 'Ecore files, as models',
  },
};

export function registerNewTransformation(services: Services): void {
  services.command('newTransformation', async () => new Questions(services, await chooseFolder()).run());
}

async function chooseFolder(): Promise<vscode.Uri> {
  const folders = vscode.workspace.workspaceFolders?.filter(({ uri }) => uri.scheme === 'file') ?? [];
  if (folders.length === 0) {
    throw new InputError('No folder is open.', {
      hint: 'Open the folder that has your metamodels and models.',
    });
  }
  const choices = folders.map(({ uri, name }) => ({
    value: uri,
    label: name,
    icon: 'folder',
  }));
  return folders.length === 1 ? folders[0].uri : choose('Choose a folder', choices, 'New Transformation');
}

/** The folder of the configuration that counts here, which may be further up in the repository. */
function configuredFolder(opened: string): string {
  let found: string | undefined;
  for (let folder = opened; ; folder = dirname(folder)) {
    if (existsSync(join(folder, CONFIGURATION))) found ??= folder;
    if (existsSync(join(folder, '.git'))) return found ?? opened;
    if (dirname(folder) === folder) return opened;
  }
}

/** Asks for a transformation's parts, and writes nothing until all of them are known to be sound. */
class Questions {
  /** Paths start here. */
  private readonly directory: string;

  constructor(
    private readonly services: Services,
    private readonly folder: vscode.Uri,
  ) {
    this.directory = configuredFolder(folder.fsPath);
  }

  async run(): Promise<void> {
    const { directory } = this;
    const files = await this.find('**/*.ecore');
    const source = await this.metamodel('source', files, 1);
    const target = await this.metamodel('target', files, 2);
    const model = await this.model(source);
    const name = await this.name(`${stem(source)}2${stem(target)}`);
    const grammar = this.grammarFile(name);
    const uri = vscode.Uri.file(join(directory, CONFIGURATION));
    const before = existsSync(uri.fsPath) ? await vscode.workspace.openTextDocument(uri) : undefined;
    const wish = {
      directory,
      unsaved: unsavedMetamodels(),
      name,
      source,
      target,
      model,
    };
    const plan = await this.services.tools.request('planTransformation', {
      ...wish,
      grammar: this.pathOf(grammar),
      configuration: before?.getText(),
    });

    const edit = new vscode.WorkspaceEdit();
    edit.createFile(grammar, { contents: Buffer.from(plan.grammar) });
    if (before) edit.replace(uri, new vscode.Range(0, 0, before.lineCount, 0), plan.configuration);
    else edit.createFile(uri, { contents: Buffer.from(plan.configuration) });
    if (!(await vscode.workspace.applyEdit(edit)) || (before?.isDirty && !(await before.save()))) {
      throw new InputError(`${name}.tgg and ${CONFIGURATION} cannot be written.`, {
        hint: 'Check that the folder is writable.',
      });
    }
    await vscode.window.showTextDocument(grammar, { preview: false });
    await vscode.commands.executeCommand('mvtgg.showRule');
  }

  private async metamodel(
    side: 'source' | 'target',
    files: string[],
    step: number,
  ): Promise<MetamodelChoice> {
    const builtIn = Object.entries(BUILT_IN[side]).map(([name, description]) => {
      return {
        value: { builtIn: true, name },
        label: name,
        description: `${description} (built in)`,
        icon: 'library',
      };
    });
    const own = files.map((name) => ({
      ...fileChoice(name),
      value: { builtIn: false, name },
    }));
    return choose(`Choose the ${side} metamodel`, [...own, ...builtIn], title(step));
  }

  private async model(metamodel: MetamodelChoice): Promise<string> {
    if (metamodel.builtIn && metamodel.name === 'java')
      return posix.join(this.pathOf(this.folder), '**/*.java');
    // Eclipse names the files of a model after its package.
    const files = await this.find(`**/*.{xmi,json,model,ecore,${stem(metamodel)}}`);
    const query = {
      directory: this.directory,
      unsaved: unsavedMetamodels(),
      metamodel,
      files,
    };
    const { own, others } = await this.services.tools.request('sortModels', query);
    const choices: Choice<string>[] = [
      ...own.map(fileChoice),
      ...others.map((path) => ({
        ...fileChoice(path),
        detail: 'Does not name this metamodel',
      })),
      { value: '', label: 'Another file…', icon: 'folder-opened' },
    ];
    const chosen = await choose('Choose the source model', choices, title(3));
    if (chosen !== '') return chosen;
    const dialog = vscode.window.showOpenDialog({
      defaultUri: this.folder,
      title: 'Choose the source model',
    });
    return this.pathOf((await answered(dialog))[0]);
  }

  private name(value: string): Promise<string> {
    const validateInput = (name: string): string | undefined => {
      if (!new RegExp(`^${WORD}$`).test(name))
        return 'Use letters, digits and underscores, and start with a letter.';
      return existsSync(this.grammarFile(name).fsPath) ? `There already is a file ${name}.tgg.` : undefined;
    };
    const prompt = 'Name the transformation';
    return answered(
      vscode.window.showInputBox({
        title: title(4),
        prompt,
        value,
        validateInput,
        ignoreFocusOut: true,
      }),
    );
  }

  private async find(glob: string): Promise<string[]> {
    const pattern = new vscode.RelativePattern(this.folder, glob);
    const found = await vscode.workspace.findFiles(pattern, '**/{node_modules,.*}/**', MAX_FILES);
    return found.map((uri) => this.pathOf(uri)).sort();
  }

  private grammarFile(name: string): vscode.Uri {
    return vscode.Uri.joinPath(this.folder, `${name}.tgg`);
  }

  private pathOf(uri: vscode.Uri): string {
    return withSlashes(relative(this.directory, uri.fsPath));
  }
}

function title(step: number): string {
  return `New Transformation (${step}/4)`;
}

function fileChoice(path: string): Choice<string> {
  const folder = posix.dirname(path);
  return {
    value: path,
    label: posix.basename(path),
    description: folder === '.' ? undefined : folder,
    icon: 'file',
  };
}

function stem({ name }: MetamodelChoice): string {
  return (
    posix
      .basename(name, '.ecore')
      .toLowerCase()
      .replace(/[^\p{L}\d_]/gu, '')
      .replace(/^\d*/, '') || 'model'
  );
}
