/**
 * What a right-click is about. VS Code reads the attribute `data-vscode-context` of the clicked element and of
 * those around it, shows the `webview/context` menu of `package.json`, and hands the values to the command.
 */
import type { ElementRef, VersionRow } from '../core/view/protocol';

export const CONTEXT = 'data-vscode-context';

/** For the whole page: what is on show. */
export function pageContext(version: string | undefined, base: string | undefined): string {
  return JSON.stringify({ version, base });
}

export function versionContext(row: VersionRow | undefined): string {
  return menuContext(row && { webviewSection: row.kind, version: row.key });
}

export function elementContext(element: ElementRef | undefined): string {
  return menuContext(
    element && { webviewSection: 'element', side: element.side, element: { id: element.id } },
  );
}

/** Without a subject there is no menu. */
function menuContext(subject: object | undefined): string {
  return JSON.stringify({ webviewSection: 'none', ...subject, preventDefaultContextMenuItems: true });
}
