import { bySide, otherSide, SIDES, type Side } from '../../grammar/grammar';
import type { ModelPairing } from '../../identity/models';
import { answerKey, questionsOf } from '../../identity/questions';
import { append } from '../../lists';
import type { SyncRun } from '../run';
import type { Node } from '../triple/elements';
import type { Note } from './changes';
import { conflictOf, type Answer, type Conflict } from './conflict-types';
import type { Unmapped } from './unmapped';
import { editsOf, joinPhrases, label } from './wording';

/** A conflict over what has become of an element of the last synchronization. */
export interface IdentityQuestion {
  readonly conflict: Conflict;
  readonly side: Side;
  /** The element's id in the state. */
  readonly id: string;
  /** The id of the element that it is taken to be, or `null` if it is taken to be deleted. */
  readonly guess: string | null;
  /** The index of the previous application that covered it. */
  readonly application?: number;
}

/**
 * Finds where a run has acted on a guess at which element is which, and something depends on it: an unmapped value
 * of the counterpart, or an edit of the other side.
 */
export class IdentityCheck {
  private readonly byOldId = new Map<string, Node>();
  private readonly byNewId = new Map<string, Node>();
  /** The new nodes of this side, by the container that their new counterparts are in. */
  private additions: Map<Node | undefined, string[]> | undefined;
  private addedByName: Map<unknown, Node[]> | undefined;

  constructor(
    private readonly run: SyncRun,
    private readonly side: Side,
    private readonly pairing: ModelPairing,
    private readonly unmapped: Unmapped,
  ) {
    for (const node of run.sides[side].nodes) {
      if (node.base) this.byOldId.set(node.base.id, node);
      if (node.given) this.byNewId.set(node.given.id, node);
    }
  }

  questions(): IdentityQuestion[] {
    const atStake = (id: string): string[] => this.atStake(this.byOldId.get(id));
    const questions = questionsOf(this.pairing, {
      isAtStake: (id) => atStake(id).length > 0,
      further: (id) => this.besideCounterparts(this.byOldId.get(id)!),
    });
    return questions.map(({ id, candidates, dependents }) =>
      this.question(this.byOldId.get(id)!, candidates, dependents.flatMap(atStake)),
    );
  }

  /**
   * Lists the elements that were taken for renamed without proof, as far as anything depends on it.
   * @param guessed The elements for which a preferred side has accepted the guess.
   */
  presumptions(guessed: ReadonlySet<string>): Note[] {
    return [...this.byOldId].flatMap(([id, node]) => {
      const isInPlace = this.pairing.evidence(id) === 'in-place';
      if (!node.given || !(isInPlace || guessed.has(id)) || !this.hasStakesWithin(node)) return [];
      const [old, now] = [label(node), label(node, node.given)];
      const isUnedited =
        node.editedAttributes().length === 0 && node.edges().every((it) => it.given === it.inBase);
      if (old === now && isInPlace && isUnedited) return [];
      const message = `Took ${now} for ${old === now ? 'the same as before' : `the former ${old}`}, ${isInPlace ? 'since it is in its place' : 'as the likeliest'}`;
      return { side: this.side, element: node.id, message };
    });
  }

  private question(node: Node, candidates: readonly string[], atStake: readonly string[]): IdentityQuestion {
    const { side, run } = this;
    const { id } = node.base!;
    const subject = label(node);
    const answer = (element: string | undefined, meaning: string): Answer => ({
      key: answerKey(side, id, subject, element ?? '', meaning),
      meaning,
      side,
      element,
    });
    const names = candidates.map((it) => placedLabel(this.byNewId.get(it)!));
    const own = { element: candidates[0], change: `has deleted it, or it is now ${names.join(' or ')}` };
    const element = this.counterparts(node).find(({ given }) => given)?.given!.id;
    const parts = bySide((it) => (it === side ? own : { element, change: joinPhrases(atStake) }));
    const choices = SIDES.filter((it) => it === side || run.rules.runs[it]);
    const answers = [
      ...candidates.map((it, i) => answer(it, `It is now ${names[i]}`)),
      answer(undefined, 'It is deleted'),
    ];
    return {
      conflict: conflictOf({ kind: 'identity', subject, ...parts, choices, answers }, `${side} ${id}`),
      side,
      id,
      guess: node.given?.id ?? null,
      application: node.previous?.index,
    };
  }

  /** In words, the edits and unmapped values of a node's counterparts, which a wrong guess would lose or misplace. */
  private atStake(node: Node | undefined): string[] {
    if (!node) return [];
    const stakes = this.counterparts(node).flatMap((counterpart) => {
      if (!counterpart.given) return [`deletes ${label(counterpart)}`];
      const parts = new Set([counterpart]);
      for (const part of parts)
        for (const { given, target } of part.contents()) if (given && !target.previous) parts.add(target);
      return [...parts].flatMap((part) => [
        ...editsOf(part),
        ...(part === counterpart ? [] : [`has ${label(part, part.given)} in ${label(counterpart)}`]),
        ...this.unmapped.of(part).map(({ phrase }) => `has ${phrase} for ${label(part)}`),
      ]);
    });
    return [...stakes, ...this.addedNamesakes(node).map((it) => `adds ${label(it, it.given)}`)];
  }

  /**
   * The nodes of the other side that have a node's present name, and are new, moved or renamed. If the
   * node is in truth new too, one of them may be its counterpart, and taking it for an old one would double it.
   */
  private addedNamesakes(node: Node): Node[] {
    if (!this.addedByName) {
      this.addedByName = new Map();
      for (const other of this.run.sides[otherSide(this.side)].nodes) {
        const name = other.given?.attrs.name;
        if (name === undefined) continue;
        if (name !== other.base?.attrs.name || other.containments().some(({ added }) => added))
          append(this.addedByName, name, other);
      }
    }
    const namesakes = this.addedByName.get(node.given?.attrs.name) ?? [];
    return namesakes.filter(({ previous }) => !previous || previous !== node.previous);
  }

  /** Whether anything is at stake for a node or for its old contents, which are paired only because it is. */
  private hasStakesWithin(node: Node): boolean {
    const nodes = new Set([node]);
    for (const inner of nodes) {
      if (this.atStake(inner).length > 0) return true;
      for (const { inBase, target } of inner.contents()) if (inBase) nodes.add(target);
    }
    return false;
  }

  private counterparts({ previous, side }: Node): Node[] {
    return previous?.nodes.filter((it) => it.side !== side && it.previous === previous) ?? [];
  }

  /** For a deleted node: the new nodes whose counterparts this run creates in the container of its own. */
  private besideCounterparts(node: Node): string[] {
    if (node.given) return [];
    if (!this.additions) {
      this.additions = new Map();
      for (const { rule, nodes } of this.run.applications) {
        const made = nodes.filter((it, slot) => rule.shape.nodes[slot]?.created && !it.base);
        const [own, others] = [this.side, otherSide(this.side)].map((side) =>
          made.filter((it) => it.side === side),
        );
        for (const other of others.filter(({ given }) => !given)) {
          for (const { given } of own) if (given) append(this.additions, containerOf(other), given.id);
        }
      }
    }
    const deleted = this.counterparts(node).filter(({ given, alive }) => given && !alive);
    return deleted.flatMap((it) => this.additions!.get(containerOf(it)) ?? []);
  }
}

function containerOf(node: Node): Node | undefined {
  return node.containments().find(({ alive, given }) => alive || given)?.source;
}

/** A node as the user has it now, with its container if that has a name. */
function placedLabel(node: Node): string {
  const container = node.containments().find(({ given }) => given)?.source;
  const [own, outer] = [label(node, node.given), container && label(container, container.given)];
  return outer?.includes("'") && !own.includes(' in ') ? `${own} in ${outer}` : own;
}
