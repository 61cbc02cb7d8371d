import { append } from '../lists';
import type { Comparison } from './comparison';
import type { Elements } from './elements';
import { isOneToOne, type Group } from './pairs';
import { pairByName, pairOnlyRoot } from './siblings';
import { TOP } from './tree';

/** How often steps are repeated. A round can settle the ends of links, by which the next tells them apart. */
const MAX_ROUNDS = 4;

/** Pairs some of the nodes that it is given. */
export type PairingStep = (comparison: Comparison, group: Group) => void;

/** The unpaired contents of a container that both models have. */
interface Leftovers {
  group: Group;
  /** The steps that have been taken since they, or their descriptions, last changed. */
  taken: PairingStep[];
}

/** Runs the pairing steps on the nodes that are still unpaired. After each new pair it pairs their contents by name. */
export class PairSearch {
  private leftovers: Leftovers[] = [];
  /** How many of the pairs have had their contents looked at. */
  private descended = 0;
  /** The nodes that were unpaired when there were `count` pairs. */
  private rest: { group: Group; count: number };
  /** Of each model, the nodes that can have lists of contents, once they are asked for. */
  private branches: Group | undefined;
  /** The unpaired nodes, and some that have been paired since, in the containers that both models have. */
  private readonly loose: [number[], number[]] = [[], []];
  /** By type. */
  private readonly hasLists: boolean[];
  /** How many pairs there were after each step across containers. */
  private readonly taken = new Map<PairingStep, number>();

  /** Makes the pairs that are given or certain. */
  constructor(private readonly comparison: Comparison) {
    const { pairs, options } = comparison;
    this.hasLists = pairs.old.tree.metamodel.types.map((type) =>
      [...type.references.values()].some(({ containment, upper }) => containment && upper > 1),
    );
    const all: Group = [pairs.old.tree.open, pairs.now.tree.open];
    this.rest = { group: all, count: -1 };
    for (const [old, now, evidence] of options.known ?? []) pairs.add(old, now, evidence);
    for (const node of options.deleted ?? []) pairs.old.exclude(node);
    for (const node of options.excluded ?? []) pairs.now.exclude(node);
    if (all.some(({ length }) => length === 0)) return;
    for (const group of pairs.old.tree.hasIds
      ? pairs.split(all, ({ tree }, node) => tree.declaredId(node))
      : []) {
      if (isOneToOne(group)) pairs.add(group[0][0], group[1][0], 'certain');
    }
    const [olds, news] = [pairs.old, pairs.now].map(byOuterContainer);
    for (const container of new Set([...olds.keys(), ...news.keys()]))
      this.take([olds.get(container) ?? [], news.get(container) ?? []]);
    pairOnlyRoot(comparison, [olds.get(TOP) ?? [], news.get(TOP) ?? []]);
    this.descend();
  }

  unpaired(): Group {
    const { pairs } = this.comparison;
    const count = pairs.list.length;
    if (this.rest.count !== count) this.rest = { group: pairs.unpaired(this.rest.group), count };
    return this.rest.group;
  }

  /** The nodes that can have lists of contents. */
  branchesIn([olds, news]: Group): Group {
    const { old, now } = this.comparison.pairs;
    return [
      olds.filter((it) => this.hasLists[old.tree.type(it).index]),
      news.filter((it) => this.hasLists[now.tree.type(it).index]),
    ];
  }

  /** Takes some steps for as long as they find pairs. */
  repeat(steps: () => void): void {
    const { pairs, similarity } = this.comparison;
    for (let round = 0; round < MAX_ROUNDS && pairs.old.left > 0 && pairs.now.left > 0; round++) {
      const before = pairs.list.length;
      if (similarity.refresh(before === 0 || !pairs.isCrowded)) {
        this.taken.clear();
        for (const it of this.leftovers) it.taken = [];
      }
      steps();
      if (pairs.list.length === before || pairs.isCrowded) return;
    }
  }

  /** Takes steps in each container, and in those that they bring up. */
  inContainers(...steps: PairingStep[]): void {
    const { comparison } = this;
    const { pairs } = comparison;
    for (const leftovers of this.leftovers) {
      for (const step of steps) {
        if (!this.update(leftovers)) break;
        if (leftovers.taken.includes(step)) continue;
        const before = pairs.list.length;
        step(comparison, leftovers.group);
        if (pairs.list.length === before) leftovers.taken.push(step);
      }
      this.descend();
    }
    this.leftovers = this.leftovers.filter((it) => this.update(it));
  }

  /** Containers go first, so that their contents are paired within them if they can be. */
  acrossContainers(step: PairingStep): void {
    const { comparison } = this;
    const { pairs } = comparison;
    if (this.taken.get(step) === pairs.list.length) return;
    const before = pairs.list.length;
    this.branches ??= this.branchesIn(this.rest.group);
    step(comparison, this.branches);
    this.descend();
    // With very many unpaired nodes, a node without contents is only sought in containers that both models have.
    const nodes = pairs.isCrowded ? pairs.unpaired(this.loose) : this.unpaired();
    const [leaves, later] = [pairs.old, pairs.now].map((elements, side) =>
      nodes[side].filter((node) => !elements.fillsSlot(node)),
    );
    step(comparison, [leaves, later]);
    this.descend();
    if (pairs.list.length === before) this.taken.set(step, before);
  }

  /** Drops the nodes that have been paired. Returns whether both models have any left. */
  private update(leftovers: Leftovers): boolean {
    const { pairs } = this.comparison;
    const [olds, news] = leftovers.group;
    if (!olds.every((it) => pairs.old.isUnpaired(it)) || !news.every((it) => pairs.now.isUnpaired(it))) {
      [leftovers.group, leftovers.taken] = [pairs.unpaired(leftovers.group), []];
    }
    return leftovers.group[0].length > 0 && leftovers.group[1].length > 0;
  }

  /** Pairs the contents of the new pairs by name, and so on down. */
  private descend(): void {
    const { old, now, list } = this.comparison.pairs;
    for (; this.descended < list.length; this.descended++) {
      const pair = list[this.descended];
      const [olds, news] = [old.tree.contents(pair.old), now.tree.contents(pair.now)];
      if (olds.length + news.length > 0) this.take([olds, news]);
    }
  }

  private take(contents: Group): void {
    const { comparison } = this;
    pairByName(comparison, contents);
    const group = comparison.pairs.unpaired(contents);
    for (const side of [0, 1]) for (const node of group[side]) this.loose[side].push(node);
    if (group[0].length > 0 && group[1].length > 0) this.leftovers.push({ group, taken: [] });
  }
}

/** The open nodes in the containers that were never open. */
function byOuterContainer(elements: Elements): Map<number, number[]> {
  const { tree } = elements;
  const byContainer = new Map<number, number[]>();
  for (let i = 0; i < tree.open.length; i++) {
    const container = tree.container(tree.open[i]);
    if (elements.serial(container) === 0) append(byContainer, container, tree.open[i]);
  }
  return byContainer;
}
