import type { EdgeId } from '../../model/edges';
import type { Attribute } from '../../model/metamodel';
import { MultiVersionModel } from '../../model/multi-version';
import type { NodeId } from '../../model/nodes';
import type { Version } from '../../versions/graph';
import { NO_VERSIONS, type VersionSet } from '../../versions/sets';
import { VersionSpace } from '../../versions/space';
import type { Cell } from '../../versions/timelines';
import { UNSET, type ValueId } from '../../versions/values';
import { isProxy } from '../../model/navigation';
import { append, remembered } from '../../lists';
import { farSide, type MergeSet } from '../three-way/merge-set';
import { ABSENT, mergeValue, type Merge, type VersionState } from '../three-way/state';

/**
 * A second version space, whose versions are the branch tips and all their pairwise merges. One search there checks
 * every merge, and none has to be built. The tips form a chain, and each merge is a child of its far side (see
 * `MergeSet`), which keeps the version sets short.
 */
export class MergeSpace<M extends Merge> {
  readonly space = new VersionSpace();
  private readonly tips = new Map<VersionState, Version>();
  private readonly versions = new Map<M, Version>();
  private readonly merges: (M | undefined)[] = [];

  private readonly set = remembered((set: VersionSet): VersionSet => {
    const flips: Version[] = [];
    let member = false;
    for (const [tip, version] of this.tips) {
      if (tip.has(set) === member) continue;
      member = !member;
      flips.push(version);
    }
    for (const { near, merges } of this.index.flipping(set)) {
      const wanted = near.has(set);
      for (const merge of merges) {
        if (farSide(merge, near).has(set) !== wanted) flips.push(this.versions.get(merge)!);
      }
    }
    return this.space.sets.flippedAt(flips);
  });

  constructor(
    private readonly origin: VersionSpace,
    private readonly index: MergeSet<M>,
  ) {
    const { graph } = this.space;
    const add = (parents: Version[]): Version => graph.add(String(graph.size), parents);
    const tips = new Set<VersionState>();
    for (const { merges } of index.forks) for (const { ours, theirs } of merges) tips.add(ours).add(theirs);
    const ranks = new Map(origin.graph.list().map((version, rank) => [version, rank]));
    let last: Version[] = [];
    for (const tip of [...tips].sort((a, b) => ranks.get(a.version)! - ranks.get(b.version)!)) {
      this.tips.set(tip, (last = [add(last)])[0]);
    }
    for (const { near, merges } of index.forks) {
      for (const merge of merges) {
        const version = add([this.tips.get(farSide(merge, near))!]);
        this.versions.set(merge, version);
        this.merges[version] = merge;
      }
    }
  }

  /** The merges that are in a set while neither of their parents is, each with its version in this space. */
  onlyMerges(set: VersionSet): { merge: M; version: Version }[] {
    const { sets } = this.space;
    const has = remembered((tip: VersionState) => sets.has(set, this.tips.get(tip)!));
    return [...(sets.flips(set) as Iterable<Version>)].flatMap((version) => {
      const merge = this.merges[version];
      return merge && !has(merge.ours) && !has(merge.theirs) ? [{ merge, version }] : [];
    });
  }

  /** The version of a merge here, and then those of its two sides. */
  versionsOf(merge: M): Version[] {
    return [this.versions.get(merge)!, this.tips.get(merge.ours)!, this.tips.get(merge.theirs)!];
  }

  /** Copies a model into this space, with the same ids. A merge lacks the edges whose source or target it lacks. */
  carry(model: MultiVersionModel): MultiVersionModel {
    const { sets, values } = this.space;
    const copy = new MultiVersionModel(model.metamodel, this.space, model);
    const value = remembered((id: ValueId) => values.intern(this.origin.values.get(id)));
    const attributes = model.metamodel.types.map((type) => [...type.attributes.values()]);
    const rows = new Int32Array(model.nodes.end);
    for (let node = 1 as NodeId; node < model.nodes.end; node++) {
      const presence = model.nodes.presence[node];
      if (this.set(presence) === NO_VERSIONS) continue;
      const row = (rows[node] = copy.node(model.typeOf(node), '', node));
      // A proxy is there whenever something refers to it.
      copy.nodes.presence[row] = isProxy(model, node) ? sets.all : this.set(presence);
      for (const attribute of attributes[model.nodes.type[node]]) {
        const cell = model.cell(node, attribute);
        if (cell === UNSET || attribute.fingerprint) continue;
        copy.setCell(
          row,
          attribute,
          cell < 0 ? this.cell(cell, presence, attribute, value) : value(cell as ValueId),
        );
      }
    }
    for (let edge = 1 as EdgeId; edge < model.edges.end; edge++) {
      const presence = this.set(model.edges.presence[edge]);
      if (presence === NO_VERSIONS) continue;
      const source = rows[model.edges.source[edge]] as NodeId;
      const target = rows[model.edges.target[edge]] as NodeId;
      const ends = sets.intersect(copy.nodes.presence[source], copy.nodes.presence[target]);
      const row = copy.edges.intern(model.edges.type[edge], source, target);
      copy.edges.presence[row] = sets.intersect(presence, ends);
    }
    return copy;
  }

  private cell(
    cell: Cell,
    presence: VersionSet,
    attribute: Attribute,
    carry: (value: ValueId) => ValueId,
  ): Cell {
    const flips = new Map<ValueId, Version[]>();
    const turn = (version: Version, from: ValueId, to: ValueId): void => {
      for (const value of from === to ? [] : [from, to]) if (value !== ABSENT) append(flips, value, version);
    };
    let last = ABSENT;
    for (const [tip, version] of this.tips) turn(version, last, (last = tip.value(cell, presence)));
    if (flips.size <= 1) return carry([...flips.keys()].at(0) ?? UNSET);
    const fallback = this.origin.values.intern(attribute.default);
    for (const { near, merges } of this.index.changing(cell, presence)) {
      for (const merge of merges) {
        const inherited = farSide(merge, near).value(cell, presence);
        turn(this.versions.get(merge)!, inherited, mergeValue(merge, cell, presence, fallback));
      }
    }
    const { sets, timelines } = this.space;
    const parts = [...flips].map(([value, list]) => ({
      value: carry(value),
      versions: sets.flippedAt(list),
    }));
    return timelines.overlay(UNSET, parts);
  }
}
