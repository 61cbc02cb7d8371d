import { WORKTREE, type History } from '../analysis/history';
import type { Place, Problem } from '../errors';
import type { Direction } from '../grammar/grammar';
import { remembered } from '../lists';
import type { MultiVersionModel } from '../model/multi-version';
import type { Version } from '../versions/graph';
import { NO_VERSIONS, type VersionSet } from '../versions/sets';

/** The versions that something is in, by name. */
export interface Extent {
  readonly versions: number;
  /** One of them: `WORKTREE`, else the commit that is checked out, else the newest. */
  readonly version: string;
  /** Those of them with no parent that has it. */
  readonly introduced: readonly string[];
  /** The other versions with a parent that has it. */
  readonly fixed: readonly string[];
}

export interface ModelSize {
  readonly metamodel: string;
  /** Over all versions. An element that many versions share counts once. */
  readonly nodes: number;
  readonly edges: number;
  /** How many nodes of each type the summary's `current` version has. */
  readonly current: Readonly<Record<string, number>>;
}

export interface UntranslatedElement extends Extent {
  readonly kind: 'node' | 'edge';
  readonly id: string;
  readonly type: string;
  /** The rule that comes nearest, why it does not apply, and the element's place: all as in `version`. */
  readonly rule?: string;
  readonly reason: string;
  readonly place?: Place;
}

/** What a transformation of all versions has come to, as plain data. */
export interface Summary {
  readonly name: string;
  readonly grammar: string;
  readonly direction: Direction;
  readonly versions: number;
  /** `WORKTREE`, else the commit that is checked out, else the newest. */
  readonly current: string;
  readonly ruleApplications: number;
  readonly source: ModelSize;
  readonly target: ModelSize;
  /** How many elements are untranslated in at least one version. */
  readonly untranslated: number;
  /** How many elements each version has untranslated, if any. */
  readonly untranslatedByVersion: Readonly<Record<string, number>>;
  /** Those of the current version first, up to the limit. */
  readonly untranslatedElements: readonly UntranslatedElement[];
  readonly ambiguities: readonly (Extent & { winner: string; loser: string; id: string })[];
  /** What could not be read. */
  readonly warnings: readonly (Extent & Problem)[];
}

/** @param limit How many untranslated elements to explain, which takes a search for each. */
export async function summarize(history: History, limit = 1000): Promise<Summary> {
  const { transformation } = history;
  const { graph, sets } = transformation.space;
  const extents = new Extents(history);
  const current = graph.get(extents.of(sets.all).version);
  const currentFirst = <Item extends { versions: VersionSet }>(items: Item[]): Item[] => {
    const isCurrent = sets.tester(current);
    return items.sort((a, b) => Number(isCurrent(b.versions)) - Number(isCurrent(a.versions)));
  };

  const untranslated = currentFirst(transformation.untranslated());
  const explained = untranslated.slice(0, limit).map((element) => {
    const { kind, id, type, node, versions } = element;
    const extent = extents.of(versions);
    const explanation = transformation.explain(element, graph.get(extent.version));
    return { node: transformation.input.nodes.id(node), data: { kind, id, type, ...explanation, ...extent } };
  });
  const untranslatedElements: UntranslatedElement[] = [];
  for (const version of new Set(explained.map(({ data }) => data.version))) {
    const elements = explained.filter(({ data }) => data.version === version);
    const ids = elements.map(({ node }) => node);
    const places = await history.locate(graph.get(version), ids);
    elements.forEach(({ data }, i) => untranslatedElements.push({ ...data, place: places[i] }));
  }

  return {
    name: history.name,
    grammar: transformation.grammar.name,
    direction: transformation.direction,
    versions: graph.size,
    current: graph.name(current),
    ruleApplications: transformation.ruleApplications,
    source: sizeOf(transformation.source, current),
    target: sizeOf(transformation.target, current),
    untranslated: untranslated.length,
    untranslatedByVersion: extents.tally(untranslated.map(({ versions }) => versions)),
    untranslatedElements,
    ambiguities: currentFirst(transformation.ambiguities()).map(({ winner, loser, id, versions }) => ({
      winner,
      loser,
      id,
      ...extents.of(versions),
    })),
    warnings: currentFirst(history.problems()).map((found) => ({ ...found, ...extents.of(found.versions) })),
  };
}

/** Puts version sets into words, each once. */
class Extents {
  readonly of = remembered((set: VersionSet) => this.describe(set));

  constructor(private readonly history: History) {}

  /** In how many of the sets each version is. */
  tally(all: readonly VersionSet[]): Record<string, number> {
    const { graph, sets } = this.history.transformation.space;
    const uses = new Map<VersionSet, number>();
    for (const set of all) uses.set(set, (uses.get(set) ?? 0) + 1);
    const counts = new Map<Version, number>();
    for (const [set, times] of uses) {
      for (const version of sets.members(set)) counts.set(version, (counts.get(version) ?? 0) + times);
    }
    return Object.fromEntries([...counts].map(([version, count]) => [graph.name(version), count]));
  }

  private describe(set: VersionSet): Extent {
    const { graph, sets } = this.history.transformation.space;
    const members = sets.members(set);
    const candidates = [graph.find(WORKTREE), this.history.head, members.at(-1)];
    const shown = candidates.find((version) => version !== undefined && sets.has(set, version))!;
    const names = (versions: Version[]): string[] => versions.map((version) => graph.name(version));
    return {
      versions: members.length,
      version: graph.name(shown),
      introduced: names(sets.createdIn(set)),
      fixed: names(sets.deletedIn(set)),
    };
  }
}

function sizeOf({ metamodel, nodes, edges, space }: MultiVersionModel, version: Version): ModelSize {
  const { sets } = space;
  const isCurrent = sets.tester(version);
  const counts = metamodel.types.map(() => 0);
  for (let node = 1; node < nodes.end; node++)
    if (isCurrent(nodes.presence[node])) counts[nodes.type[node]]++;
  const live = ({ presence, end }: typeof nodes | typeof edges): number => {
    let count = 0;
    for (let row = 1; row < end; row++) if (sets.intersect(presence[row], sets.all) !== NO_VERSIONS) count++;
    return count;
  };
  const byType = metamodel.types.map(({ name }, i) => [name, counts[i]] as const);
  return {
    metamodel: metamodel.name,
    nodes: live(nodes),
    edges: live(edges),
    current: Object.fromEntries(byType.filter(([, count]) => count > 0)),
  };
}
