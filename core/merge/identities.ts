import type { ModelPairing, Revision } from '../identity/models';
import { questionsOf } from '../identity/questions';
import { isParty, otherParty, PARTIES, type Choice, type Party } from '../analysis/findings';
import { hasLinks, stakeOf, type Stake } from './stakes';

export type Pairings = Readonly<Record<Party, ModelPairing>>;

/**
 * An identity conflict: it is unclear what one side has done to an element of the base (renamed, moved or deleted
 * it), and the other side has changed or used that element.
 */
export interface IdentityDecision {
  /** That of the conflict. */
  readonly id: string;
  /** The side that is in doubt. */
  readonly party: Party;
  /** The element's id in the base, and the ids of its candidates on that side. */
  readonly element: string;
  readonly candidates: readonly string[];
  /** What the other side has done, and to which element: this one or one in it. */
  readonly stake: Stake & { readonly element: string };
  /** The pick, or else the side that is shown. */
  readonly choice: Choice;
  readonly chosen: boolean;
}

/** The answer that an element has become a candidate. */
export function sameAs(candidate: string): Choice {
  return `same ${candidate}`;
}

/** Pairs both sides with the base, and goes by the picks wherever a pair is in doubt while something is at stake. */
export class MergeIdentities {
  readonly decisions: IdentityDecision[] = [];
  /** For each element whose identity conflict was settled for a side: that side, which wins its other conflicts too. */
  readonly followers = new Map<string, Party>();
  readonly answers = { ours: new Map<string, string | null>(), theirs: new Map<string, string | null>() };
  readonly pairings: Record<Party, ModelPairing>;

  constructor(
    revisions: Readonly<Record<Party, Revision>>,
    private readonly choose?: (id: string) => Choice | undefined,
  ) {
    this.pairings = { ours: revisions.ours.guess, theirs: revisions.theirs.guess };
    // An answer can bring up further questions, about the contents or the other candidates.
    for (let party; (party = PARTIES.find((it) => this.answerAll(it)));) {
      for (const it of PARTIES) {
        if (it === party || this.answers[it].size > 0)
          this.pairings[it] = revisions[it].pair(this.answers[it]);
      }
    }
  }

  /** Answers the questions that a side has at the moment. Returns whether it had any. */
  private answerAll(party: Party): boolean {
    const [own, other] = [this.pairings[party], this.pairings[otherParty(party)]];
    const answers = this.answers[party];
    const stakes = new Map<string, Stake>();
    const isAtStake = (id: string): boolean => {
      const stake = answers.has(id) || this.followers.has(id) ? undefined : stakeOf(other, id);
      if (!stake || (stake.kind === 'lost' && this.agree(id))) return false;
      if (stake.kind === 'trimmed' && !own.candidates(id).some((it) => hasLinks(own.now, it))) return false;
      stakes.set(id, stake);
      return true;
    };
    const questions = questionsOf(own, { isAtStake }).filter(({ id }) => !answers.has(id));
    const taken = new Set(answers.values());
    for (const { id: element, candidates: all, dependents } of questions) {
      const candidates = all.filter((it) => !taken.has(it));
      if (candidates.length === 0) continue;
      const id = `identity.${party} ${element}`;
      const stake = { ...stakes.get(dependents[0])!, element: dependents[0] };
      const picked = validChoice(this.choose?.(id), candidates);
      const choice = picked ?? (stake.kind === 'lost' ? party : otherParty(party));
      const decision = { id, party, element, candidates, stake, choice, chosen: picked !== undefined };
      this.decisions.push(decision);
      if (isParty(choice)) this.pick(decision, choice);
      else answers.set(element, candidates.find((it) => sameAs(it) === choice) ?? null);
      taken.add(answers.get(element)!);
    }
    return questions.some(({ id }) => answers.has(id));
  }

  /**
   * Settles an identity conflict for one side. An element that the other side has edited then counts as deleted and
   * not as renamed, so that the edit cannot land on a wrong element.
   */
  private pick({ party, element, candidates, stake }: IdentityDecision, winner: Party): void {
    const { answers, pairings } = this;
    const rival = otherParty(party);
    const isSame = stake.kind === 'lost' || (stake.kind === 'trimmed' && winner === rival);
    answers[party].set(element, isSame ? candidates[0] : null);
    const [alternative] = isSame ? pairings[rival].candidates(element) : [];
    if (alternative !== undefined && !answers[rival].has(element)) answers[rival].set(element, alternative);
    const { old } = pairings[party];
    const nodes = new Set([old.find(element)!]);
    for (const node of nodes) {
      this.followers.set(old.node(node).id, winner);
      for (const content of old.contents(node)) {
        const { id } = old.node(content);
        if (pairings[party].isSure(id)) continue;
        nodes.add(content);
        if (!isSame) answers[party].set(id, null);
      }
    }
  }

  /** Whether both sides have changed an element in the same way, so that its identity does not matter. */
  private agree(id: string): boolean {
    const [ours, theirs] = PARTIES.map((party) => {
      const pairing = this.pairings[party];
      const describe = (candidate: string): string => pairing.describe(candidate, id);
      const guess = pairing.successor(id);
      return JSON.stringify([guess && describe(guess), pairing.candidates(id).map(describe).sort()]);
    });
    return ours === theirs;
  }
}

/** In a preview of several files, the id of a candidate starts with that of its file. */
function validChoice(choice: Choice | undefined, candidates: readonly string[]): Choice | undefined {
  if (choice === undefined || isParty(choice) || choice === 'deleted') return choice;
  const candidate =
    candidates.find((it) => choice === sameAs(it)) ?? candidates.find((it) => choice.endsWith(`#${it}`));
  return candidate === undefined ? undefined : sameAs(candidate);
}
