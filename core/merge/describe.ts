import type { EdgeId } from '../model/edges';
import { compareIds } from '../model/model';
import type { MultiVersionModel } from '../model/multi-version';
import type { NodeId } from '../model/nodes';
import type { Version } from '../versions/graph';
import type { Value } from '../versions/values';
import { describeCycle } from '../analysis/check/cycles';
import { otherParty, PARTIES, type Conflict, type Party } from '../analysis/findings';
import { otherEnd } from '../model/navigation';
import { namingsOf, type Naming } from '../notation/naming';
import { contrasted, listed } from '../analysis/wording';
import type { GraphConflict, Deletion } from './three-way/conflicts';
import { SingleValuedSlots, type SingleValuedSlot } from './three-way/single-valued-slots';
import { VersionState, type Merge } from './three-way/state';

/** What the two sides are called in messages. */
export type Labels = Readonly<Record<Party, string>>;

export type ConflictWords = Pick<Conflict, 'kind' | 'message' | 'elements' | 'ours' | 'theirs' | 'base'>;

type Words = Omit<ConflictWords, 'elements'> & { readonly nodes?: readonly NodeId[] };

/** Puts the conflicts of one model into words. */
export class ConflictWriter {
  private readonly naming: (version: Version) => Naming;
  private readonly slots: SingleValuedSlots;

  constructor(private readonly model: MultiVersionModel) {
    this.naming = namingsOf(model);
    this.slots = new SingleValuedSlots(model);
  }

  describe(conflict: GraphConflict, merge: Merge, labels: Labels): ConflictWords {
    const { nodes = [conflict.node], ...words } = this.words(conflict, merge, labels);
    return { ...words, elements: [...new Set(nodes.map((node) => this.model.nodes.id(node)))] };
  }

  private words(conflict: GraphConflict, merge: Merge, labels: Labels): Words {
    const { model } = this;
    const [ours, theirs] = PARTIES.map((party) => this.naming(merge[party].version));
    switch (conflict.over) {
      case 'deletion':
        return this.deletion(conflict, merge, labels);
      case 'slot':
        return this.slot(conflict, merge, labels);
      case 'attribute': {
        const { node, attribute } = conflict;
        const [ownValue, otherValue] = both((party) => this.valueIn(merge[party].version, conflict));
        const [a, b] = contrasted(ownValue, otherValue);
        const base = this.baseHolding(node, merge);
        return {
          kind: 'two-values',
          message: `'${attribute.name}' of ${ours.fullName(node)} is ${a} in ${labels.ours} and ${b} in ${labels.theirs}`,
          ours: `${attribute.name} = ${a}`,
          theirs: `${attribute.name} = ${b}`,
          base: base && `${attribute.name} = ${contrasted(this.valueIn(base, conflict), ownValue)[0]}`,
        };
      }
      case 'type': {
        const [a, b] = [conflict.node, conflict.namesake].map((node) => model.typeOf(node).name);
        const message = `${ours.fullName(conflict.node)} has the type ${a} in ${labels.ours} and ${b} in ${labels.theirs}`;
        return { kind: 'two-values', message, ours: `As ${a}`, theirs: `As ${b}` };
      }
      case 'cycle': {
        const names = conflict.nodes.map((it) =>
          (model.hasNode(it, merge.ours.version) ? ours : theirs).name(it),
        );
        return {
          kind: 'containment-cycle',
          message: `With the moves of both ${labels.ours} and ${labels.theirs}, ${describeCycle(names)}`,
          nodes: conflict.nodes,
          ours: `Nest as in ${labels.ours}`,
          theirs: `Nest as in ${labels.theirs}`,
        };
      }
      case 'order':
        return {
          kind: 'two-orders',
          message: `${labels.ours} and ${labels.theirs} put '${conflict.reference.name}' of ${ours.fullName(conflict.node)} in different orders`,
          ours: `Order of ${labels.ours}`,
          theirs: `Order of ${labels.theirs}`,
        };
    }
  }

  /** The common ancestor, if there is just one and it has a node. */
  private baseHolding(node: NodeId, { base }: Merge): Version | undefined {
    return base instanceof VersionState && this.model.hasNode(node, base.version) ? base.version : undefined;
  }

  private valueIn(version: Version, { node, attribute }: Deletion['changes'][number]): Value | undefined {
    return this.model.value(node, attribute, version) ?? attribute.default;
  }

  private deletion(
    { node, keeper, successor: heir, uses, changes }: Deletion,
    merge: Merge,
    labels: Labels,
  ): Words {
    const { model } = this;
    const { version } = merge[keeper];
    const deleter = otherParty(keeper);
    const naming = this.naming(version);
    const name = naming.fullName(naming.named(node));
    const it = (other: NodeId): string => (other === node ? 'it' : naming.fullName(naming.named(other)));
    const use = ({ edge, end }: Deletion['uses'][number]): string => {
      const { containment, name: feature } = model.referenceOf(edge);
      const other = otherEnd(model, edge, end);
      const outward = model.edges.source[edge] === end;
      if (containment && outward) return `adds ${naming.notation.name(other)} to ${it(end)}`;
      if (containment) return `moves ${it(end)} to ${it(other)}`;
      return outward ? `links ${it(end)} to ${it(other)} by '${feature}'` : `uses ${it(end)} in ${it(other)}`;
    };
    const change = (changed: Deletion['changes'][number]): string => {
      const [value] = contrasted(this.valueIn(version, changed), undefined);
      const owner = changed.node === node ? 'its ' : '';
      return `sets ${owner}'${changed.attribute.name}'${owner ? '' : ` of ${it(changed.node)}`} to ${value}`;
    };
    const deeds = [...new Set([...uses.map(use).sort(compareIds), ...changes.map(change).sort(compareIds)])];
    const successor = model.find(model.nodes.id(node), merge[deleter].version);
    const subject = `${model.typeOf(node).name} ${naming.fullName(node)}`;
    const deed = successor
      ? `changes the type of ${subject} to ${model.typeOf(successor).name}`
      : heir
        ? `${heir.isGuess ? 'deletes or ' : ''}${heir.moved ? 'moves' : 'renames'} ${subject} to ${this.naming(merge[deleter].version).fullName(heir.node)}`
        : `deletes ${subject}`;
    const [keep, drop] = successor
      ? [node, successor].map((row) => `As ${model.typeOf(row).name}`)
      : [`Keep ${name}`, `Delete ${name}`];
    const others = [
      ...uses.flatMap(({ edge, end }) => [end, otherEnd(model, edge, end)]),
      ...changes.map((c) => c.node),
    ];
    return {
      kind: uses.length > 0 ? 'use-against-delete' : 'change-against-delete',
      message: `${labels[deleter]} ${deed}, while ${labels[keeper]} ${listed(deeds)}`,
      nodes: [node, ...others.sort((a, b) => compareIds(model.nodes.id(a), model.nodes.id(b)))],
      ours: keeper === 'ours' ? keep : drop,
      theirs: keeper === 'ours' ? drop : keep,
    };
  }

  private slot(slot: SingleValuedSlot, merge: Merge, labels: Labels): Words {
    const { model } = this;
    const { node, reference } = slot;
    const held = (version: Version): EdgeId | undefined =>
      this.slots.edges(slot).find((edge) => model.hasEdge(edge, version));
    const valueIn = (version: Version): string => {
      const edge = held(version);
      if (edge === undefined) return reference ? 'unset' : 'the top level';
      const name = this.naming(version).fullName(otherEnd(model, edge, node));
      return reference ? name : `'${model.referenceOf(edge).name}' of ${name}`;
    };
    const [a, b] = both((party) => valueIn(merge[party].version));
    const ancestor = this.baseHolding(node, merge);
    const edges = both((party) => held(merge[party].version));
    const nodes = [node, ...edges.flatMap((edge) => (edge ? otherEnd(model, edge, node) : []))];
    const naming = this.naming(merge.ours.version);
    if (!reference) {
      const message = `${labels.ours} puts ${model.typeOf(node).name} ${naming.name(node)} in ${a}, and ${labels.theirs} in ${b}`;
      const base = ancestor && `In ${valueIn(ancestor)}`;
      return { kind: 'two-containers', message, nodes, ours: `In ${a}`, theirs: `In ${b}`, base };
    }
    const message = `'${reference.name}' of ${naming.fullName(node)} is ${a} in ${labels.ours} and ${b} in ${labels.theirs}`;
    return {
      kind: 'two-values',
      message,
      nodes,
      ours: `${reference.name} = ${a}`,
      theirs: `${reference.name} = ${b}`,
      base: ancestor && `${reference.name} = ${valueIn(ancestor)}`,
    };
  }
}

function both<Result>(compute: (party: Party) => Result): [Result, Result] {
  return [compute('ours'), compute('theirs')];
}
