import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { planSync, syncFiles, type SyncRequest } from '../../../core/workspace/sync';
import { Workspace } from '../../../core/workspace/workspace';
import { EXAMPLE } from '../../sync/families';
import { TestRepository } from '../../node/repository';

const NAMES = [
  'mvtgg.json',
  'Families.ecore',
  'Persons.ecore',
  'families2persons.tgg',
  'families.xmi',
  'persons.xmi',
];

/** The files of the families example, as they are in its first commit. */
export const FILES = Object.fromEntries(
  NAMES.map((name) => [name, readFileSync(join(EXAMPLE, name), 'utf8')]),
);
export const STATE = '.mvtgg/sync-people.json';

export const versioned = () => TestRepository.create(FILES);
export const unversioned = () => new TestRepository().write(FILES);

export function replace(
  folder: TestRepository,
  file: string,
  old: string | RegExp,
  text: string,
): TestRepository {
  const changed = folder.read(file).replace(old, text);
  if (changed === folder.read(file)) throw new Error(`${file} has no ${old}.`);
  return folder.write({ [file]: changed });
}

export const sync = async ({ root }: TestRepository, request?: SyncRequest) =>
  syncFiles(await Workspace.open(root), request);
export const plan = async ({ root }: TestRepository, request?: SyncRequest) =>
  planSync(await Workspace.open(root), request);
