/** What the editor for grammars asks of a worker. None of it runs Git, so it works in Restricted Mode. */
import { dirname, resolve } from 'node:path';
import { complete, type Completions } from '../../core/language/completion';
import { diagnose, type Diagnostic } from '../../core/language/diagnostics';
import type { Position, GrammarSource } from '../../core/language/document';
import { pictureAt } from '../../core/language/picture';
import { meaningAt, outline, type SymbolInfo, type OutlineItem } from '../../core/language/symbols';
import { entriesOf } from '../../core/node/files/disk';
import type { Context } from '../worker/context';
import type { MetamodelFiles } from './metamodels';
import { planTransformation, sortModels } from './new-transformation';

export interface OpenGrammar extends MetamodelFiles {
  readonly text: string;
  /** From the directory, with forward slashes. */
  readonly file: string;
}

function sourceOf(grammar: OpenGrammar, { metamodels }: Context): GrammarSource {
  return { text: grammar.text, file: grammar.file, resolve: metamodels.resolver(grammar, grammar.file) };
}

function readFolder({ directory, file }: OpenGrammar, path: string): string[] {
  if (directory === undefined) return [];
  const entries = entriesOf(resolve(directory, dirname(file), path));
  return entries.map((entry) => (entry.isDirectory() ? `${entry.name}/` : entry.name));
}

export const languageRequests = {
  diagnoseGrammar: (grammar: OpenGrammar, context: Context): Diagnostic[] =>
    diagnose(sourceOf(grammar, context)),

  completeGrammar: (grammar: OpenGrammar & Position, context: Context): Completions | undefined =>
    complete(sourceOf(grammar, context), grammar, (path) => readFolder(grammar, path)),

  meaningInGrammar: (grammar: OpenGrammar & Position, context: Context): SymbolInfo | undefined =>
    meaningAt(sourceOf(grammar, context), grammar),

  outlineGrammar: (grammar: OpenGrammar, context: Context): OutlineItem[] =>
    outline(sourceOf(grammar, context)),

  drawRule: (grammar: OpenGrammar & Position, context: Context): ReturnType<typeof pictureAt> =>
    pictureAt(sourceOf(grammar, context), grammar.line),

  sortModels,
  planTransformation,
};
