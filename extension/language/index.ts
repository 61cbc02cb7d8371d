import * as vscode from 'vscode';
import type { Services } from '../services';
import { registerDiagnostics, watchGrammars } from './diagnostics';
import { registerProviders } from './providers';
import { RulePanel, VIEW_TYPE } from './rule-panel';

/** The editor for `.tgg` files. */
export function registerLanguage(services: Services): void {
  const onChange = watchGrammars(services.context);
  registerDiagnostics(services, onChange);
  registerProviders(services);
  const panel = new RulePanel(services, onChange);
  services.command('showRule', () => panel.show());
  services.context.subscriptions.push(
    panel,
    vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
      deserializeWebviewPanel: (restored) => Promise.resolve(panel.adopt(restored)),
    }),
  );
}
