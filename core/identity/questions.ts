import { mix } from '../columns';
import type { ModelPairing } from './models';
import { TOP } from './tree';

/** An element of the earlier model of which only the user can say what has become of it. */
export interface Question {
  readonly id: string;
  /** The later elements that it may be, the likeliest first. It may also be deleted. */
  readonly candidates: readonly string[];
  /** The elements at stake that the answer decides on: it, or some of its contents. */
  readonly dependents: readonly string[];
}

export interface Stakes {
  /** Whether anyone's work depends on what has become of an element. */
  isAtStake(id: string): boolean;
  /** Further later elements that the caller cannot rule out for it. */
  further?(id: string): readonly string[];
}

/**
 * The elements that are in doubt while something is at stake. Where the answer for a container would settle its
 * contents too, only the container is asked about.
 */
export function questionsOf(pairing: ModelPairing, stakes: Stakes): Question[] {
  const { old, now } = pairing;
  const unsure = new Set(pairing.unsure());
  const questions = new Map<string, Question & { dependents: string[] }>();
  const containerOf = (tree: ModelPairing['old'], id: string): string | undefined => {
    const container = tree.container(tree.find(id)!);
    return container === TOP ? undefined : tree.node(container).id;
  };
  for (const dependent of unsure) {
    if (!stakes.isAtStake(dependent)) continue;
    let [id, candidates] = [dependent, pairing.candidates(dependent, stakes.further?.(dependent))];
    if (candidates.length === 0) continue;
    for (const seen = new Set<string>(); !seen.has(id);) {
      seen.add(id);
      const [container, home] = [containerOf(old, id), containerOf(now, candidates[0])];
      if (container === undefined || home === undefined || !unsure.has(container)) break;
      const outer = questions.get(container)?.candidates ?? pairing.candidates(container);
      const follows = pairing.successor(container) !== undefined || pairing.areNamesakes(id, candidates[0]);
      if (follows && outer.includes(home)) [id, candidates] = [container, [...outer]];
    }
    if (!questions.has(id)) questions.set(id, { id, candidates, dependents: [] });
    questions.get(id)!.dependents.push(dependent);
  }
  return [...questions.values()];
}

/** A short word for one answer to one question, which stays the same as long as its parts do. */
export function answerKey(...parts: readonly string[]): string {
  let hash = 0x811c9dc5;
  for (const character of parts.join('\0')) hash = Math.imul(hash ^ character.codePointAt(0)!, 0x01000193);
  return (mix(hash) >>> 0).toString(36).padStart(7, '0');
}
