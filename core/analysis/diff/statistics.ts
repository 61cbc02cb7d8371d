import type { Delta } from '../../engine/steps';
import type { EdgeId } from '../../model/edges';
import type { MultiVersionModel } from '../../model/multi-version';
import type { NodeId } from '../../model/nodes';
import type { Version } from '../../versions/graph';
import { NO_VERSIONS, type VersionSet } from '../../versions/sets';
import { nodeChangedBy, changeOf, NodeDelta, type NodeChange } from './delta';
import { modelAttributes } from '../../model/navigation';

/** How many nodes a version has added, removed and changed, against its first parent. */
export type Tally = Record<NodeChange, number>;

/** From this many new versions on, counting all at once is quicker than counting each. */
const MANY_VERSIONS = 8;

export function emptyTally(): Tally {
  return { added: 0, removed: 0, changed: 0 };
}

/** The tally of every version of a model. It holds only names and ids, so collections do not concern it. */
export class Statistics {
  private tallies: Map<string, Tally>;
  /** For each version that has been edited, how each node differs from the first parent's, by id and type. */
  private readonly edited = new Map<string, Map<string, NodeChange[]>>();

  constructor(private readonly model: MultiVersionModel) {
    this.tallies = tallyAll(model);
  }

  of(version: Version): Tally {
    const name = this.model.space.graph.name(version);
    if (!this.tallies.has(name)) this.tallies.set(name, tallyOf(this.deltaOf(version)));
    return this.tallies.get(name)!;
  }

  /** Takes note of versions that have come or gone, or been made anew under their old name. */
  replaced(names: readonly string[]): void {
    for (const name of names) {
      this.tallies.delete(name);
      this.edited.delete(name);
    }
    if (this.model.space.graph.size - this.tallies.size >= MANY_VERSIONS) this.tallies = tallyAll(this.model);
  }

  /** Takes note of an edit, in time that follows its size once the version has been edited before. */
  changed(name: string, delta: Delta): void {
    const { model } = this;
    const version = model.space.graph.find(name);
    if (version === undefined) return;
    const changes = this.edited.get(name);
    if (!changes) return this.startEditing(name, version);
    const tally = { ...this.of(version) };
    const [parent] = model.space.graph.parents(version);
    for (const id of touchedIds(delta)) {
      const now = model.nodes.find(id).flatMap((node) => changeOf(model, node, parent, version) ?? []);
      for (const change of changes.get(id) ?? []) tally[change]--;
      for (const change of now) tally[change]++;
      if (now.length > 0) changes.set(id, now);
      else changes.delete(id);
    }
    this.tallies.set(name, tally);
  }

  private startEditing(name: string, version: Version): void {
    const delta = this.deltaOf(version);
    const changes = new Map<string, NodeChange[]>();
    for (const node of [delta.added, delta.removed, delta.changed].flat()) {
      const id = this.model.nodes.id(node);
      changes.set(id, [...(changes.get(id) ?? []), delta.of(node)!]);
    }
    this.edited.set(name, changes);
    this.tallies.set(name, tallyOf(delta));
  }

  private deltaOf(version: Version): NodeDelta {
    return new NodeDelta(this.model, this.model.space.graph.parents(version).at(0), version);
  }
}

function tallyOf({ added, removed, changed }: NodeDelta): Tally {
  return { added: added.length, removed: removed.length, changed: changed.length };
}

function touchedIds(delta: Delta): Set<string> {
  return new Set([
    ...[...delta.addedNodes, ...delta.changedNodes].map(({ id }) => id),
    ...delta.removedNodes,
    ...[...delta.addedEdges, ...delta.removedEdges].flatMap(({ source, target }) => [source, target]),
  ]);
}

/** Counts for all versions at once: the flips of a presence set are the versions that add or remove its elements. */
function tallyAll(model: MultiVersionModel): Map<string, Tally> {
  const { graph, sets } = model.space;
  const tallies = new Map(graph.list().map((version) => [version, emptyTally()]));
  const population = new Int32Array(sets.count);
  for (let node = 1; node < model.nodes.end; node++) population[model.nodes.presence[node]]++;
  for (let set = 1 as VersionSet; set < population.length; set++) {
    if (population[set] === 0) continue;
    for (const flip of sets.flips(set) as Iterable<Version>) {
      const tally = tallies.get(flip);
      if (tally) tally[sets.has(set, flip) ? 'added' : 'removed'] += population[set];
    }
  }
  for (const versions of changingVersions(model).values()) {
    for (const version of versions) tallies.get(version)!.changed++;
  }
  return new Map([...tallies].map(([version, tally]) => [graph.name(version), tally]));
}

/** For each node that ever changes, the versions that change it. */
function changingVersions(model: MultiVersionModel): Map<NodeId, Set<Version>> {
  const { nodes, edges } = model;
  const { graph, sets, timelines } = model.space;
  const changing = new Map<NodeId, Set<Version>>();
  const note = (node: NodeId, version: Version, differs: (parent: Version) => boolean): void => {
    const parent = graph.parents(version).at(0);
    if (parent === undefined || graph.isDiscarded(version) || !differs(parent)) return;
    if (!model.hasNode(node, version) || !model.hasNode(node, parent)) return;
    changing.set(node, (changing.get(node) ?? new Set<Version>()).add(version));
  };
  const attributes = modelAttributes(model);
  for (let node = 1 as NodeId; node < nodes.end; node++) {
    if (nodes.presence[node] === NO_VERSIONS) continue;
    for (const attribute of attributes[nodes.type[node]]) {
      const cell = model.cell(node, attribute);
      if (cell >= 0) continue;
      for (const version of timelines.changesOf(cell)) {
        note(node, version, (parent) => timelines.at(cell, parent) !== timelines.at(cell, version));
      }
    }
  }
  for (let edge = 1 as EdgeId; edge < edges.end; edge++) {
    const presence = edges.presence[edge];
    if (presence === NO_VERSIONS) continue;
    const node = nodeChangedBy(model, edge);
    if (presence === nodes.presence[node]) continue;
    for (const flip of sets.flips(presence) as Iterable<Version>) note(node, flip, () => true);
  }
  return changing;
}
