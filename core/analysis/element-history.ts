/** When an element came, who brought it, and what has happened to it on the way to one version. */
import type { Side } from '../grammar/grammar';
import type { Version, VersionGraph } from '../versions/graph';
import type { VersionSet } from '../versions/sets';
import type { History } from './history';
import { elementLog, type LogEntry, type LogOptions } from './log';

/** Where an element comes from. */
export interface Origin {
  /** The first version that has it. */
  readonly version: Version;
  /** Whether that version's parents are not loaded, so that the element may be older. */
  readonly mayBeOlder: boolean;
  /** The oldest tag that has it. */
  readonly tag?: string;
}

export interface ElementHistory {
  /** The newest first. */
  readonly entries: readonly LogEntry[];
  /** How many entries are left out, because they belong to later versions or to other branches. */
  readonly elsewhere: number;
  readonly origin?: Origin;
  /** All versions that hold the element, under any of the ids that it has had. */
  readonly holders: VersionSet;
}

export interface ElementHistoryOptions extends LogOptions {
  /** Covers only this version and its ancestors, unless none of them has the element. */
  readonly at?: Version;
}

export function elementHistory(
  history: History,
  side: Side,
  ids: readonly string[],
  { at, follow }: ElementHistoryOptions = {},
): ElementHistory {
  const { transformation } = history;
  const { nodes, space } = transformation[side];
  const all = elementLog(transformation, side, ids, { follow });
  const ancestry = at === undefined ? undefined : ancestryOf(space.graph, at);
  const near = all.filter(({ version }) => ancestry?.has(version));
  const entries = near.length > 0 ? near : all;

  const lineage = new Set([
    ...ids,
    ...all.flatMap(({ element, before = element }) => [element.id, before.id]),
  ]);
  const rows = [...lineage].flatMap((id) => nodes.find(id));
  const holders = space.sets.unionOf(rows.map((row) => nodes.presence[row]));
  const first = entries.findLast(({ kind }) => kind === 'created')?.version;
  const origin = first && {
    version: first,
    mayBeOlder: history.cutAt?.(first) !== undefined,
    tag: firstTag(history, holders),
  };
  return { entries, elsewhere: all.length - entries.length, origin, holders };
}

function ancestryOf(graph: VersionGraph, version: Version): Set<Version> {
  const found = new Set([version]);
  for (const each of found) for (const parent of graph.parents(each)) found.add(parent);
  return found;
}

/** Of tags with the same date, that of the ancestor wins, since the graph lists parents first. */
function firstTag(history: History, versions: VersionSet): string | undefined {
  const { graph, sets } = history.transformation.space;
  let first: { name: string; date: number } | undefined;
  for (const version of graph.list()) {
    const { refs, date = Infinity } = history.info(version);
    const tag = refs.find(({ kind }) => kind === 'tag');
    if (tag && (!first || date < first.date) && sets.has(versions, version)) first = { name: tag.name, date };
  }
  return first?.name;
}
