import { remembered } from '../lists';
import type { Attribute } from '../model/metamodel';
import { UNSET, type ValueId } from '../versions/values';
import type { Feature, Features } from './features';
import type { Pairs } from './pairs';
import type { ElementTree } from './tree';

/** Two nodes whose shared features weigh at least this much are unlikely to be similar by chance. */
export const TELLING = 2;
/** The weight of a generic name that the model has only once. */
export const GENERIC = 0.5;
/** A shorter text is more of a code than of a description. */
const MIN_TELLING_LENGTH = 4;

/** Names that people give to unrelated things, and so are common even in a model that has one of them once. */
const GENERIC_NAMES = new Set(
  `id uid uuid guid identifier key name label title text description comment documentation note type kind code
  value values data content contents item items element elements entry entries children parent owner source target
  from to start end date time status state version index number count size length default main root new none other
  unknown get set run create update delete`.split(/\s+/),
);

/** Says how much it means that two nodes have a name or a feature in common. The rarer it is, the more. */
export class Rarity {
  private readonly censuses = remembered((attribute: Attribute) =>
    [this.pairs.old, this.pairs.now].map(({ tree }) => tree.census(attribute)),
  );
  private readonly nameAttributes: Attribute[];

  /** @param features Those of the earlier model. */
  constructor(
    private readonly pairs: Pairs,
    private readonly features: Features,
  ) {
    const { old } = pairs;
    this.nameAttributes = [...new Set(old.tree.metamodel.types.flatMap((it) => old.nameAttribute(it) ?? []))];
  }

  /** Whether a node of the earlier model has a name that is its own in both models, and not a generic one. */
  hasTellingName(old: number): boolean {
    return this.weightOfName(old) >= TELLING;
  }

  /** The weight of some features of the earlier model, counted only until it is telling. */
  weight(features: readonly Feature[], depth = 0): number {
    let sum = 0;
    for (let i = 0; i < features.length && sum < TELLING; i++) sum += this.weightOf(features[i], depth);
    return sum;
  }

  private weightOf(feature: Feature, depth: number): number {
    const { old } = this.pairs;
    if (feature.kind === 'value') {
      const { attribute, value } = feature;
      // A value with the element's name cut out, such as a signature, has not been counted.
      if (this.censuses(attribute)[0](value) === 0) return 0;
      if (!this.isUnique([attribute], value)) return 0;
      const text = old.tree.values.get(value);
      return typeof text !== 'number' && String(text).length >= MIN_TELLING_LENGTH ? TELLING : 1;
    }
    if (feature.kind !== 'content') return Number(isOnlyLink(old.tree, feature));
    if (old.name(feature.other) !== UNSET) return this.weightOfName(feature.other);
    return depth > 0
      ? 0
      : Math.min(this.weight(this.features.of(feature.other).marks, depth + 1), TELLING - GENERIC);
  }

  private weightOfName(node: number): number {
    const { old } = this.pairs;
    if (!this.isUnique(this.nameAttributes, old.name(node))) return GENERIC / 2;
    return GENERIC_NAMES.has(old.nameText(node).toLowerCase()) ? GENERIC : TELLING;
  }

  private isUnique(attributes: readonly Attribute[], value: ValueId): boolean {
    return [0, 1].every(
      (side) => attributes.reduce((sum, it) => sum + this.censuses(it)[side](value), 0) <= 1,
    );
  }
}

/** Whether the other end of a link has no further link of its kind. */
function isOnlyLink(tree: ElementTree, feature: Feature & { kind: 'target' | 'referrer' }): boolean {
  let count = 0;
  tree[feature.kind === 'target' ? 'visitReferrers' : 'visitTargets'](feature.other, (reference) => {
    if (reference === feature.reference) count++;
  });
  return count === 1;
}
