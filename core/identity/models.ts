import type { Metamodel } from '../model/metamodel';
import type { Model } from '../model/model';
import { sameValue, Values } from '../versions/values';
import type { Comparison, PairingOptions } from './comparison';
import { Doubts } from './doubts';
import { lineageOf, type Lineage } from './lineage';
import { ModelTree, type Identifier } from './model-tree';
import { pairElements } from './pair-elements';
import type { Evidence } from './pairs';
import { TOP } from './tree';

const MAX_FURTHER = 200;

/** What the user says has become of elements of the earlier model: the id of a later one, or `null` for deleted. */
export type Answers = ReadonlyMap<string, string | null>;

export interface ModelPairingOptions extends Pick<PairingOptions, 'idsMayChange' | 'renamesInPlace'> {
  readonly identifier: Identifier;
  /** Gives the versions between the two, the earliest first, as far as they are known. */
  readonly between?: () => readonly Model[];
  /** The later ids of some earlier elements, which are settled beforehand. */
  readonly known?: ReadonlyMap<string, string>;
  /** The table of values to share with another revision, whose models are compared with these. */
  readonly values?: Values;
}

/** Two plain models of one metamodel, the second made by editing the first, to be paired under various answers. */
export class Revision {
  readonly old: ModelTree;
  readonly now: ModelTree;
  private readonly lineage: Lineage | undefined;
  /** The pairing without any answers. */
  readonly guess: ModelPairing;

  constructor(
    metamodel: Metamodel,
    before: Model,
    after: Model,
    private readonly options: ModelPairingOptions,
  ) {
    const { values = new Values(), identifier, between } = options;
    const treeOf = (model: Model): ModelTree => new ModelTree(model, metamodel, values, identifier);
    [this.old, this.now] = [treeOf(before), treeOf(after)];
    this.guess = this.pair(new Map());
    const steps = between && !this.guess.isPlain() ? between() : [];
    if (steps.length === 0) return;
    this.lineage = lineageOf([this.old, ...steps.map(treeOf), this.now], { ...options, known: [] });
    this.guess = this.pair(new Map());
  }

  pair(answers: Answers): ModelPairing {
    const { old, now, lineage } = this;
    const known: (readonly [number, number, Evidence])[] = [];
    const deleted = new Set<number>();
    for (const [id, answer] of [...answers, ...(this.options.known ?? [])]) {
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

  isSure(id: string): boolean {
    return this.doubts.isSure(this.old.find(id)!);
  }

  /** Whether each later element has a declared id, or has kept its name and its values, so that no history says more. */
  isPlain(): boolean {
    const { old, now } = this;
    const { pairs } = this.comparison;
    return now.open.every((node) => {
      if (now.declaredId(node) !== undefined || pairs.now.isProxy(node)) return true;
      const origin = pairs.now.partner(node);
      if (origin === undefined || pairs.old.partner(old.container(origin)) !== now.container(node))
        return false;
      const [before, after] = [old.node(origin).attrs, now.node(node).attrs];
      return (
        this.doubts.isSure(origin) && Object.keys(before).every((it) => sameValue(before[it], after[it]))
      );
    });
  }

  /**
   * A text that is equal for later elements that are the same candidate for an earlier one: with the same container,
   * and with the same new name or else with the same values, links and contents.
   */
  describe(candidate: string, id: string): string {
    const { now, origins } = this;
    const idOf = (node: number): string => origins.get(now.node(node).id) ?? now.node(node).id;
    const node = now.find(candidate)!;
    const parts: unknown[] = [idOf(now.container(node)), now.type(node).name];
    if (!this.areNamesakes(id, candidate))
      return JSON.stringify([parts, this.comparison.pairs.now.nameText(node)]);
    const nodes = new Set([node]);
    for (const inner of nodes) {
      parts.push(Object.entries(now.node(inner).attrs).sort());
      for (const visit of ['visitTargets', 'visitReferrers'] as const)
        now[visit](inner, ({ name }, other) => parts.push(name, idOf(other)));
      for (const content of now.contents(inner)) nodes.add(content);
    }
    return JSON.stringify(parts);
  }

  /** The earlier elements without a sure partner, containers before their contents. */
  unsure(): string[] {
    const { old, doubts } = this;
    const depth = (node: number): number => {
      let count = 0;
      for (let outer = node; outer !== TOP && count < old.end; outer = old.container(outer)) count++;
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
