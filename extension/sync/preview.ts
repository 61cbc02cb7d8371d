import * as vscode from 'vscode';
import type { SyncPlan } from '../../core/workspace/sync';

const SCHEME = 'mvtgg-sync';

/** Shows what a synchronization would write, in diff editors. */
export class Previews implements vscode.Disposable {
  private readonly texts = new Map<string, string>();
  private count = 0;
  private readonly provider = vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    provideTextDocumentContent: (uri) => this.texts.get(uri.toString()) ?? '',
  });

  async show({ files }: SyncPlan): Promise<void> {
    for (const { path, oldText = '', text } of files) {
      const [before, after] = [oldText, text].map((content) => {
        const uri = vscode.Uri.from({ scheme: SCHEME, path: `/${path}`, query: String(this.count++) });
        this.texts.set(uri.toString(), content);
        return uri;
      });
      await vscode.commands.executeCommand('vscode.diff', before, after, `${path} (Synchronized)`, {
        preview: false,
      });
    }
  }

  /** Closes the previews, which are out of date once anything is synchronized or previewed anew. */
  async close(): Promise<void> {
    const tabs = vscode.window.tabGroups.all
      .flatMap((group) => group.tabs)
      .filter(({ input }) => input instanceof vscode.TabInputTextDiff && input.modified.scheme === SCHEME);
    if (tabs.length > 0) await vscode.window.tabGroups.close(tabs, true);
    this.texts.clear();
  }

  dispose(): void {
    this.provider.dispose();
  }
}
