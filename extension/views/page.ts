import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';

/** The hash of the empty style element that the toolkit adds. */
const EMPTY_STYLE = "'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='";

/** The paths are from the extension's folder. */
export interface Page {
  readonly title: string;
  readonly script: string;
  readonly style: string;
}

/** Gives a webview an empty page with a strict content policy. It holds no text from the workspace. */
export function loadPage(webview: vscode.Webview, extension: vscode.Uri, page: Page): void {
  const file = (path: string): vscode.Uri => vscode.Uri.joinPath(extension, path);
  const link = (path: string): string => webview.asWebviewUri(file(path)).toString();
  const nonce = randomBytes(16).toString('base64');
  const source = webview.cspSource;
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src ${source} ${EMPTY_STYLE}`,
    `font-src ${source}`,
    `connect-src ${source}`,
    'img-src data:',
    'worker-src blob:',
  ];
  webview.options = { enableScripts: true, localResourceRoots: [file('dist'), file('media')] };
  webview.html = `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${page.title}</title>
    <link rel="stylesheet" href="${link('dist/codicon.css')}">
    <link rel="stylesheet" href="${link(page.style)}" id="__________cytoscape_stylesheet">
  </head>
  <body data-elk-worker="${link('dist/elk-worker.min.js')}">
    <script nonce="${nonce}" src="${link(page.script)}"></script>
  </body>
</html>`;
}
