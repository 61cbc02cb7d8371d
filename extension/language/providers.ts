import * as vscode from 'vscode';
import type { Completion } from '../../core/language/completion';
import type { OutlineItem } from '../../core/language/symbols';
import type { Services } from '../services';
import { rangeOf } from '../views/old-files';
import { quickFixes } from './diagnostics';
import { grammarAt, grammarOf, LANGUAGE, locationOf } from './documents';

const { CompletionItemKind: Item, SymbolKind } = vscode;

const ITEM_KINDS: Record<Completion['kind'], vscode.CompletionItemKind> = {
  keyword: Item.Keyword,
  type: Item.Class,
  reference: Item.Reference,
  attribute: Item.Field,
  node: Item.Variable,
  rule: Item.Method,
  option: Item.Constant,
  function: Item.Function,
  literal: Item.EnumMember,
  file: Item.File,
  folder: Item.Folder,
};

const SYMBOL_KINDS: Record<OutlineItem['kind'], vscode.SymbolKind> = {
  grammar: SymbolKind.Module,
  rule: SymbolKind.Method,
  constraint: SymbolKind.Event,
  option: SymbolKind.Constant,
  node: SymbolKind.Variable,
};

const SUGGEST = { command: 'editor.action.triggerSuggest', title: 'Suggest' };
/** The characters after which a list opens by itself, and what it has to hold for that. */
const TRIGGERS = new Map<string, readonly Completion['kind'][]>([
  ['.', ['attribute', 'reference']],
  ['-', ['reference']],
  [' ', ['type']],
  ['"', ['file', 'folder', 'literal']],
  ['/', ['file', 'folder']],
]);

export function registerProviders({ context, tools }: Services): void {
  const { languages } = vscode;
  const completion: vscode.CompletionItemProvider = {
    async provideCompletionItems(document, position, _, { triggerCharacter }) {
      const found = await tools.request('completeGrammar', grammarAt(document, position));
      const wanted = triggerCharacter === undefined ? undefined : TRIGGERS.get(triggerCharacter);
      return found?.items
        .filter(({ kind }) => wanted?.includes(kind) ?? true)
        .map((item, index) => toItem(item, index, rangeOf(found.place)));
    },
  };
  context.subscriptions.push(
    languages.registerCompletionItemProvider(LANGUAGE, completion, ...TRIGGERS.keys()),
    languages.registerHoverProvider(LANGUAGE, {
      async provideHover(document, position) {
        const meaning = await tools.request('meaningInGrammar', grammarAt(document, position));
        if (!meaning) return undefined;
        const text = new vscode.MarkdownString();
        // A fence that no line of the code can close.
        if (meaning.code) text.appendCodeblock(meaning.code.replaceAll('```', "'''"), LANGUAGE);
        return new vscode.Hover(text.appendText(meaning.note ?? ''), rangeOf(meaning.place));
      },
    }),
    languages.registerDefinitionProvider(LANGUAGE, {
      async provideDefinition(document, position) {
        const grammar = grammarAt(document, position);
        const meaning = await tools.request('meaningInGrammar', grammar);
        if (!meaning?.definition) return undefined;
        const { uri, range } = locationOf(document, grammar, meaning.definition);
        return [{ originSelectionRange: rangeOf(meaning.place), targetUri: uri, targetRange: range }];
      },
    }),
    languages.registerDocumentSymbolProvider(LANGUAGE, {
      provideDocumentSymbols: async (document) =>
        (await tools.request('outlineGrammar', grammarOf(document))).map(toSymbol),
    }),
    languages.registerCodeActionsProvider(
      LANGUAGE,
      { provideCodeActions: quickFixes },
      { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
    ),
  );
}

function toItem(
  { kind, label, insert, detail, note }: Completion,
  index: number,
  range: vscode.Range,
): vscode.CompletionItem {
  return {
    label: { label, description: detail },
    kind: ITEM_KINDS[kind],
    range,
    insertText: kind === 'function' ? new vscode.SnippetString(`${label}($0)`) : insert,
    documentation: note,
    sortText: String(index).padStart(6, '0'),
    command: kind === 'folder' ? SUGGEST : undefined,
  };
}

function toSymbol({ kind, name, detail, place, namePlace, children }: OutlineItem): vscode.DocumentSymbol {
  const symbol = new vscode.DocumentSymbol(
    name,
    detail,
    SYMBOL_KINDS[kind],
    rangeOf(place),
    rangeOf(namePlace),
  );
  return Object.assign(symbol, { children: children.map(toSymbol) });
}
