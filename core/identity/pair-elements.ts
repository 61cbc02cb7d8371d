import { Comparison, type PairingOptions } from './comparison';
import {
  pairMostShared,
  pairAlike,
  pairInPlace,
  pairMostAlike,
  pairNamesakesInPlace,
  pairRenamedOnly,
  pairSurvivingEquals,
} from './guesses';
import { guessMoved, namesElsewhere, pairConvincing, pairMoved } from './moves';
import { byList } from './pairs';
import { PairSearch, type PairingStep } from './search';
import {
  pairByFeatures,
  pairEquals,
  pairInOrder,
  pairLastNamesakes,
  pairRenamedContainers,
} from './siblings';
import type { ElementTree } from './tree';

/** With more nodes than this left unpaired by their names, a diff makes do with the likely pairs. */
const MAX_EXACT = 1000;

/**
 * Finds out which node of a model is which of a later one, and gives each pair its evidence. Diff, log, merge and
 * synchronization all go by this. All pairs that are beyond doubt are made first, so that none rests on a guess.
 */
export function pairElements(old: ElementTree, now: ElementTree, options: PairingOptions = {}): Comparison {
  const comparison = new Comparison(old, now, options);
  const search = new PairSearch(comparison);
  if (options.isRough && comparison.pairs.old.left + comparison.pairs.now.left > MAX_EXACT) {
    guessRoughly(comparison, search);
    return comparison;
  }
  // Equal nodes wait for the others, since links to those may yet tell them apart.
  const sure = [pairByFeatures, pairEquals, pairLastNamesakes, pairRenamedContainers];
  search.repeat(() => {
    search.repeat(() => {
      search.inContainers(pairByFeatures);
      search.acrossContainers(pairMoved);
      if (!comparison.pairs.isCrowded) search.acrossContainers(pairConvincing);
    });
    search.inContainers(...sure);
  });
  if (options.renamesInPlace) {
    const isElsewhere = namesElsewhere(comparison, search.unpaired());
    const renameInPlace: PairingStep = (_, contents) =>
      pairInPlace(comparison, contents, 'both', 'in-place', isElsewhere);
    search.repeat(() => search.inContainers(...sure, renameInPlace));
  }
  comparison.pairs.isGuessing = true;
  search.repeat(() => {
    search.inContainers(pairByFeatures, pairNamesakesInPlace, pairSurvivingEquals);
    search.acrossContainers(guessMoved);
    // Where much has changed, the next element in a place is seldom the one that was there.
    const byPlace = comparison.pairs.isCrowded ? [] : [guessInPlace, pairMostAlike];
    search.inContainers(pairByFeatures, pairSurvivingEquals, ...byPlace, pairAlike);
  });
  return comparison;
}

/**
 * Finds the nodes that two models have gained independently of each other, and that count as one all the same:
 * those with one declared id, with one name in one container, and equal ones without a name.
 */
export function pairAdditions(first: ElementTree, second: ElementTree, options: PairingOptions): Comparison {
  const comparison = new Comparison(first, second, options);
  const search = new PairSearch(comparison);
  search.repeat(() => search.inContainers(pairEqualAdditions));
  return comparison;
}

/** The quick way for a large diff: runs the most productive steps once each, and counts no pair as sure. */
function guessRoughly({ pairs, similarity }: Comparison, search: PairSearch): void {
  pairs.isGuessing = similarity.old.isRough = similarity.now.isRough = true;
  const pairBranches: PairingStep = (comparison, contents) =>
    pairMostShared(comparison, search.branchesIn(contents));
  search.repeat(() => {
    search.inContainers(pairBranches);
    search.acrossContainers(guessMoved);
    search.inContainers(pairBranches, pairRenamedOnly);
  });
}

const guessInPlace: PairingStep = (comparison, contents) => {
  for (const ends of ['both', 'before', 'after'] as const) pairInPlace(comparison, contents, ends, 'weak');
};

const pairEqualAdditions: PairingStep = (comparison, contents) => {
  const { pairs, similarity } = comparison;
  for (const group of pairs.split(contents, byList, similarity.byHash(false)))
    pairInOrder(comparison, group, 'strong');
};
