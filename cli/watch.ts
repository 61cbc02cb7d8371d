import { posix } from 'node:path';
import { WORKTREE } from '../core/analysis/history';
import type { Delta } from '../core/engine/steps';
import { InputError } from '../core/errors';
import { FILE_FORMATS, isReadable } from '../core/formats/registry';
import type { LiveHistory } from '../core/workspace/history/live-history';
import type { Update } from '../core/workspace/history/update';
import { Watcher, type Burst } from '../core/node/watcher';
import { Workspace } from '../core/workspace/workspace';
import type { HistoryFlags, OutputFlags } from './flags';
import { openRepository } from './history';
import { count, duration, emit, note, printable, shortName, showError, warn } from './output';
import { printSummary } from './summary';

type Flags = HistoryFlags & OutputFlags;

/** The kinds of file whose change may mend a transformation that has failed. */
const INPUTS = ['.tgg', ...FILE_FORMATS.filter(isReadable).map(({ extension }) => extension)];
const MAX_NAMED = 3;

/** Transforms, and then reports each change to the files and to Git until the process is ended. */
export async function watch(flags: Flags): Promise<never> {
  const { root, repository } = await Workspace.open();
  const watcher = new Watcher(root, repository);
  try {
    await watcher.scan();
    for (let history = await openRepository(flags); ; history = await reopen(flags, watcher)) {
      try {
        await follow(history, flags, watcher);
      } finally {
        await history.dispose();
      }
      note('The grammar or the configuration has changed.');
    }
  } finally {
    watcher.close();
  }
}

/** Returns when the transformation has to be run again. */
async function follow(history: LiveHistory, flags: Flags, watcher: Watcher): Promise<void> {
  const { files, pattern } = history.setup;
  watcher.include(pattern.single === undefined ? files : [...files, pattern.single]);
  await printSummary(history, flags);
  note('Watching for changes. Press Ctrl+C to stop.');
  let stale = '';
  for (;;) {
    const { paths, git } = await watcher.next();
    if (paths.some((path) => history.affects(path) === 'configuration')) return;
    const changed = paths.filter((path) => history.affects(path) === 'model');
    if (!git && changed.length === 0) continue;
    const start = performance.now();
    try {
      const update = await (git ? history.refresh() : history.filesChanged(changed));
      const ms = performance.now() - start;
      if (stale !== (stale = history.staleFiles.join('\0'))) warnOfStaleFiles(history);
      if (update.added.length + update.dropped.length + update.changes.length === 0) continue;
      const data = describe(history, update, ms);
      await emit({}, `${flags.json ? JSON.stringify(data) : printable(inWords(data))}\n`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      showError(error);
    }
  }
}

/** A grammar that is being written is often broken, so this waits until it is mended. */
async function reopen(flags: Flags, watcher: Watcher): Promise<LiveHistory> {
  const mayMend = ({ git, paths }: Burst): boolean =>
    git || paths.some((path) => INPUTS.includes(posix.extname(path)));
  for (;;) {
    try {
      return await openRepository(flags);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      showError(error);
    }
    while (!mayMend(await watcher.next()));
  }
}

function warnOfStaleFiles(history: LiveHistory): void {
  const { graph, sets } = history.transformation.space;
  const { staleFiles } = history;
  for (const problem of history.problems()) {
    if (!staleFiles.includes(problem.place?.file ?? '')) continue;
    if (sets.sole(problem.versions) !== graph.find(WORKTREE)) continue;
    warn({ ...problem, severity: 'warning', hint: 'The last good reading of the file stays for now.' });
  }
}

interface Report {
  readonly versions: number;
  readonly added: readonly string[];
  readonly dropped: readonly string[];
  /** How many nodes and edges of the derived model have come, changed and gone in `WORKTREE`. */
  readonly worktree?: { added: number; changed: number; removed: number };
  /** How many elements of `WORKTREE` are untranslated. */
  readonly untranslated: number;
  readonly ms: number;
}

function describe({ transformation }: LiveHistory, { added, dropped, changes }: Update, ms: number): Report {
  const { graph, sets } = transformation.space;
  const deltas = changes.map((change) =>
    transformation.direction === 'forward' ? change.target : change.source,
  );
  const total = (...lists: (keyof Delta)[]): number =>
    deltas.flatMap((delta) => lists.map((list) => delta[list].length)).reduce((a, b) => a + b, 0);
  const worktree = graph.find(WORKTREE);
  return {
    versions: graph.size,
    added: added.filter((name) => !dropped.includes(name)),
    dropped: dropped.filter((name) => !added.includes(name)),
    worktree:
      changes.length === 0
        ? undefined
        : {
            added: total('addedNodes', 'addedEdges'),
            changed: total('changedNodes'),
            removed: total('removedNodes', 'removedEdges'),
          },
    untranslated: worktree === undefined ? 0 : transformation.untranslated(sets.only(worktree)).length,
    ms: Math.round(ms),
  };
}

function inWords({ versions, added, dropped, worktree, untranslated, ms }: Report): string {
  const names = (all: readonly string[]): string =>
    all.length > MAX_NAMED ? count(all.length, 'version') : all.map(shortName).join(', ');
  const parts = [
    added.length > 0 && `added ${names(added)}`,
    dropped.length > 0 && `dropped ${names(dropped)}`,
    worktree && `WORKTREE: ${worktree.added} added, ${worktree.changed} changed, ${worktree.removed} removed`,
  ].filter(Boolean);
  const state = [count(versions, 'version'), ...(untranslated > 0 ? [`${untranslated} untranslated`] : [])];
  const time = new Date().toTimeString().slice(0, 8);
  return `${time}  ${parts.join('; ') || 'WORKTREE has moved'} (${[...state, duration(ms)].join(', ')})`;
}
