import { compareIds } from '../model/model';

/** Groups whose dotted names have a common prefix. With one member, the prefix is that group's name. */
export interface Cluster<Group> {
  readonly prefix: string;
  readonly members: readonly Named<Group>[];
}

export interface Named<Group> {
  readonly group: Group;
  readonly name: string;
}

export function hasPrefix(name: string, prefix: string): boolean {
  return name === prefix || name.startsWith(`${prefix}.`);
}

/**
 * Gathers a long flat list of groups, such as Java's packages, by the prefixes of their names. The largest
 * clusters are opened first, as long as no more than `room` remain.
 */
export function clustered<Group>(groups: readonly Named<Group>[], room: number): Cluster<Group>[] {
  let clusters = opened(clusterOf(groups));
  for (;;) {
    const largest = clusters.reduce(
      (a, b) => (b.members.length > a.members.length ? b : a),
      clusterOf<Group>([]),
    );
    const parts = opened(largest);
    if (parts.length < 2 || clusters.length - 1 + parts.length > room) break;
    clusters = [...clusters.filter((cluster) => cluster !== largest), ...parts];
  }
  return clusters.sort((a, b) => compareIds(a.prefix, b.prefix));
}

function opened<Group>({ prefix, members }: Cluster<Group>): Cluster<Group>[] {
  const depth = prefix === '' ? 0 : prefix.split('.').length;
  const branches = new Map<string | Named<Group>, Named<Group>[]>();
  for (const member of members) {
    const branch = member.name.split('.').at(depth) || member;
    const siblings = branches.get(branch) ?? [];
    siblings.push(member);
    branches.set(branch, siblings);
  }
  return [...branches.values()].map(clusterOf);
}

function clusterOf<Group>(members: readonly Named<Group>[]): Cluster<Group> {
  return { prefix: commonPrefix(members.map(({ name }) => name)), members };
}

/** The segments that all of some dotted names start with. */
export function commonPrefix(names: readonly string[]): string {
  const common = names.at(0)?.split('.') ?? [];
  for (const name of names) {
    const segments = name.split('.');
    const first = common.findIndex((segment, i) => segment !== segments[i]);
    if (first >= 0) common.length = first;
  }
  return common.join('.');
}

/** A dotted name without a prefix. Of the prefix itself, the last segment is left. */
export function withoutPrefix(name: string, prefix: string): string {
  if (prefix === '' || !hasPrefix(name, prefix)) return name;
  return name.slice(
    name === prefix || name === `${prefix}.*` ? prefix.lastIndexOf('.') + 1 : prefix.length + 1,
  );
}
