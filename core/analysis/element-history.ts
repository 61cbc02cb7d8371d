/** When an element came, who brought it, and what has happened to it on the way to one version. */
import type { Side } from '../grammar/grammar';
import type { Version } from '../versions/graph';
import type { VersionSet } from '../versions/sets';
import type { History } from './history';
import { elementLog, type LogEntry, type LogOptions } from './log';

/** Where an element comes from. */
export interface Origin {
  /** The version that added it; if it was deleted and added again, the latest such. */
  readonly version: Version;
  /** Whether that version's parents are not loaded, so that the element may be older. */
  readonly mayBeOlder: boolean;
  /** The oldest tag since then that has it. */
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
  const ancestry = at === undefined ? undefined : reachable(at, (it) => space.graph.parents(it));
  const near = all.filter(({ version }) => ancestry?.has(version));
  const entries = near.length > 0 ? near : all;

  const lineage = new Set([
    ...ids,
    ...all.flatMap(({ element, before = element }) => [element.id, before.id]),
  ]);
  const rows = [...lineage].flatMap((id) => nodes.find(id));
  const holders = space.sets.unionOf(rows.map((row) => nodes.presence[row]));
  const creations = ids.map((id) => creationOf(id, entries));
  const first = entries.findLast((entry) => creations.includes(entry))?.version;
  const origin = first && {
    version: first,
    mayBeOlder: history.cutAt?.(first) !== undefined,
    tag: firstTag(history, first, holders),
  };
  return { entries, elsewhere: all.length - entries.length, origin, holders };
}

/** Goes back through an element's moves to its creation, and not on to an earlier element that had the same id. */
function creationOf(id: string, entries: readonly LogEntry[]): LogEntry | undefined {
  let creation: LogEntry | undefined;
  let current = id;
  for (const entry of entries) {
    const [now, before] = [entry.element.id, (entry.before ?? entry.element).id];
    if (now !== current && before !== current) continue;
    if (creation && (entry.kind === 'deleted' || now !== before)) break;
    // Two branches can add the same element. The older entry wins.
    if (entry.kind === 'created') creation = entry;
    current = before;
  }
  return creation;
}

function reachable(start: Version, next: (version: Version) => readonly Version[]): Set<Version> {
  const found = new Set([start]);
  for (const version of found) for (const other of next(version)) found.add(other);
  return found;
}

/** Of tags with the same date, that of the ancestor wins, since the graph lists parents first. */
function firstTag(history: History, since: Version, holders: VersionSet): string | undefined {
  const { graph, sets } = history.transformation.space;
  let first: { name: string; date: number } | undefined;
  const later = reachable(since, (it) => graph.children(it));
  for (const version of graph.list().filter((it) => later.has(it))) {
    const { refs, date = Infinity } = history.info(version);
    const tag = refs.find(({ kind }) => kind === 'tag');
    if (tag && (!first || date < first.date) && sets.has(holders, version)) first = { name: tag.name, date };
  }
  return first?.name;
}
