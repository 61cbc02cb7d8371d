import type { Metamodel } from '../model/metamodel';
import type { Model } from '../model/model';
import { Values } from '../versions/values';
import type { Comparison, PairingOptions } from './comparison';
import { Doubts } from './doubts';
import { lineageOf, type Lineage } from './lineage';
import { ModelTree, type Identifier } from './model-tree';
import { pairElements } from './pair';
import type { Evidence } from './pairs';

const MAX_FURTHER = 200;

/** What the user says has become of elements of the earlier model: the id of a later one, or `null` for deleted. */
export type Answers = ReadonlyMap<string, string | null>;

export interface ModelPairingOptions extends Pick<PairingOptions, 'idsMayChange' | 'renamesInPlace'> {
  readonly identifier: Identifier;
  /** The versions between the two, the earliest first, as far as they are known. */
  readonly between?: readonly Model[];
}

/** Two plain models of one metamodel, the second made by editing the first, to be paired under various answers. */
export class Revision {
  readonly old: ModelTree;
  readonly now: ModelTree;
  private readonly lineage: Lineage | undefined;

  constructor(
    metamodel: Metamodel,
    before: Model,
    after: Model,
    private readonly options: ModelPairingOptions,
  ) {
    const values = new Values();
    const trees = [before, ...(options.between ?? []), after].map(
      (model) => new ModelTree(model, metamodel, values, options.identifier),
    );
    [this.old, this.now] = [trees[0], trees.at(-1)!];
    this.lineage = trees.length > 2 ? lineageOf(trees, options) : undefined;
  }

  pair(answers: Answers = new Map()): ModelPairing {
    const { old, now, lineage } = this;
    const known: (readonly [number, number, Evidence])[] = [];
    const deleted = new Set<number>();
    for (const [id, answer] of answers) {
      const [node, partner] = [old.find(id), answer === null ? undefined : now.find(answer)];
      if (node !== undefined && partner !== undefined) known.push([node, partner, 'certain']);
      else if (node !== undefined && answer === null) deleted.add(node);
    }
    for (const pair of lineage?.known ?? []) if (!deleted.has(pair[0])) known.push(pair);
    const comparison = pairElements(old, now, {
      ...this.options,
      known,
      deleted,
      areApart: lineage?.areApart,
    });
    return new ModelPairing(old, now, comparison, lineage?.hints);
  }
}

/** Which element of a plain model is which of a later one. It speaks of elements by their ids. */
export class ModelPairing {
  /** For each later element that has a partner, sure or not, that partner. */
  readonly origins = new Map<string, string>();
  private found: Doubts | undefined;

  constructor(
    readonly old: ModelTree,
    readonly now: ModelTree,
    private readonly comparison: Comparison,
    private readonly hints?: ReadonlyMap<number, number>,
  ) {
    for (const pair of comparison.pairs.list) this.origins.set(now.node(pair.now).id, old.node(pair.old).id);
  }

  /** The later element that an earlier one is taken to be. */
  successor(id: string): string | undefined {
    const node = this.old.find(id);
    const partner = node && this.comparison.pairs.old.partner(node);
    return partner ? this.now.node(partner).id : undefined;
  }

  evidence(id: string): Evidence | undefined {
    const [node, { pairs }] = [this.old.find(id), this.comparison];
    const evidence = node === undefined ? undefined : pairs.evidence(pairs.old, node);
    return evidence === 'certain' && !this.doubts.isSure(node!) ? 'contested' : evidence;
  }

  /** The earlier elements without a sure partner, containers before their contents. */
  unsure(): string[] {
    const { old, doubts } = this;
    const depth = (node: number): number => {
      let count = 0;
      for (let outer = node; outer !== 0 && count < old.end; outer = old.container(outer)) count++;
      return count;
    };
    return old.open
      .filter((node) => !doubts.isSure(node) && !this.comparison.pairs.old.isProxy(node))
      .map((node) => ({ node, depth: depth(node) }))
      .sort((a, b) => a.depth - b.depth)
      .map(({ node }) => old.node(node).id);
  }

  /** Whether an earlier element has the name of a later one, or neither has any. */
  areNamesakes(id: string, later: string): boolean {
    const { old, now } = this.comparison.pairs;
    return old.name(this.old.find(id)!) === now.name(this.now.find(later)!);
  }

  /** See `Doubts.candidates`. */
  candidates(id: string, further: readonly string[] = []): string[] {
    const { old, now } = this;
    const nodes = further.slice(0, MAX_FURTHER).flatMap((it) => now.find(it) ?? []);
    return this.doubts.candidates(old.find(id)!, nodes).map((node) => now.node(node).id);
  }

  private get doubts(): Doubts {
    return (this.found ??= new Doubts(this.comparison, this.hints));
  }
}
