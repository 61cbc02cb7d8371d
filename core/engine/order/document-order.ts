import { NO_EDGE, type EdgeId } from '../../model/edges';
import { compareIds } from '../../model/model';
import type { MultiVersionModel } from '../../model/multi-version';
import type { NodeId } from '../../model/nodes';
import { NO_VERSIONS, type VersionSet, type VersionSets } from '../../versions/sets';
import type { ValueId } from '../../versions/values';
import { locationBelow, type Located, type Location } from './locations';

/** The locations of an element that have been worked out, and all the versions that they cover. */
interface Known {
  readonly parts: Located[];
  versions: VersionSet;
}

interface Request {
  readonly node: NodeId;
  readonly versions: VersionSet;
}

/**
 * Works out where the elements of a model stand, for all versions at once and only as far as it is asked. It is
 * good until the model's edges change.
 *
 * A bad merge can leave a node in several containers, or containers in a cycle. Then the container with the least
 * id counts, and the least id of the cycle is a root.
 */
export class DocumentOrder {
  private readonly sets: VersionSets;
  /** By a node's row, or the complement of an edge's. */
  private readonly known = new Map<number, Known>();
  /** For each type, the containments that can hold it, and its own references in the order of a file. */
  private readonly containments: number[][] = [];
  private readonly lists: number[][] = [];
  private count = 0;

  constructor(private readonly model: MultiVersionModel) {
    this.sets = model.space.sets;
  }

  /** Splits `within` by the location of a node. */
  ofNode(node: NodeId, within: VersionSet): Located[] {
    if (this.missing(node, within) !== NO_VERSIONS) this.locate(node, within);
    return this.restricted(node, within);
  }

  /** The same for an edge, which counts as content of its source. */
  ofEdge(edge: EdgeId, within: VersionSet): Located[] {
    const missing = this.missing(~edge, within);
    if (missing !== NO_VERSIONS)
      this.addBelow(~edge, edge, this.ofNode(this.model.edges.source[edge], missing));
    return this.restricted(~edge, within);
  }

  /** Splits `within` by the edge from a node's container, which is `NO_EDGE` where it has none. */
  containersOf(node: NodeId, within: VersionSet): { edge: EdgeId; versions: VersionSet }[] {
    const { nodes, edges, metamodel } = this.model;
    const type = this.model.typeOf(node);
    const containments = (this.containments[type.index] ??= metamodel.references
      .filter((it) => it.containment && type.isA(it.target))
      .map(({ index }) => index));
    const candidates = edges.into(node, ...containments);
    candidates.sort((a, b) => compareIds(nodes.id(edges.source[a]), nodes.id(edges.source[b])));
    const found = [];
    let rest = within;
    for (const edge of candidates) {
      const versions = this.sets.intersect(rest, edges.presence[edge]);
      if (versions !== NO_VERSIONS) found.push({ edge, versions });
      rest = this.sets.subtract(rest, versions);
    }
    if (rest !== NO_VERSIONS) found.push({ edge: NO_EDGE, versions: rest });
    return found;
  }

  /** Climbs to containers whose locations are known, and comes back down. The versions narrow on the way up. */
  private locate(first: NodeId, within: VersionSet): void {
    const { source } = this.model.edges;
    const path: Request[] = [{ node: first, versions: within }];
    const onPath = new Set([first]);
    while (path.length > 0) {
      const { node, versions } = path[path.length - 1];
      const containers = this.containersOf(node, this.missing(node, versions));
      const open = containers.find(
        (it) => it.edge !== NO_EDGE && this.missing(source[it.edge], it.versions) !== NO_VERSIONS,
      );
      if (!open) {
        for (const { edge, versions: part } of containers) {
          if (edge === NO_EDGE) this.addRoot(node, part);
          else this.addBelow(node, edge, this.restricted(source[edge], part));
        }
        onPath.delete(path.pop()!.node);
        continue;
      }
      const next = { node: source[open.edge], versions: this.missing(source[open.edge], open.versions) };
      if (onPath.has(next.node)) this.breakCycle(path, onPath, next);
      else onPath.add(path[path.push(next) - 1].node);
    }
  }

  private breakCycle(path: Request[], onPath: Set<NodeId>, { node: entry, versions }: Request): void {
    const { nodes } = this.model;
    const cycle = path.slice(path.findIndex(({ node }) => node === entry)).map(({ node }) => node);
    const root = cycle.reduce((a, b) => (nodes.id(b) < nodes.id(a) ? b : a));
    this.addRoot(root, versions);
    while (path[path.length - 1].node !== root) onPath.delete(path.pop()!.node);
  }

  private addRoot(node: NodeId, versions: VersionSet): void {
    const step = { list: 0, position: 0, node, nodes: this.model.nodes, serial: ++this.count };
    this.add(node, locationBelow(undefined, step), versions);
  }

  /** Gives an edge, or the node that it contains, a location for each of its source's and each position there. */
  private addBelow(key: number, edge: EdgeId, sources: readonly Located[]): void {
    const { model } = this;
    const { nodes, edges } = model;
    const { timelines, values } = model.space;
    const type = model.typeOf(edges.source[edge]);
    const lists = (this.lists[type.index] ??= Array.from(type.references.values(), ({ index }) => index));
    const [list, node, cell] = [lists.indexOf(edges.type[edge]), edges.target[edge], model.position(edge)];
    for (const { location, versions: within } of sources) {
      const parts =
        cell >= 0 ? [{ value: cell as ValueId, versions: within }] : timelines.parts(cell, within);
      for (const { value, versions } of parts) {
        const position = (values.get(value) as number | undefined) ?? 0;
        const serial = key < 0 ? -++this.count : ++this.count;
        this.add(key, locationBelow(location, { list, position, node, nodes, serial }), versions);
      }
    }
  }

  private add(key: number, location: Location, versions: VersionSet): void {
    const known = this.known.get(key);
    if (!known) return void this.known.set(key, { parts: [{ location, versions }], versions });
    known.parts.push({ location, versions });
    known.versions = this.sets.union(known.versions, versions);
  }

  private missing(key: number, within: VersionSet): VersionSet {
    return this.sets.subtract(within, this.known.get(key)?.versions ?? NO_VERSIONS);
  }

  private restricted(key: number, within: VersionSet): Located[] {
    const known = this.known.get(key);
    if (!known || known.versions === within) return known?.parts ?? [];
    return known.parts
      .map(({ location, versions }) => ({ location, versions: this.sets.intersect(versions, within) }))
      .filter(({ versions }) => versions !== NO_VERSIONS);
  }
}
