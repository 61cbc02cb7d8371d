import type { Progress } from '../core/task';

export { counted, shortName } from '../core/text';

const WORD_JOINER = '\u2060';

/**
 * Keeps a user's text from acting as markup in notifications, quick picks and the status bar, which turn
 * `[label](command:…)` into a link and `$(name)` into an icon. An invisible character breaks up both.
 */
export function plain(text: string): string {
  return text.replace(/([$\]])\(/g, `$1${WORD_JOINER}(`);
}

export function describeProgress({ phase, done, total }: Progress): string {
  if (done === undefined) return phase;
  return `${phase} (${done.toLocaleString('en')}${total ? ` of ${total.toLocaleString('en')}` : ''})`;
}
