/** All that a worker can be asked. `Engine.request` takes its types from here. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { VersionInfo } from '../../core/analysis/history';
import type { Format, ProjectedSide } from '../../core/workspace/output-choices';
import { createExample, listExamples } from '../../core/workspace/examples';
import { formatsFor, render } from '../../core/workspace/render';
import { Workspace, type Overrides } from '../../core/workspace/workspace';
import type { Request } from '../../core/view/protocol';
import { listElements, listVersions, type Page, type TreeElement } from '../../core/view/tree';
import { languageRequests } from '../language/requests';
import { mergeRequests } from '../merge/requests';
import { syncRequests } from '../sync/requests';
import { locate, locateChange, type ChangePlaces, type ElementQuery, type VersionedPlace } from './changes';
import type { Context } from './context';
import { gitRequests } from './git';
import type { Changes, Outcome, Summary } from './history';
import type { RelatedProblem } from './problems';
import { listProject, transformationsOf, type Listed, type Listing } from './project';
import { searchVersions, type VersionMatch, type VersionSearch } from './versions';

const workspaceRequests = {
  list: ({ directory }: { directory: string }): Promise<Listing> => listProject(directory),

  transformationsOf: ({ directory, file }: { directory: string; file: string }): Promise<Listed[]> =>
    transformationsOf(directory, file),

  examples: listExamples,

  /** Creates an example, unless it is there from before with whatever the user has done to it. */
  async provideExample({ name, directory }: { name: string; directory: string }): Promise<void> {
    if (!existsSync(join(directory, '.git'))) await createExample(name, directory);
  },
};

const historyRequests = {
  async load(
    { directory, overrides }: { directory: string; overrides: Overrides },
    { loaded, task }: Context,
  ): Promise<Summary> {
    const workspace = await Workspace.open(directory);
    return loaded.hold(await workspace.history({ ...overrides, worktree: !workspace.isBare }, task));
  },

  follow: (changes: Changes, { loaded }: Context): Promise<Outcome> => loaded.follow(changes),
  explore: (request: Request, { loaded }: Context): Promise<void> => loaded.explore(request),
  closeExplorer: (_: object, { loaded }: Context): Promise<void> => loaded.closeExplorer(),
  close: (_: object, { loaded }: Context): Promise<void> => loaded.close(),

  /** Those of some paths that the model is read from. */
  modelFiles: ({ paths }: { paths: string[] }, { history }: Context): string[] =>
    paths.filter((path) => history.pipeline.files.selection.isCandidate(path)),

  /** The name of the version that a Git revision stands for. It is loaded if need be. */
  resolve: ({ revision }: { revision: string }, { loaded }: Context): Promise<string> =>
    loaded.resolve(revision),

  versions: ({ limit }: { limit: number }, { history }: Context): Promise<Page<VersionInfo>> =>
    history.exclusive(() => listVersions(history, limit)),

  /** `isRevision` says that Git knows the query as a commit, which need not be among the versions. */
  async searchVersions(
    search: VersionSearch,
    { history }: Context,
  ): Promise<Page<VersionMatch> & { isRevision: boolean }> {
    const revision = search.query.trim();
    const commit = revision === '' ? undefined : await history.setup.repository?.findCommit(revision);
    const found = await history.exclusive(() => searchVersions(history, search));
    return { ...found, isRevision: commit !== undefined };
  },

  elements: (query: Parameters<typeof listElements>[1], { history }: Context): Promise<Page<TreeElement>> =>
    history.exclusive(() => listElements(history, query)),

  locate: (query: ElementQuery, { history }: Context): Promise<VersionedPlace | undefined> =>
    history.exclusive(() => locate(history, query)),

  locateChange: (query: ElementQuery, { history }: Context): Promise<ChangePlaces> =>
    history.exclusive(() => locateChange(history, query)),

  /** Puts some versions in the order of the version graph. */
  newestFirst: ({ versions }: { versions: string[] }, { history }: Context): Promise<string[]> =>
    history.exclusive(() =>
      listVersions(history, Infinity).items.flatMap(({ name }) => (versions.includes(name) ? name : [])),
    ),

  problems: (_: object, { loaded }: Context): Promise<RelatedProblem[]> => loaded.problems(),

  /** How many elements are untranslated in some version. */
  untranslated: (_: object, { history }: Context): Promise<number> =>
    history.exclusive(() => history.transformation.untranslated().length),

  formats: ({ side }: { side: ProjectedSide }, { history }: Context): Format[] =>
    formatsFor(history.transformation.grammar, side),

  render: (
    { version, side, format }: { version: string; side: ProjectedSide; format: Format },
    { history }: Context,
  ): Promise<Uint8Array> =>
    history.exclusive(() => {
      const { transformation } = history;
      return new TextEncoder().encode(
        render(transformation, transformation.space.graph.get(version), side, format),
      );
    }),
};

export const requests = {
  ...workspaceRequests,
  ...historyRequests,
  ...gitRequests,
  ...languageRequests,
  ...mergeRequests,
  ...syncRequests,
};
