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
  const common = members.at(0)?.name.split('.') ?? [];
  for (const { name } of members) {
    const segments = name.split('.');
    const first = common.findIndex((segment, i) => segment !== segments[i]);
    if (first >= 0) common.length = first;
  }
  return { prefix: common.join('.'), members };
}
