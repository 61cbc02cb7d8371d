import { sampled } from '../identity/lineage';
import type { Model } from '../model/model';
import type { MultiVersionModel } from '../model/multi-version';
import { proj } from '../model/proj';
import type { Version } from '../versions/graph';
import { remembered } from '../lists';
import { Statistics } from '../analysis/diff/statistics';

/**
 * Gives the models that a tip has been through since a base, the earliest first and without the tip's own. They
 * are known where first parents lead from the one to the other.
 */
export function versionsBetween(model: MultiVersionModel): (base: Version, tip: Version) => Model[] {
  const { graph } = model.space;
  const statistics = remembered(() => new Statistics(model));
  return (base, tip) => {
    if (!graph.inherits(tip, base)) return [];
    const changing: Version[] = [];
    for (let version = tip; version !== base; version = graph.parents(version)[0]) {
      const { added, removed, changed } = statistics(model).of(version);
      if (added + removed + changed > 0) changing.push(version);
    }
    return sampled(changing.slice(1).reverse(), model.nodes.size).map((version) => proj(model, version));
  };
}
