import * as vscode from 'vscode';
import { registerBrowsing } from './commands/browse';
import { registerExamples } from './commands/examples';
import { registerExport } from './commands/export';
import { registerGit } from './commands/git';
import { registerNewTransformation } from './commands/new-transformation';
import { registerReview } from './commands/review';
import { registerLanguage } from './language';
import { registerConflictedFiles } from './merge/conflicted-files';
import { registerMergeDriver } from './merge/install-driver';
import { registerResolveMerge } from './merge/resolve';
import { Messages } from './messages';
import { Projects } from './projects';
import type { Services } from './services';
import { registerSync } from './sync';
import { Tools } from './tools';
import { ExplorerPanel } from './views/explorer';
import { registerMenus } from './views/menus';
import { registerOldFiles } from './views/old-files';
import { registerProblems } from './views/problems';
import { registerStatusItem } from './views/status';
import { registerTree } from './views/tree';

const FEATURES: readonly ((services: Services) => void)[] = [
  registerBrowsing,
  registerConflictedFiles,
  registerExamples,
  registerExport,
  registerGit,
  registerLanguage,
  registerMenus,
  registerMergeDriver,
  registerNewTransformation,
  registerOldFiles,
  registerProblems,
  registerResolveMerge,
  registerReview,
  registerStatusItem,
  registerSync,
  registerTree,
];

export function activate(context: vscode.ExtensionContext): void {
  const messages = new Messages();
  const tools = new Tools(context.asAbsolutePath('dist/engine-worker.js'), messages);
  const projects = new Projects(tools, messages);
  const explorer = new ExplorerPanel(context, projects, messages);
  context.subscriptions.push(explorer, projects, tools, messages);

  const command: Services['command'] = (name, run) => {
    const attempt = (...args: Parameters<typeof run>): Promise<void> => messages.attempt(() => run(...args));
    context.subscriptions.push(vscode.commands.registerCommand(`mvtgg.${name}`, attempt));
  };
  for (const register of FEATURES) register({ context, messages, tools, projects, explorer, command });
}
