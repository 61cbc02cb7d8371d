/** The worker's part of New Transformation. It writes nothing. Paths start at the folder of `mvtgg.json`. */
import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { stripComments } from 'jsonc-parser';
import { InputError, unlessBadInput } from '../../core/errors';
import { member, parseJson } from '../../core/formats/json/syntax';
import { declaredMetamodel, readModel } from '../../core/formats/model-files';
import { formatOfMetamodel } from '../../core/formats/registry';
import { Lines } from '../../core/formats/text/lines';
import type { MetamodelRef } from '../../core/grammar/syntax';
import { isName, starterGrammar } from '../../core/language/starter';
import { ContainmentTree, TOP } from '../../core/model/containment-tree';
import type { Metamodel, NodeType } from '../../core/model/metamodel';
import { CONFIGURATION_FILE, readConfiguration } from '../../core/workspace/configuration/transformations';
import { metamodelResolver } from '../../core/workspace/grammars';
import { editorLoader, type MetamodelFiles } from './metamodels';

export type MetamodelChoice = Omit<MetamodelRef, 'place'>;

interface WorkspaceFiles extends MetamodelFiles {
  readonly directory: string;
}

interface NewTransformation extends WorkspaceFiles {
  readonly name: string;
  readonly source: MetamodelChoice;
  readonly target: MetamodelChoice;
  /** A file, or a glob of Java files. */
  readonly model: string;
  /** The path for the grammar. */
  readonly grammar: string;
  /** The text of `mvtgg.json`, if there is one. */
  readonly configuration?: string;
}

function metamodelOf(where: MetamodelFiles, { builtIn, name }: MetamodelChoice): Metamodel {
  const place = { file: name, line: 1, column: 1, endLine: 1, endColumn: 1 };
  return metamodelResolver('', editorLoader(where))({ builtIn, name, place });
}

/** Splits files into those that declare a metamodel, and the others that might still be models of it. */
export function sortModels(query: WorkspaceFiles & { metamodel: MetamodelChoice; files: string[] }): {
  own: string[];
  others: string[];
} {
  const { name, spec } = metamodelOf(query, query.metamodel);
  const uri = 'namespace' in spec ? (spec.namespace as { uri: string }).uri : undefined;
  const load = editorLoader(query);
  const isOwn = (path: string): boolean => {
    const declared = unlessBadInput(() => declaredMetamodel({ path, bytes: load(path) ?? new Uint8Array() }));
    if (!declared) return false;
    return declared.metamodel === name || declared.namespaces.some((namespace) => namespace.uri === uri);
  };
  const own = query.files.filter(isOwn);
  return { own, others: query.files.filter((path) => !own.includes(path) && !/\.(json|ecore)$/.test(path)) };
}

/** The texts of the new grammar and of the configuration. Throws if a file that they build on is broken. */
export function planTransformation(request: NewTransformation): { grammar: string; configuration: string } {
  const { name, model, grammar, directory } = request;
  if (!isName(name)) throw new InputError(`'${name}' cannot be the name of a grammar.`);
  const [source, target] = [request.source, request.target].map((choice) => {
    const path = posix.relative(
      posix.join('/', directory, posix.dirname(grammar)),
      posix.join('/', directory, choice.name),
    );
    return { written: choice.builtIn ? choice.name : `"${path}"`, metamodel: metamodelOf(request, choice) };
  });
  const isSourceCode = formatOfMetamodel(source.metamodel)?.openReader !== undefined;
  const root = isSourceCode ? undefined : rootOf(request, source.metamodel);
  const entry = {
    name,
    grammar,
    source: model,
    target: isSourceCode ? undefined : unusedFile(request, target.metamodel),
  };
  return {
    grammar: starterGrammar(name, { source: { ...source, root }, target }),
    configuration: withEntry(request.configuration, entry, directory),
  };
}

function rootOf(request: NewTransformation, metamodel: Metamodel): NodeType | undefined {
  const path = request.model;
  const bytes = editorLoader(request)(path);
  if (!bytes) throw new InputError(`There is no file '${path}'.`);
  const { model, problems } = readModel([{ path, bytes }], metamodel);
  const error = problems.find(({ severity }) => severity === 'error');
  if (model.nodes.length === 0 && error) throw new InputError(error.message, error);
  const tree = new ContainmentTree(model.nodes);
  const typeOf = (node: number): NodeType => metamodel.type(tree.node(node).type)!;
  const roots = tree.connect(model.edges, typeOf).contents(TOP);
  return roots.map(typeOf).find((type) => !type.abstract && !type.spec.universal);
}

/** A new path for the target, which Synchronize creates, so that an untested grammar overwrites no file. */
function unusedFile(
  { directory, model, target, configuration = '' }: NewTransformation,
  metamodel: Metamodel,
): string {
  const stem = posix.join(
    posix.dirname(model),
    metamodel.name.toLowerCase().replace(/[^\p{L}\d_-]/gu, '') || 'target',
  );
  const format = target.builtIn ? formatOfMetamodel(metamodel) : undefined;
  const extension = format?.syntax ? format.extension : '.xmi';
  for (let number = 1; ; number++) {
    const path = `${stem}${number > 1 ? number : ''}${extension}`;
    if (!existsSync(join(directory, path)) && !configuration.includes(path)) return path;
  }
}

/** Adds a transformation, and keeps the others with their comments and layout. */
function withEntry(before: string | undefined, entry: object, directory: string): string {
  const check = (text: string): unknown =>
    readConfiguration(Buffer.from(text), CONFIGURATION_FILE, directory);
  const text = before?.trim() ? before : '{\n  "transformations": []\n}\n';
  check(text);
  const {
    children = [],
    start,
    end,
  } = member(parseJson(new Lines(text, CONFIGURATION_FILE)), 'transformations')!;
  const newline = text.includes('\r\n') ? '\r\n' : '\n';
  const indent = /^[ \t]+/m.exec(text)?.[0] ?? '  ';
  const last = children.at(-1)?.end ?? start + 1;
  const comments = text.slice(last, end - 1).trimEnd();
  const comma = children.length > 0 && !stripComments(comments).includes(',') ? ',' : '';
  const lines = JSON.stringify(entry, null, indent)
    .split('\n')
    .map((line) => newline + indent + indent + line);
  const after = [text.slice(0, last), comma, comments, ...lines, newline, indent, text.slice(end - 1)].join(
    '',
  );
  try {
    check(after);
  } catch (error) {
    // The place is dropped, since it refers to a text that was never saved.
    throw error instanceof InputError ? new InputError(error.message, { hint: error.hint }) : error;
  }
  return after;
}
