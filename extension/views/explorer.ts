import * as vscode from 'vscode';
import { WORKTREE } from '../../core/analysis/history';
import type { Filter, HostCommand, RevealRequest, Status, ToHost, ToWebview } from '../../core/view/protocol';
import { saveAs } from '../commands/export';
import type { Messages } from '../messages';
import type { Projects } from '../projects';
import type { ShowOptions, Target } from '../services';
import type { Session, SessionEvent } from '../session';
import { plain } from '../text';
import type { Listed } from '../worker/project';
import { explorerStatus } from './explorer-status';
import { openPlace } from './old-files';
import { loadPage } from './page';

const VIEW_TYPE = 'mvtgg.explorer';
const PAGE = { title: 'Model Explorer', script: 'dist/webview.js', style: 'dist/explorer.css' };
const REMEMBERED = 'explorer.shown';
const FILTERS = 'explorer.filters';

interface Remembered {
  readonly folder: string;
  readonly listed: Listed;
}

/** The explorer's editor tab. It shows the current session, and relays between its worker and the page. */
export class ExplorerPanel implements vscode.Disposable {
  /** The version on show. */
  version?: string;
  private panel?: vscode.WebviewPanel;
  /** Whether the page is there to take messages. */
  private listening = false;
  private told?: { readonly session?: Session; readonly status: Status };
  private toReveal?: RevealRequest;
  private readonly subscriptions: vscode.Disposable[];

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly projects: Projects,
    private readonly messages: Messages,
  ) {
    this.subscriptions = [
      projects.onSession((event) => this.onSession(event)),
      projects.onDidChange(() => void this.tell()),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (panel) => Promise.resolve(this.adopt(panel)),
      }),
    ];
  }

  /** Brings the explorer to the front: beside the active editor if asked, unless it is open elsewhere. */
  show(options: ShowOptions = {}): void {
    const { session, beside, preserveFocus, ...toReveal } = options;
    this.toReveal = Object.keys(toReveal).length > 0 ? toReveal : undefined;
    if (session) this.projects.turnTo(session);
    const viewColumn = beside ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active;
    const covered = beside && this.panel?.visible === false;
    if (this.panel) this.panel.reveal(covered ? viewColumn : undefined, preserveFocus);
    else {
      // The page holds a layout worker and the positions of all boxes, which are slow to rebuild.
      const settings = { retainContextWhenHidden: true };
      this.adopt(
        vscode.window.createWebviewPanel(VIEW_TYPE, PAGE.title, { viewColumn, preserveFocus }, settings),
      );
    }
    void this.tell();
  }

  get columnBeside(): vscode.ViewColumn {
    return this.panel?.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private adopt(panel: vscode.WebviewPanel): void {
    this.panel?.dispose();
    this.panel = panel;
    panel.iconPath = vscode.Uri.joinPath(this.context.extensionUri, 'media/icon.png');
    panel.webview.onDidReceiveMessage((message: ToHost) =>
      this.messages.attempt(() => this.receive(message)),
    );
    panel.onDidDispose(() => {
      this.forgetPage();
      this.panel = this.version = undefined;
      this.listening = false;
    });
    loadPage(panel.webview, this.context.extensionUri, PAGE);
    void this.tell();
  }

  /** Sends the status if it is another, and then what is waiting to be revealed. */
  private async tell(): Promise<void> {
    if (!this.panel) return;
    if (!this.projects.current) await this.turnToLikeliest();
    if (!this.listening) return;
    const session = this.projects.current;
    const status = explorerStatus(this.projects);
    if (this.told?.session !== session) this.forgetPage();
    if (JSON.stringify(status) !== JSON.stringify(this.told?.status)) {
      this.told = { session, status };
      this.post({ type: 'status', status });
      if (session) this.remember(session);
    }
    if (status.kind !== 'ready' || !this.toReveal) return;
    const { version = WORKTREE, base, mergeWith } = this.toReveal;
    if (status.partial && (version !== WORKTREE || base || mergeWith)) return;
    this.post({ type: 'reveal', ...this.toReveal });
    this.toReveal = undefined;
  }

  /** Turns to what was shown last, or else to the first transformation near the active editor. */
  private async turnToLikeliest(): Promise<void> {
    const { projects } = this;
    const sessions = await projects.list();
    const last = this.context.workspaceState.get<Remembered>(REMEMBERED);
    const project = projects.all.find(({ folder }) => folder.uri.toString() === last?.folder);
    if (projects.current) return;
    const again = last?.listed.overrides
      ? project?.sessionFor(last.listed)
      : project?.sessions.find(({ name }) => name === last?.listed.name);
    const editor = vscode.window.activeTextEditor;
    const session = again ?? (editor && projects.projectOf(editor.document.uri)?.sessions[0]) ?? sessions[0];
    if (session) projects.turnTo(session);
  }

  private remember({ project, listed }: Session): void {
    const remembered: Remembered = { folder: project.folder.uri.toString(), listed };
    void this.context.workspaceState.update(REMEMBERED, remembered);
  }

  /** Lets the worker drop what it keeps for the page, which will ask for everything again. */
  private forgetPage(): void {
    const session = this.told?.session;
    if (session?.state.kind === 'ready') {
      session.request('closeExplorer', {}).catch((error) => this.messages.record(error));
    }
    this.told = undefined;
  }

  private onSession(event: SessionEvent): void {
    if (event.session !== this.projects.current || event.kind === 'updated') return;
    if (event.kind === 'webview') return this.post(event.message);
    if (event.kind === 'state') this.told = undefined;
    void this.tell();
  }

  private post(message: ToWebview): void {
    if (this.listening) void this.panel?.webview.postMessage(message);
  }

  private async receive(message: ToHost): Promise<void> {
    const { projects } = this;
    const session = projects.current;
    switch (message.type) {
      case 'ready': {
        this.listening = true;
        this.forgetPage();
        const filters = this.context.workspaceState.get<Filter[]>(FILTERS);
        if (filters) this.post({ type: 'filters', filters });
        return this.tell();
      }
      case 'filters':
        return this.context.workspaceState.update(FILTERS, message.filters);
      case 'explorer':
        if (session?.state.kind !== 'ready') return;
        return session.request('explore', message.request).catch((error) => this.messages.record(error));
      case 'open': {
        const project = session?.project ?? projects.all.find(({ error }) => error);
        return project && openPlace(project, message.version, message.place, this.columnBeside);
      }
      case 'openElement':
      case 'openChanges':
        return vscode.commands.executeCommand(`mvtgg.${message.type}`, {
          ...message,
          side: message.element.side,
        });
      case 'save': {
        const bytes = Buffer.from(message.data, message.format === 'png' ? 'base64' : 'utf8');
        await saveAs(session?.project, message.name, message.format, bytes);
        return;
      }
      case 'copy':
        return vscode.env.clipboard.writeText(message.text);
      case 'pick': {
        const items = message.labels.map((label, index) => ({ label: plain(label), index }));
        const item = await vscode.window.showQuickPick(items, { placeHolder: message.placeholder });
        return this.post({ type: 'reply', id: message.id, result: item?.index ?? null });
      }
      case 'resolve':
        return vscode.commands.executeCommand('mvtgg.resolveMerge', {
          project: session?.project,
          preview: { ...message, session },
        });
      case 'switch': {
        const next = projects.sessions.find(({ label }) => label === message.transformation);
        return next && projects.turnTo(next);
      }
      case 'shown':
        this.version = message.version;
        return;
      case 'command':
        return this.perform(message.command, { session, version: message.version });
    }
  }

  private async perform(command: HostCommand, target: Target): Promise<void> {
    if (command === 'cancel') return target.session?.cancel();
    if (command === 'manageTrust') return vscode.commands.executeCommand('workbench.trust.manage');
    if (command !== 'retry') return vscode.commands.executeCommand(`mvtgg.${command}`, target);
    if (target.session) target.session.restart();
    else await Promise.all(this.projects.all.map((project) => project.relist()));
  }
}
