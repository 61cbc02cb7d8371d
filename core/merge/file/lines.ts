import type { Party } from '../three-way/party';
import type { LineOptions, Texts } from './diff3';

/** Merges three texts by line. The host supplies it, because it runs `git merge-file`. */
export type LineMerger = (texts: Texts, options: LineOptions) => Promise<string>;

/** Git's merge of three texts by line. Where they conflict, one side's lines are taken. If only the order differs, ours stays. */
export function mergeLines(mergeTexts: LineMerger, texts: Texts, favoured: Party): Promise<string> {
  const [ours, theirs] = [texts.ours, texts.theirs].map((text) => text.split('\n').sort().join('\n'));
  if (texts.theirs === texts.base || ours === theirs) return Promise.resolve(texts.ours);
  return mergeTexts(texts, { prefer: favoured });
}

/** The two texts that a text with conflict markers holds, if it has any. */
export function withoutMarkers(text: string): Omit<Texts, 'base'> | undefined {
  const conflict = /^<{7,}(?: .*)?\r?\n([^]*?)^={7,}\r?\n([^]*?)^>{7,}(?: .*)?(?:\r?\n|$)/gm;
  const [ours, theirs] = ['$1', '$2'].map((part) => text.replace(conflict, part));
  return ours === text ? undefined : { ours, theirs };
}
