import * as vscode from 'vscode';
import { InputError } from '../../core/errors';
import type { FromDiagram, Picture, ToDiagram } from '../../core/language/protocol';
import { Burst } from '../burst';
import type { Services } from '../services';
import { loadPage } from '../views/page';
import { grammarAt, LANGUAGE } from './documents';

export const VIEW_TYPE = 'mvtgg.rule';
const TITLE = 'Rule Diagram';
const DEBOUNCE_MS = 120;

/** The picture of the rule under the cursor, in the grammar that was active last. */
export class RulePanel implements vscode.Disposable {
  private panel?: vscode.WebviewPanel;
  private editor?: vscode.TextEditor;
  private shown?: { document: vscode.TextDocument; picture: Picture };
  private readonly drawing = new Burst(
    () => this.draw().catch((error) => this.services.messages.record(error)),
    500,
  );
  private readonly subscriptions: vscode.Disposable[];

  constructor(
    private readonly services: Services,
    onChange: vscode.Event<void>,
  ) {
    this.subscriptions = [
      this.drawing,
      onChange(() => this.drawing.request(DEBOUNCE_MS)),
      vscode.window.onDidChangeActiveTextEditor((editor) => this.follow(editor)),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.follow(textEditor)),
    ];
    for (const editor of [...vscode.window.visibleTextEditors, vscode.window.activeTextEditor])
      this.follow(editor);
  }

  show(): void {
    this.follow(vscode.window.activeTextEditor);
    if (!this.editor) throw new InputError('No grammar is open.', { hint: 'Open a .tgg file first.' });
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    if (this.panel) this.panel.reveal(this.panel.visible ? undefined : beside.viewColumn, true);
    else this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, TITLE, beside));
  }

  /** Takes a new panel, or one that the window has restored. */
  adopt(panel: vscode.WebviewPanel): void {
    if (this.panel) return void panel.dispose();
    this.panel = panel;
    panel.onDidDispose(() => (this.panel = undefined));
    panel.webview.onDidReceiveMessage((message: FromDiagram) => {
      if (message.type === 'ready') this.drawing.request(0);
      else void this.services.messages.attempt(() => this.reveal(message.line, message.column));
    });
    const page = { title: TITLE, script: 'dist/rule.js', style: 'media/tgg/rule.css' };
    loadPage(panel.webview, this.services.context.extensionUri, page);
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (editor?.document.languageId !== LANGUAGE) return;
    this.editor = editor;
    this.drawing.request(DEBOUNCE_MS);
  }

  private async draw(): Promise<void> {
    if (!this.panel?.visible) return;
    const { editor } = this;
    if (!editor || editor.document.isClosed)
      return this.post({ notice: 'Open a .tgg file to see its rules.' });
    const { document, selection } = editor;
    const { picture, notice } = await this.services.tools.request(
      'drawRule',
      grammarAt(document, selection.active),
    );
    if (picture) this.shown = { document, picture };
    await this.post({ picture: this.shown?.document === document ? this.shown.picture : undefined, notice });
  }

  private async post(content: Omit<ToDiagram, 'type'>): Promise<void> {
    await this.panel?.webview.postMessage({ type: 'show', ...content } satisfies ToDiagram);
  }

  private async reveal(line: number, column: number): Promise<void> {
    if (!this.shown) return;
    const selection = new vscode.Range(line - 1, column - 1, line - 1, column - 1);
    const viewColumn = this.editor?.viewColumn ?? vscode.ViewColumn.One;
    await vscode.window.showTextDocument(this.shown.document, { selection, viewColumn });
  }
}
