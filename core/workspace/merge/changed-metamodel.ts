import { resolve } from 'node:path';
import type { Finding } from '../../analysis/findings';
import { remembered } from '../../lists';
import { isLoss } from '../../analysis/gaps';
import type { Labels } from '../../merge/describe';
import { ignoreBadInput, unlessBadInput } from '../../errors';
import { ecoreFormat } from '../../formats/ecore/format';
import type { Loader } from '../../formats/ecore/load';
import { readModel } from '../../formats/model-files';
import { Repository } from '../../node/git/repository';
import { diskLoader } from '../grammars';
import { pathWithin, realPath } from '../../node/paths';
import { mergeTexts } from './git-merge-file';
import {
  FileMerge,
  type ContentsBetween,
  type Language,
  type MergedFile,
  type Stages,
} from '../../merge/file/file-merge';
import { defaultLanguage, type StoredLanguage } from './metamodel-lookup';
import { originOf, possibleOrigins, type Origin } from './origins';

const NOTHING = new Uint8Array();

/**
 * Merges a model that our metamodel cannot read. While Git merges, the work tree still has our metamodel, and
 * their side, or both, may have changed it. So the metamodel is merged first, in memory.
 * @returns Nothing if no metamodel reads all three contents.
 */
export async function mergeWithExtended(
  path: string,
  stages: Stages,
  language: StoredLanguage,
  labels: Labels,
  finish: (merge: FileMerge) => Promise<MergedFile>,
  between?: ContentsBetween,
): Promise<MergedFile | undefined> {
  const repository = await repositoryOf(language);
  if (!repository) return undefined;
  const tried = new Set<string>();
  for await (const origin of possibleOrigins(repository, path, stages)) {
    const key = `${origin.base} ${origin.theirs}`;
    if (tried.has(key)) continue;
    tried.add(key);
    let expected: Language | undefined;
    for await (const candidate of languagesFrom(repository, origin, language)) {
      expected ??= candidate;
      const merge = unlessBadInput(
        () => new FileMerge(path, stages, candidate, { mergeTexts, labels, between }),
      );
      if (!merge) continue;
      const merged = await finish(merge);
      if (candidate === expected || merged.open.length > 0) return merged;
      return {
        ...merged,
        violations: [...merged.violations, ...nonconformities(path, merged.bytes, expected)],
      };
    }
  }
  return undefined;
}

/** What a model that is merged with our metamodel has, and their side has taken out of the metamodel. */
export async function nonconformitiesAfterMerge(
  path: string,
  stages: Stages,
  language: StoredLanguage,
  merged: Uint8Array,
): Promise<Finding[]> {
  const repository = await repositoryOf(language);
  const origin = repository && (await originOf(repository, path, stages));
  if (!repository || !origin?.base) return [];
  const paths = language.files.flatMap((file) => pathWithin(repository.workTree!, realPath(file)) ?? []);
  const { status } = await repository.git.attempt([
    'diff-tree',
    '--quiet',
    '-r',
    origin.base,
    origin.theirs,
    '--',
    ...paths,
  ]);
  if (status !== 1) return [];
  for await (const expected of languagesFrom(repository, origin, language))
    return nonconformities(path, merged, expected);
  return [];
}

/** The repository that Git runs the driver in, if its work tree has a file of the metamodel. */
async function repositoryOf({ files }: StoredLanguage): Promise<Repository | undefined> {
  const repository = files.length > 0 ? await Repository.find('.').catch(ignoreBadInput) : undefined;
  const root = repository?.workTree;
  return root !== undefined && files.some((file) => pathWithin(root, realPath(file)))
    ? repository
    : undefined;
}

/** The metamodels to try: first the merged one, and then ones that also keep what a side has removed from it. */
async function* languagesFrom(
  repository: Repository,
  origin: Origin,
  language: StoredLanguage,
): AsyncGenerator<Language> {
  const [base, theirs] = [origin.base, origin.theirs].map((commit) => loaderAt(repository, commit));
  const ours = diskLoader();
  const none: Loader = () => undefined;
  const merged = async (old: Loader, own: Loader, other: Loader): Promise<Loader> => {
    const contents = new Map<string, Uint8Array | undefined>();
    for (const file of language.files) contents.set(file, await mergeEcore(file, old, own, other));
    return (file) => contents.get(file) ?? own(file) ?? other(file);
  };
  const loaders = [
    () => merged(base, ours, theirs),
    () => merged(none, ours, theirs),
    () => merged(none, theirs, ours),
    async () => merged(none, await merged(none, ours, theirs), base),
  ];
  for (const loader of loaders) {
    const candidate = await loader().then(language.readWith).catch(ignoreBadInput);
    if (candidate) yield candidate;
  }
}

/** An `.ecore` file merged by element, with ours picked in each conflict. Without a base, that is the union. */
async function mergeEcore(
  file: string,
  ...loaders: [Loader, Loader, Loader]
): Promise<Uint8Array | undefined> {
  const [base = NOTHING, ours, theirs] = loaders.map((load) => load(file));
  if (!ours || !theirs || Buffer.compare(base, theirs) === 0) return ours ?? theirs;
  if (Buffer.compare(base, ours) === 0 || Buffer.compare(ours, theirs) === 0) return theirs;
  const merge = new FileMerge(file, { base, ours, theirs }, defaultLanguage(ecoreFormat), { mergeTexts });
  return (await merge.result(() => 'ours')).bytes;
}

/** Reads the files of a commit by their absolute paths. */
function loaderAt({ git, workTree }: Repository, commit: string | undefined): Loader {
  return remembered((file: string) => {
    const path = pathWithin(workTree!, realPath(resolve(file)));
    return commit && path ? git.attemptNow(['cat-file', 'blob', `${commit}:${path}`]) : undefined;
  });
}

/** What a merged model has and the merged metamodel lacks. */
function nonconformities(path: string, bytes: Uint8Array, { metamodel, side }: Language): Finding[] {
  return readModel([{ path, bytes }], metamodel)
    .problems.filter(isLoss)
    .map(({ message, place }) => ({
      kind: 'unreadable',
      message: `The merge does not fit the merged metamodel: ${message}`,
      side,
      elements: [],
      place,
    }));
}
