import type { Progress } from '../core/task';

const WORD_JOINER = '\u2060';

/**
 * Keeps a user's text from acting as markup in notifications, quick picks and the status bar, which turn
 * `[label](command:…)` into a link and `$(name)` into an icon. An invisible character breaks up both.
 */
export function plain(text: string): string {
  return text.replace(/([$\]])\(/g, `$1${WORD_JOINER}(`);
}

/** Abbreviates a commit's hash, and leaves other names of versions as they are. */
export function shortName(version: string): string {
  return /^[0-9a-f]{40,64}$/.test(version) ? version.slice(0, 7) : version;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export function describeProgress({ phase, done, total }: Progress): string {
  if (done === undefined) return phase;
  return `${phase} (${done.toLocaleString('en')}${total ? ` of ${total.toLocaleString('en')}` : ''})`;
}
