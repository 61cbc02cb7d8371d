import { join } from 'node:path';
import { FILE_FORMATS, formatOfSource, isSourceCode } from '../../core/formats/registry';
import { inputSide } from '../../core/grammar/grammar';
import { readsFile } from '../../core/workspace/configuration/choice';
import { allFilesOf, defaultTransformations } from '../../core/workspace/configuration/defaults';
import type { Declared } from '../../core/workspace/configuration/transformations';
import type { Repository } from '../../core/node/git/repository';
import { Workspace } from '../../core/workspace/workspace';

/** With more commits than this, it pays to show `HEAD` before the rest. */
const LONG_HISTORY = 300;

/** A transformation as the host knows it. Paths are from the root. */
export interface Listed {
  readonly name: string;
  readonly grammar: string;
  /** The path or glob of the files that it reads, in either direction. */
  readonly source: string;
  /** Its source and its target, if it names both. */
  readonly pair?: readonly string[];
  /** What describes a transformation that the workspace does not list. */
  readonly overrides?: { readonly grammar: string; readonly source: string };
}

export interface Listing {
  readonly root: string;
  /** The path from the root to the open folder. */
  readonly prefix: string;
  readonly configured: boolean;
  readonly git?: { readonly directory: string; readonly commonDirectory: string; readonly long: boolean };
  readonly transformations: readonly Listed[];
  /** The extensions of the files that bring a transformation where nothing is configured. */
  readonly defaults: readonly { readonly extension: string; readonly isSourceCode: boolean }[];
}

export async function listProject(directory: string): Promise<Listing> {
  const workspace = await Workspace.open(directory);
  const { root, prefix, repository, configurationFile } = workspace;
  const [declared, git] = await Promise.all([
    workspace.transformations(),
    repository && describe(repository),
  ]);
  const transformations = declared.map((one) => toListed(one, prefix));
  const defaults = FILE_FORMATS.flatMap(({ extension, defaultGrammar }) =>
    defaultGrammar ? { extension, isSourceCode: isSourceCode(extension) } : [],
  );
  return { root, prefix, configured: configurationFile !== undefined, git, transformations, defaults };
}

/** The listed transformations that read a file, or else the built-in one that can. */
export async function transformationsOf(directory: string, file: string): Promise<Listed[]> {
  const workspace = await Workspace.open(directory);
  const { root, prefix } = workspace;
  const declared = await workspace.transformations();
  const readers = declared.filter((one) => readsFile(one, file));
  if (readers.length > 0) return readers.map((one) => toListed(one, prefix));
  const builtIn = defaultTransformations(prefix, [file]).at(0);
  if (!builtIn) return [];
  const { grammar, source } = builtIn;
  const name = isSourceCode(file) ? grammar : file;
  const taken = declared.some((one) => one.name === name);
  const overrides = { grammar, source: join(root, source) };
  return [{ name: taken ? `${name} (built in)` : name, grammar, source, overrides }];
}

function toListed(declared: Declared, prefix: string): Listed {
  const { name, grammar, source, target, direction = 'forward' } = declared;
  const pair = source !== undefined && target !== undefined ? [source, target] : undefined;
  return {
    name,
    grammar,
    source: declared[inputSide(direction)] ?? allFilesOf(formatOfSource(), prefix),
    pair,
  };
}

async function describe({ git, gitDirectory, commonDirectory }: Repository): Promise<Listing['git']> {
  const { output } = await git.attempt([
    'rev-list',
    '--count',
    `--max-count=${LONG_HISTORY + 1}`,
    'HEAD',
    '--',
  ]);
  return { directory: gitDirectory, commonDirectory, long: Number(output.toString()) > LONG_HISTORY };
}
