import { WORKTREE, type History } from '../analysis/history';
import { discrepancies } from '../engine/compare-with-reference';
import type { Transformation } from '../engine/transformation';
import { InputError } from '../errors';
import { inputSide } from '../grammar/grammar';
import { compareIds } from '../model/model';
import type { Task } from '../task';
import type { Version } from '../versions/graph';
import { statesBetween, VersionedFiles } from '../node/files/versioned';
import { listTree } from '../node/git/trees';
import { LiveHistory } from './history/live-history';
import { Pipeline } from './history/pipeline';

export interface VerifyOptions extends Task {
  /** How many versions to check; all unless given. The same history gives the same sample. */
  readonly sample?: number;
  /** Also builds the history a second time, commit by commit through edits, and compares the two. */
  readonly replay?: boolean;
}

export interface Verification {
  readonly versions: number;
  /** The names of the versions that were checked. */
  readonly checked: readonly string[];
  readonly replayed: boolean;
  /** Empty if the law holds. */
  readonly findings: readonly { kind: 'files' | 'law' | 'replay'; version: string; message: string }[];
}

/** Checks that each projection of the joint result equals the result of transforming that version alone. */
export async function verify(history: History, options: VerifyOptions = {}): Promise<Verification> {
  const { transformation } = history;
  const { graph } = transformation.space;
  const { signal, onProgress } = options;
  const pipeline = history instanceof LiveHistory ? history.pipeline : undefined;
  if (options.replay && !pipeline) throw new InputError('Only a repository has commits to replay.');
  const sample = sampleOf(history, options.sample ?? Infinity);
  const replayed = options.replay ? await replay(history as LiveHistory, options) : undefined;
  const findings: Verification['findings'][number][] = [];
  try {
    for (const [done, version] of sample.entries()) {
      signal?.throwIfAborted();
      onProgress?.({ phase: 'Transforming versions alone', done, total: sample.length });
      const name = graph.name(version);
      const report = (kind: (typeof findings)[number]['kind'], messages: readonly string[]): unknown =>
        findings.push(...messages.map((message) => ({ kind, version: name, message })));
      if (pipeline) report('files', await fileDifferences(pipeline, version));
      const alone = pipeline
        ? await pipeline.reader.readAlone(version, { signal })
        : transformation.project(version, inputSide(transformation.direction));
      report('law', discrepancies(transformation, version, alone));
      if (replayed) report('replay', replayDifferences(transformation, replayed.transformation, name));
    }
  } finally {
    await replayed?.reader.dispose();
  }
  const checked = sample.map((version) => graph.name(version));
  return { versions: graph.size, checked, replayed: replayed !== undefined, findings };
}

/** HEAD, the newest merge and the first commit, and then versions at even distances. Parents come first. */
function sampleOf({ transformation, head }: History, size: number): Version[] {
  const { graph } = transformation.space;
  const all = graph.list();
  const merge = all.findLast((version) => graph.parents(version).length > 1);
  const notable = [head ?? all.at(-1), merge, all[0]].filter((version) => version !== undefined);
  const chosen = new Set([...new Set(notable)].slice(0, size));
  const others = all.filter((version) => !chosen.has(version));
  const wanted = Math.min(size - chosen.size, others.length);
  for (let i = 0; i < wanted; i++) chosen.add(others[Math.floor(((i + 0.5) * others.length) / wanted)]);
  return all.filter((version) => chosen.has(version));
}

/** The files of a commit were worked out from changes. This asks Git for them outright. */
async function fileDifferences({ files }: Pipeline, version: Version): Promise<string[]> {
  const commit = files.commits.get(files.space.graph.name(version));
  if (!commit) return [];
  const listed = files.selection.choose(await listTree(files.repository!, commit.tree));
  const held = new Map(files.history.list(version).map(({ path, blob }) => [path, blob]));
  return statesBetween(held, listed).map(([path]) => `Git has another content for ${path}`);
}

/** Starts from no version at all, and adds each one as the editor does after a commit. */
async function replay({ setup, pipeline: batch }: LiveHistory, task: Task): Promise<Pipeline> {
  const files = new VersionedFiles(batch.files.repository, batch.files.selection);
  const pipeline = await Pipeline.run(setup, files, batch.contents);
  try {
    await pipeline.addCommits([...batch.files.commits.values()], task);
    const parents = batch.parentsOf(WORKTREE);
    if (parents) {
      pipeline.create(WORKTREE, parents);
      const [from, to] = [pipeline, batch].map(({ files, graph }) => files.listing(graph.get(WORKTREE)));
      await pipeline.fill(WORKTREE, statesBetween(from, to));
    }
    return pipeline;
  } catch (error) {
    await pipeline.reader.dispose();
    throw error;
  }
}

/** The first element at which each graph differs. In the two models, order counts. */
function replayDifferences(batch: Transformation, replayed: Transformation, name: string): string[] {
  const both = <Part>(read: (transformation: Transformation, version: Version) => Part): Part[] =>
    [batch, replayed].map((transformation) => read(transformation, transformation.space.graph.get(name)));
  const inModels = (['source', 'target'] as const).flatMap((side) => {
    const [a, b] = both((transformation, version) => transformation.project(version, side));
    return [...firstDifference(side, a.nodes, b.nodes), ...firstDifference(side, a.edges, b.edges)];
  });
  const [a, b] = both((transformation, version) =>
    transformation
      .correspondences(version)
      .sort((one, other) => compareIds(one.source, other.source) || compareIds(one.target, other.target)),
  );
  return [...inModels, ...firstDifference('correspondence', a, b)];
}

function firstDifference(graph: string, batch: readonly object[], replayed: readonly object[]): string[] {
  const longer = batch.length > replayed.length ? batch : replayed;
  const at = longer.findIndex((_, i) => !sameData(batch[i], replayed[i]));
  if (at < 0) return [];
  const [expected, found] = [batch, replayed].map((items) => JSON.stringify(items[at]) ?? 'no more');
  return [`${graph}: the batch run has ${expected} where the replay has ${found}`];
}

/** Node's own deep comparison is too slow for the millions of elements in a sample. */
function sameData(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return Object.is(a, b);
  const [one, other] = [a, b] as Record<string, unknown>[];
  const keys = Object.keys(one);
  return keys.length === Object.keys(other).length && keys.every((key) => sameData(one[key], other[key]));
}
