import { touches, withEnds, type NodeVariable, type Query, type Variable } from '../../grammar/directed';
import { NO_VERSIONS, type VersionSet } from '../../versions/sets';
import { compareLocations } from '../order/locations';
import type { OrderedGraphs } from './graphs';
import type { PlanOptions } from './plan';
import type { Search } from './search';
import { tableOf, type Binding } from './tables';

/** A binding of a rule's variables, and the paper's P: the versions in which the rule applies there. */
export interface Match {
  readonly binding: Binding;
  readonly versions: VersionSet;
}

/** The searches for one node, once the nodes before it are chosen. */
interface Choice {
  /** Visits at least the elements that it can be. */
  readonly candidates: Search;
  /** Completes the match, with one of them bound. */
  readonly completion: Search;
}

/**
 * Finds each version's least match at an anchor: the one whose nodes, in slot order, come first in the file.
 *
 * Most anchors have one match in a version, which a plain search finds. Where there are more, it chooses one node
 * at a time: the first candidate with which the match can be completed. So it never lists all matches.
 */
export class LeastMatch {
  private readonly plain: Search;
  /** The nodes to choose. A witness only satisfies a `require`, so it does not matter which one is taken. */
  private readonly nodes: readonly NodeVariable[];
  private readonly choices: Choice[] = [];
  /** Holds the first match of each call, which is mostly the only one. */
  private readonly first: Binding;
  /** What the plain search has found in this call, and in which versions. */
  private found: Match[] = [];
  private matched = NO_VERSIONS;

  constructor(
    private readonly graphs: OrderedGraphs,
    private readonly query: Query,
    private readonly options: PlanOptions,
    private readonly search: (query: Query, options: PlanOptions) => Search,
  ) {
    const [anchor] = query.variables;
    const given = withEnds([anchor]);
    this.plain = search(query, { ...options, entries: [anchor] });
    this.first = this.plain.binding.slice();
    this.nodes = query.variables
      .filter((it) => it.kind === 'node')
      .filter((it) => !it.witness && !given.has(it));
  }

  /** No two of the matches share a version. They are good until the next call. */
  at(anchor: number, within: VersionSet): Match[] {
    const { plain } = this;
    this.found = [];
    this.matched = NO_VERSIONS;
    plain.binding[0] = anchor;
    const isContested = plain.run(within, this.collect);
    return isContested ? this.choose(0, plain.binding.slice(), within) : this.found;
  }

  /** Takes a match of the plain search, and ends it at the second one of a version. */
  private readonly collect = (versions: VersionSet): boolean => {
    const { first, matched } = this;
    const { binding } = this.plain;
    if (matched === NO_VERSIONS) {
      for (let slot = 0; slot < first.length; slot++) first[slot] = binding[slot];
      this.found = [{ binding: first, versions }];
      this.matched = versions;
      return false;
    }
    const { sets } = this.graphs.input.space;
    this.found.push({ binding: binding.slice(), versions });
    this.matched = sets.union(matched, versions);
    return sets.intersect(matched, versions) !== NO_VERSIONS;
  };

  /** @param chosen Has the anchor, and the nodes before `depth`. */
  private choose(depth: number, chosen: Binding, within: VersionSet): Match[] {
    if (depth === this.nodes.length) return this.complete(chosen, within);
    const { sets } = this.graphs.input.space;
    const { completion } = (this.choices[depth] ??= this.plan(depth));
    const matches: Match[] = [];
    let open = within;
    for (const candidate of this.candidates(depth, chosen, within)) {
      chosen[this.nodes[depth].slot] = candidate.node;
      completion.binding.set(chosen);
      const versions = completion.versionsWithMatch(sets.intersect(open, candidate.versions));
      if (versions === NO_VERSIONS) continue;
      for (const match of this.choose(depth + 1, chosen, versions)) matches.push(match);
      if ((open = sets.subtract(open, versions)) === NO_VERSIONS) break;
    }
    return matches;
  }

  /** In the order of their locations, so a node is listed once for each. */
  private candidates(
    depth: number,
    chosen: Binding,
    within: VersionSet,
  ): { node: number; versions: VersionSet }[] {
    const { graphs } = this;
    const [variable, { candidates }] = [this.nodes[depth], this.choices[depth]];
    const found = new Map<number, VersionSet>();
    candidates.binding.set(chosen);
    candidates.run(within, (versions) => {
      const node = candidates.binding[variable.slot];
      found.set(node, graphs.input.space.sets.union(found.get(node) ?? NO_VERSIONS, versions));
    });
    if (found.size === 1) return Array.from(found, ([node, versions]) => ({ node, versions }));
    const located = [];
    for (const [node, all] of found)
      for (const { location, versions } of graphs.locate(tableOf(variable), node, all))
        located.push({ node, location, versions });
    return located.sort((a, b) => compareLocations(a.location, b.location));
  }

  /** Adds the edges and the witnesses to the chosen nodes. */
  private complete(chosen: Binding, within: VersionSet): Match[] {
    const { sets } = this.graphs.input.space;
    const search = this.choices.at(this.nodes.length - 1)?.completion ?? this.plain;
    const matches: Match[] = [];
    let open = within;
    search.binding.set(chosen);
    search.run(within, (possible) => {
      const versions = sets.intersect(possible, open);
      if (versions !== NO_VERSIONS) matches.push({ binding: search.binding.slice(), versions });
      return (open = sets.subtract(open, versions)) === NO_VERSIONS;
    });
    return matches;
  }

  private plan(depth: number): Choice {
    const { query, options, nodes } = this;
    const entries = [query.variables[0], ...nodes.slice(0, depth)];
    const variables = pathTo(nodes[depth], withEnds(entries), query);
    return {
      candidates: this.search({ ...query, variables }, { entries, roles: options.roles }),
      completion: this.search(query, { ...options, entries: [...entries, nodes[depth]] }),
    };
  }
}

/** The fewest variables that join a node to bound ones, or just the node if nothing does. */
function pathTo(goal: NodeVariable, bound: ReadonlySet<Variable>, { variables }: Query): Variable[] {
  const paths = new Map<Variable, Variable[]>([[goal, [goal]]]);
  for (const [node, path] of paths) {
    if (bound.has(node)) return path;
    for (const edge of variables) {
      if (edge.kind === 'node' || !touches(edge, node)) continue;
      const far = edge.source === node ? edge.target : edge.source;
      if (!paths.has(far)) paths.set(far, [...path, edge, far]);
    }
  }
  return [goal];
}
