import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { InputError } from '../errors';
import { suggest } from '../suggest';
import { importStream, type ExampleCommit } from '../node/git/import';
import { Git } from '../node/git/program';
import { reasonOf } from '../node/system-error';

declare const ASSET_DIRECTORY: string;

const HISTORY_FILE = 'history.json';

export interface Example {
  readonly name: string;
  readonly description: string;
}

/** An example's `history.json`. The files beside it are as they are when a commit adds them. */
interface Recipe {
  readonly description: string;
  readonly commits: readonly ExampleCommit[];
}

export function listExamples(): Example[] {
  const texts = exampleTexts();
  return Object.keys(texts)
    .filter((path) => path.endsWith(`/${HISTORY_FILE}`))
    .map((path) => ({ name: path.split('/')[0], description: recipeIn(texts[path]).description }))
    .sort((a, b) => Number(b.name === 'java') - Number(a.name === 'java'));
}

/** Makes a sample Git repository in a new or empty folder. Its commits have the same hashes everywhere. */
export async function createExample(name: string, directory: string): Promise<void> {
  const texts = exampleTexts();
  if (!Object.hasOwn(texts, `${name}/${HISTORY_FILE}`)) {
    const names = listExamples().map((example) => example.name);
    throw new InputError(`There is no example '${name}'.`, { hint: suggest(name, names) });
  }
  const { commits } = recipeIn(texts[`${name}/${HISTORY_FILE}`]);
  const input = importStream(commits, (path) => texts[`${name}/${path}`]);
  const folder = resolve(directory);
  if (existsSync(folder) && (!statSync(folder).isDirectory() || readdirSync(folder).length > 0)) {
    throw new InputError(`'${directory}' already exists and is not an empty folder.`, {
      hint: 'Name a new folder for the example.',
    });
  }
  const created = await mkdir(folder, { recursive: true }).catch((error: unknown) => {
    throw new InputError(`Cannot create ${directory}: ${reasonOf(error)}.`);
  });
  try {
    const git = new Git(folder, 'writing');
    await git.run(['init', '--quiet', '--initial-branch=main', '--object-format=sha1']);
    await git.run(['fast-import', '--quiet'], { input });
    await git.run(['read-tree', '--reset', '-u', 'HEAD']);
  } catch (error) {
    await rm(created ?? join(folder, '.git'), { recursive: true, force: true });
    throw error;
  }
}

/** The build packs the folder examples/ into one file, which has each text under its path. */
function exampleTexts(): Record<string, string> {
  return JSON.parse(readFileSync(join(ASSET_DIRECTORY, 'examples.json'), 'utf8')) as Record<string, string>;
}

function recipeIn(text: string): Recipe {
  return JSON.parse(text) as Recipe;
}
