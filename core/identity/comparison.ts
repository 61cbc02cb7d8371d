import { UNSET } from '../versions/values';
import type { Elements } from './elements';
import { Pairs, type Evidence, type Key } from './pairs';
import { Similarity } from './similarity';
import type { ElementTree } from './tree';

export interface PairingOptions {
  /** Pairs that are settled beforehand: by the user, by the history, or by what both nodes are derived from. */
  readonly known?: Iterable<readonly [old: number, now: number, evidence: Evidence]>;
  /** Nodes of the earlier model that the user says were deleted. */
  readonly deleted?: ReadonlySet<number>;
  /** Nodes of the later model that are not to be paired. */
  readonly excluded?: ReadonlySet<number>;
  /** What takes the place of the name, where namesakes can be different elements. */
  readonly nameKey?: Key;
  /** Whether the history shows that one node was deleted before the other was added. Only a name overrules it. */
  readonly areApart?: (old: number, now: number) => boolean;
  /** Lets a name pair two nodes with different declared ids, as after a tool has made all ids anew. */
  readonly idsMayChange?: boolean;
  /** Lets nodes that are replaced one for one, each in its place, count as renamed beyond doubt. */
  readonly renamesInPlace?: boolean;
  /** For a diff: where much has changed, the likely pairs are enough, and their evidence is not worked out. */
  readonly isRough?: boolean;
}

/** Two models while their elements are paired: what the steps of `pairElements` share. */
export class Comparison {
  readonly pairs: Pairs;
  readonly similarity: Similarity;

  constructor(
    old: ElementTree,
    now: ElementTree,
    readonly options: PairingOptions,
  ) {
    this.pairs = new Pairs(old, now);
    this.similarity = new Similarity(this.pairs);
  }

  /** Whether nothing rules out that two nodes with the same name, or the same slot, are one element. */
  allowsNamesakes(old: number, now: number): boolean {
    return this.options.idsMayChange === true || !this.haveOwnIds(old, now);
  }

  /** Whether nothing rules out that one node is the other after a rename, a move or an edit. */
  allows(old: number, now: number): boolean {
    const { pairs, options } = this;
    if (!this.allowsNamesakes(old, now) || pairs.old.isProxy(old) || pairs.now.isProxy(now)) return false;
    const name = pairs.old.name(old);
    const isSame = name === UNSET ? this.areEqual(old, now) : name === pairs.now.name(now);
    if (options.idsMayChange && !isSame && this.haveOwnIds(old, now)) return false;
    const stays =
      isSame && pairs.old.partner(pairs.old.tree.container(old)) === pairs.now.tree.container(now);
    return stays || !options.areApart?.(old, now);
  }

  /** Pairs two nodes if nothing rules that out. */
  offer(old: number, now: number, evidence: Evidence): void {
    if (this.allows(old, now)) this.pairs.add(old, now, evidence);
  }

  private areEqual(old: number, now: number): boolean {
    const { options, similarity } = this;
    // The answer matters only with these options.
    if (!options.idsMayChange && !options.areApart) return false;
    return similarity.old.hash(old) === similarity.now.hash(now);
  }

  /** Where ids may change, one that is also a value of its node can be edited like any other. */
  private haveOwnIds(old: number, now: number): boolean {
    const { pairs } = this;
    const [before, after] = [pairs.old.tree.declaredId(old), pairs.now.tree.declaredId(now)];
    if (before === undefined || after === undefined || before === after) return false;
    return (
      !this.options.idsMayChange || !(hasValue(pairs.old, old, before) || hasValue(pairs.now, now, after))
    );
  }
}

function hasValue({ tree }: Elements, node: number, text: string): boolean {
  for (const attribute of tree.type(node).attributes.values()) {
    const value = attribute.technical ? undefined : tree.values.get(tree.value(node, attribute));
    if (value !== undefined && String(value) === text) return true;
  }
  return false;
}
