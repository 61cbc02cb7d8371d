import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../errors';
import { FILE_FORMATS, formatOfPath, mergesByDefault } from '../../formats/registry';
import { Workspace } from '../workspace';
import { writeAtomically } from '../../node/write';
import { configureDriver, shellLine, type Launch } from './driver-command';

const ATTRIBUTES = '.gitattributes';

export interface Installation {
  /** The patterns that now have the driver. */
  readonly patterns: readonly string[];
  /** Those of them that were added to `.gitattributes`. */
  readonly added: readonly string[];
  /** The shell command in the repository's configuration. */
  readonly command: string;
}

/**
 * Makes Git merge `.ecore` files, and the model files of `mvtgg.json`, with the driver.
 * @param extra Further patterns, as `.gitattributes` takes them.
 */
export async function installDriver(
  directory: string,
  launch: Launch,
  extra: readonly string[] = [],
): Promise<Installation> {
  const workspace = await Workspace.open(directory);
  const { root, repository } = workspace;
  if (repository?.workTree === undefined) {
    throw new InputError(`${root} is not the work tree of a Git repository.`, {
      hint: 'Set the merge driver up in a clone, or start a repository with git init.',
    });
  }
  const file = join(root, ATTRIBUTES);
  if (lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) {
    throw new InputError('The file is a symbolic link, which Git does not follow.', {
      place: { file: ATTRIBUTES },
    });
  }
  const configured = workspace.configurationFile === undefined ? [] : await workspace.transformations();
  const models = configured
    .flatMap(({ source, target }) => [source ?? [], target ?? []].flat())
    .flatMap(alternatives)
    .filter(
      (path) => /\.\w+$/.test(path) && !formatOfPath(path)?.owns && !/\.(puml|plantuml|mmd|dot)$/.test(path),
    )
    .map((path) => `/${path.replace(/[[\]\\]/g, '\\$&')}`);
  const defaults = FILE_FORMATS.filter(mergesByDefault).map(({ extension }) => `*${extension}`);
  const patterns = [...new Set([...defaults, ...models, ...extra])];

  const old = Buffer.from(workspace.load(ATTRIBUTES) ?? []);
  const lines = old
    .toString()
    .replace(/^\ufeff/, '')
    .split(/\r?\n/);
  const isThere = (pattern: string): boolean =>
    lines.some((line) => line.startsWith(`${quoted(pattern)} `) && /\smerge=mvtgg(\s|$)/.test(line));
  const added = patterns.filter((pattern) => !isThere(pattern));

  const command = shellLine(launch);
  await configureDriver(root, command);
  if (added.length > 0) {
    const end = old.includes('\r\n') ? '\r\n' : '\n';
    const text = added.map((pattern) => `${quoted(pattern)} merge=mvtgg${end}`).join('');
    await writeAtomically(file, Buffer.concat([old, Buffer.from(lines.at(-1) === '' ? text : end + text)]));
  }
  return { patterns, added, command };
}

/** Git's patterns have no `{a,b}`. */
function alternatives(glob: string): string[] {
  const [, before, choices, after] = /^(.*?)\{([^{}]*,[^{}]*)\}(.*)$/s.exec(glob) ?? [];
  return choices === undefined
    ? [glob]
    : choices.split(',').flatMap((it) => alternatives(before + it + after));
}

function quoted(pattern: string): string {
  return /[\s"]|^#/.test(pattern) ? JSON.stringify(pattern) : pattern;
}
