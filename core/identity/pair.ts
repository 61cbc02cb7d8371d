import { append } from '../lists';
import { UNSET, type ValueId } from '../versions/values';
import { Comparison, type PairingOptions } from './comparison';
import type { Elements } from './elements';
import { pairInPlace, pairMostAlike, pairSurvivingEquals } from './guesses';
import { guessMoved, pairConvincing, pairMoved } from './moves';
import { byList, isOneToOne, type Group } from './pairs';
import {
  pairByFeatures,
  pairByName,
  pairEquals,
  pairInOrder,
  pairLastNamesakes,
  pairOnlyRoot,
  pairRenamedContainers,
} from './siblings';
import { TOP, type ElementTree } from './tree';

/** How often the steps are repeated. A round can settle the ends of links, by which the next tells them apart. */
const MAX_ROUNDS = 4;
/** Among more unpaired nodes than this, a leaf is not sought outside containers that both models have. */
const MAX_SEARCHED = 5000;

type Step = (comparison: Comparison, group: Group) => void;

/**
 * Finds out which node of a model is which of a later one, and gives each pair its evidence. Diff, log, merge and
 * synchronization all go by this. All pairs that are beyond doubt are made first, so that none rests on a guess.
 */
export function pairElements(old: ElementTree, now: ElementTree, options: PairingOptions = {}): Comparison {
  const comparison = new Comparison(old, now, options);
  new Search(comparison).run();
  return comparison;
}

/**
 * Finds the nodes that two models have gained independently of each other, and that count as one all the same:
 * those with one declared id, with one name in one container, and equal ones without a name.
 */
export function pairAdditions(first: ElementTree, second: ElementTree, options: PairingOptions): Comparison {
  const comparison = new Comparison(first, second, options);
  new Search(comparison).runForEquals();
  return comparison;
}

/** Works from the roots down. */
class Search {
  /** For each container that both models have, its contents that were unpaired when it was last looked at. */
  private groups: Group[] = [];
  /** How many of the pairs have had their contents looked at. */
  private descended = 0;
  /** The nodes that were unpaired when they were last looked at. */
  private rest: Group;
  /** By type. A node that cannot is a leaf, with at most some parts of its own. */
  private readonly canHoldLists: boolean[];

  constructor(private readonly comparison: Comparison) {
    const { old, now } = comparison.pairs;
    this.rest = [old.tree.open, now.tree.open];
    this.canHoldLists = old.tree.metamodel.types.map((type) =>
      [...type.references.values()].some(({ containment, upper }) => containment && upper > 1),
    );
  }

  run(): void {
    const { comparison } = this;
    const { pairs, options } = comparison;
    if (this.rest.some(({ length }) => length === 0)) return;
    pairOnlyRoot(comparison, this.start());
    this.descend();
    this.settle();
    if (options.renamesInPlace) {
      const isElsewhere = this.nameTest();
      this.repeat(() =>
        this.inContainers((_, contents) => {
          this.pairByAll(contents);
          pairInPlace(comparison, contents, 'both', 'in-place', isElsewhere);
        }),
      );
    }
    pairs.isGuessing = true;
    this.repeat(() => {
      this.inContainers((_, it) => this.guessNamesakes(it));
      this.acrossContainers(guessMoved);
      this.inContainers((_, it) => this.guessOthers(it));
    });
  }

  runForEquals(): void {
    const { comparison } = this;
    const { pairs, similarity } = comparison;
    this.start();
    this.repeat(() =>
      this.inContainers((_, contents) => {
        for (const group of pairs.split(contents, byList, similarity.byHash(false)))
          pairInOrder(comparison, group, 'strong');
      }),
    );
  }

  /**
   * Makes the pairs that are given or certain.
   * @returns The open roots.
   */
  private start(): Group {
    const { pairs, options } = this.comparison;
    for (const [old, now, evidence] of options.known ?? []) pairs.add(old, now, evidence);
    for (const node of options.deleted ?? []) pairs.old.exclude(node);
    for (const node of options.excluded ?? []) pairs.now.exclude(node);
    for (const group of pairs.split(this.rest, ({ tree }, node) => tree.declaredId(node))) {
      const [[old], [now]] = group;
      if (isOneToOne(group)) pairs.add(old, now, 'certain');
    }
    const [olds, news] = [pairs.old, pairs.now].map((elements) => {
      const byContainer = new Map<number, number[]>();
      for (const node of elements.tree.open) {
        const container = elements.tree.container(node);
        if (elements.serial(container) === 0) append(byContainer, container, node);
      }
      return byContainer;
    });
    for (const [container, open] of olds) {
      if (news.has(container)) this.take([open, news.get(container)!]);
    }
    this.descend();
    return [olds.get(TOP) ?? [], news.get(TOP) ?? []];
  }

  /** Makes the pairs that the evidence bears out. Equal nodes wait, since links may yet tell them apart. */
  private settle(): void {
    const { pairs, similarity } = this.comparison;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      similarity.refresh();
      const before = pairs.list.length;
      this.inContainers(pairByFeatures);
      this.acrossContainers(pairMoved);
      this.acrossContainers(pairConvincing);
      if (similarity.refresh()) this.inContainers(pairByFeatures);
      const found = pairs.list.length;
      this.inContainers((_, contents) => this.pairByAll(contents));
      if (pairs.list.length === before || (pairs.list.length === found && !similarity.refresh())) return;
    }
  }

  /** Takes a step for as long as its pairs change what is known of other nodes. */
  private repeat(step: () => void): void {
    const { pairs, similarity } = this.comparison;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      similarity.refresh();
      const before = pairs.list.length;
      step();
      if (pairs.list.length === before || !similarity.refresh()) return;
    }
  }

  private pairByAll(contents: Group): void {
    for (const step of [pairByFeatures, pairEquals, pairLastNamesakes, pairRenamedContainers])
      step(this.comparison, contents);
  }

  private guessNamesakes(contents: Group): void {
    const { comparison } = this;
    const isRenamed = ([olds, news]: Group): boolean =>
      olds.every((old, i) => comparison.pairs.old.name(old) !== comparison.pairs.now.name(news[i]));
    pairByFeatures(comparison, contents);
    pairInPlace(comparison, contents, 'both', 'weak', isRenamed);
    pairSurvivingEquals(comparison, contents);
  }

  private guessOthers(contents: Group): void {
    const { comparison } = this;
    pairByFeatures(comparison, contents);
    pairSurvivingEquals(comparison, contents);
    for (const ends of ['before', 'after'] as const) pairInPlace(comparison, contents, ends, 'weak');
    pairMostAlike(comparison, contents);
  }

  /** Takes a step in each container, and in those that it brings up. */
  private inContainers(step: Step): void {
    const { comparison } = this;
    const isOpen = ([olds, news]: Group): boolean => olds.length > 0 && news.length > 0;
    this.groups = this.groups.map((it) => comparison.pairs.unpaired(it)).filter(isOpen);
    for (const contents of this.groups) {
      step(comparison, contents);
      this.descend();
    }
  }

  /** Containers go first, so that their contents are paired within them if they can be. */
  private acrossContainers(step: Step): void {
    const { comparison } = this;
    const { pairs } = comparison;
    for (const withLeaves of [false, true]) {
      const [olds, news] = (this.rest = pairs.unpaired(this.rest));
      if (olds.length === 0 || news.length === 0) return;
      const isSmall = olds.length + news.length <= MAX_SEARCHED;
      const loose = (elements: Elements, nodes: readonly number[]): number[] =>
        nodes.filter((node) => {
          const { tree } = elements;
          if (withLeaves && (isSmall || !elements.isUnpaired(tree.container(node))))
            return !elements.fillsSlot(node);
          return this.canHoldLists[tree.type(node).index] && tree.contents(node).length > 0;
        });
      step(comparison, [loose(pairs.old, olds), loose(pairs.now, news)]);
      this.descend();
    }
  }

  /** Pairs the contents of the new pairs by name, and so on down. */
  private descend(): void {
    const { old, now, list } = this.comparison.pairs;
    for (; this.descended < list.length; this.descended++) {
      const pair = list[this.descended];
      const olds = old.tree.contents(pair.old);
      if (olds.length > 0) this.take([olds, now.tree.contents(pair.now)]);
    }
  }

  private take(contents: Group): void {
    const { comparison } = this;
    pairByName(comparison, contents);
    const left = comparison.pairs.unpaired(contents);
    if (left[0].length > 0 && left[1].length > 0) this.groups.push(left);
  }

  /** Gives a test of whether the other model has an unpaired node outside a gap with the name of one in it. */
  private nameTest(): (gap: Group) => boolean {
    const { pairs } = this.comparison;
    const sides = [pairs.old, pairs.now];
    const holders = sides.map((elements, side) => {
      const byName = new Map<ValueId, number[]>();
      for (const node of elements.unpaired(this.rest[side])) append(byName, elements.name(node), node);
      byName.delete(UNSET);
      return byName;
    });
    return (gap) =>
      [0, 1].some((side) => {
        const [other, inside] = [sides[1 - side], new Set(gap[1 - side])];
        const names = new Set(gap[side].map((node) => sides[side].name(node)));
        const isOutside = (node: number): boolean => other.isUnpaired(node) && !inside.has(node);
        return [...names].some((name) => holders[1 - side].get(name)?.some(isOutside));
      });
  }
}
