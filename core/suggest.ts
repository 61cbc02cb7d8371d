import { distance } from 'fastest-levenshtein';

const MOST_LISTED = 8;

/** The known name that a mistyped one most likely means, if any is close. */
export function nearest(name: string, known: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Math.max(2, Math.ceil(name.length / 3)) + 1;
  for (const candidate of known) {
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < least && edits < name.length) [best, least] = [candidate, edits];
  }
  return best;
}

/** A hint for an unknown name: the nearest known one, or else a short list of them. */
export function suggest(name: string, known: Iterable<string>): string | undefined {
  const names = [...known];
  const best = nearest(name, names);
  if (best !== undefined) return `Did you mean '${best}'?`;
  if (names.length === 0) return undefined;
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '';
  return `Choose from ${names.slice(0, MOST_LISTED).join(', ')}${more}.`;
}
