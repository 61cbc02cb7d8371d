import { resolve } from 'node:path';
import { Transformation } from '../engine/transformation';
import { InputError } from '../errors';
import { FileHistory } from '../formats/file-history';
import { declaredMetamodel, readModel, type ModelFile } from '../formats/model-files';
import type { Contents, ModelReader } from '../formats/reader';
import { formatBringing, formatOfMetamodel, formatOfPath, isSourceCode } from '../formats/registry';
import { inputSide, type Direction, type Grammar } from '../grammar/grammar';
import { chooseOptions } from '../grammar/options';
import type { Metamodel } from '../model/metamodel';
import type { Version } from '../versions/graph';
import { VersionSpace } from '../versions/space';
import type { Scalar } from '../versions/values';
import type { TransformationChoice } from './configuration/choice';
import { loadGrammar } from './grammars';
import { requireWhole } from './model-files';
import { openReader } from '../node/readers';
import { pathWithin, realPath } from '../node/paths';

type Choice = Omit<TransformationChoice, 'source'>;

interface Chosen {
  readonly grammar: Grammar;
  readonly direction?: Direction;
  readonly options?: Readonly<Record<string, Scalar>>;
}

/** Transforms the files of one model as a history of one version, and lends the result to `use`. */
export async function withTransformedFiles<T>(
  files: readonly ModelFile[],
  choice: Choice,
  use: (transformation: Transformation, version: Version, reader: ModelReader) => Promise<T>,
): Promise<T> {
  const chosen = await choose(files[0], choice);
  const { grammar } = chosen;
  const direction = chosen.direction ?? grammar.direction ?? 'forward';
  if (direction !== (grammar.direction ?? direction))
    throw new InputError(`The grammar ${grammar.name} runs only ${grammar.direction}.`);
  const options = Object.fromEntries(chooseOptions(grammar, chosen.options ?? {}));
  const space = new VersionSpace();
  const version = space.graph.add('model');
  const reader = await readerOf(grammar[inputSide(direction)], files, space);
  try {
    await reader.load();
    requireInput(reader, grammar, direction, files[0]);
    return await use(Transformation.run(grammar, reader.model, { direction, options }), version, reader);
  } finally {
    await reader.dispose();
  }
}

/** The grammar that is named, else the configured one that reads the file, else a built-in one that fits it. */
async function choose(file: ModelFile, choice: Choice): Promise<Chosen> {
  if (choice.grammar !== undefined && choice.name === undefined)
    return { ...choice, grammar: loadGrammar(choice.grammar) };
  const { Workspace } = await import('./workspace');
  const { chooseTransformation, readsFile } = await import('./configuration/choice');
  const workspace = await Workspace.open();
  const listed = workspace.configurationFile === undefined ? [] : await workspace.transformations();
  const path = pathWithin(workspace.root, realPath(resolve(file.path))) ?? '';
  const { direction } = choice;
  const reading = listed.find((it) => readsFile(direction ? { ...it, direction } : it, path));
  const builtIn = (
    isSourceCode(file.path) ? formatOfPath(file.path) : formatBringing(declaredMetamodel(file).metamodel)
  )?.defaultGrammar;
  const name = choice.name ?? reading?.name ?? (builtIn ? undefined : listed.at(0)?.name);
  if (name !== undefined) {
    const declared = chooseTransformation(listed, { ...choice, name, grammar: undefined });
    const grammar = choice.grammar
      ? loadGrammar(choice.grammar)
      : loadGrammar(declared.grammar, workspace.load);
    return { ...declared, grammar };
  }
  if (builtIn) return { ...choice, grammar: loadGrammar(builtIn) };
  throw new InputError(`No grammar is known for ${file.path}.`, {
    hint: 'Name one with --grammar FILE, or in mvtgg.json.',
  });
}

function readerOf(
  metamodel: Metamodel,
  files: readonly ModelFile[],
  space: VersionSpace,
): Promise<ModelReader> {
  const history = new FileHistory(space);
  const byPath = new Map(files.map(({ path, bytes }) => [path, bytes]));
  // With one version, a path names a content as well as a hash does.
  for (const path of byPath.keys()) history.add(path, path, space.sets.all);
  const contents: Contents = {
    async *read(blobs) {
      yield await Promise.resolve(blobs.map((blob) => ({ blob, bytes: byPath.get(blob) })));
    },
  };
  const format = formatOfMetamodel(metamodel);
  const isOwn = files.every(({ path }) => formatOfPath(path) === format);
  return openReader(isOwn ? format : undefined, metamodel, history, contents);
}

/** Throws if some of the input could not be read. The usual cause is a model of the other side. */
function requireInput(reader: ModelReader, grammar: Grammar, direction: Direction, file: ModelFile): void {
  const problems = reader.problems();
  if (
    reader.model.nodes.size === 0 &&
    problems.some(({ code }) => code === 'unknown-type') &&
    !grammar.direction
  ) {
    const other = grammar[direction === 'forward' ? 'target' : 'source'];
    if (readModel([file], other).model.nodes.length > 0) {
      throw new InputError(
        `The file is a ${other.name} model, which ${grammar.name} writes going ${direction}.`,
        {
          place: { file: file.path },
          hint: direction === 'forward' ? 'Add --backward.' : 'Leave out --backward.',
        },
      );
    }
  }
  requireWhole(problems);
}
