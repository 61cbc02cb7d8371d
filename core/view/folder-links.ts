import { append } from '../lists';
import type { NodeId } from '../model/nodes';
import type { Column } from './column';
import type { Link } from './data';
import { reachability, type Dependency } from './dependencies';
import { groupsOf, type Member } from './scopes';

/** How many of the references behind an arrow its tooltip names. */
const MAX_EXAMPLES = 5;

/**
 * An arrow from each folder to those that its boxes refer to. Two folders that refer to each other get one line
 * with two heads.
 * @param sparingly Leaves out an arrow that is no part of a cycle, if a chain of others says the same.
 */
export function folderLinks(column: Column, folders: readonly Member[], sparingly: boolean): Link[] {
  const { outline, view, side, changes } = column;
  if (folders.length < 2) return [];
  const homes = new Map<NodeId, string>();
  for (const folder of folders)
    for (const group of groupsOf(folder))
      for (const box of outline.below(group)) homes.set(box, column.keyOf(folder));
  const bundles = new Map<string, Dependency[]>();
  for (const dependency of column.dependencies()) {
    const [from, to] = [homes.get(dependency.from), homes.get(dependency.to)];
    if (from !== undefined && to !== undefined && from !== to)
      append(bundles, JSON.stringify([from, to]), dependency);
  }
  const arrows = [...bundles].map(([key, bundle]) => {
    const [now, before] = [bundle.some((it) => it.now), bundle.some((it) => it.before)];
    const change = !changes || now === before ? undefined : now ? 'added' : 'removed';
    const held = now ? bundle.filter((it) => it.now) : bundle;
    return {
      key,
      from: homes.get(bundle[0].from)!,
      to: homes.get(bundle[0].to)!,
      now,
      change,
      held,
    } as const;
  });
  const present = arrows.filter(({ now }) => now);
  const leads = reachability(present);
  const isImplied = (from: string, to: string): boolean =>
    present.some(
      (it) =>
        it.from === from && leads(it.to, to) && !leads(to, it.to) && !leads(it.to, from) && it.to !== to,
    );
  return arrows.flatMap(({ key, from, to, now, change, held }): Link[] => {
    const cyclic = now && leads(to, from);
    const back = now
      ? present.find((it) => it.from === to && it.to === from && it.change === change)
      : undefined;
    // The direction with more references stands for both.
    if (back && (back.held.length - held.length || (back.key < key ? 1 : -1)) > 0) return [];
    if (sparingly && !cyclic && !change && isImplied(from, to)) return [];
    const examples = [held, back?.held ?? []].flatMap((bundle) => {
      const all = [
        ...new Set(bundle.map((it) => `${view.notation.name(it.from)} → ${view.notation.name(it.to)}`)),
      ].sort();
      return all.length > MAX_EXAMPLES
        ? [...all.slice(0, MAX_EXAMPLES), `and ${all.length - MAX_EXAMPLES} more`]
        : all;
    });
    const absent = !now && !changes ? true : undefined;
    return [
      {
        key,
        side,
        from,
        to,
        kind: 'dependency',
        change,
        absent,
        cyclic: cyclic || undefined,
        opposite: back && {},
        examples,
      },
    ];
  });
}
