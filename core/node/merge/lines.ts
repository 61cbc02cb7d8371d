import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Party } from '../../analysis/findings';
import type { Labels } from '../../analysis/merge/describe';
import { Git } from '../git/program';

export type Texts = Readonly<Record<Party | 'base', string>>;

/** Git's merge of three texts by line. Where they clash, one side's lines are taken. Mere order stays ours. */
export function mergeLines(texts: Texts, favoured: Party): Promise<string> {
  const [ours, theirs] = [texts.ours, texts.theirs].map((text) => text.split('\n').sort().join('\n'));
  if (texts.theirs === texts.base || ours === theirs) return Promise.resolve(texts.ours);
  return mergeFile(texts, [`--${favoured}`]);
}

/** One text that holds two, with conflict markers around the lines where they differ. */
export function withMarkers(texts: Omit<Texts, 'base'>, labels: Labels, size = 7): Promise<string> {
  const names = [labels.ours, 'base', labels.theirs].flatMap((label) => ['-L', label]);
  return mergeFile({ ...texts, base: '' }, [`--marker-size=${size}`, ...names]);
}

/** The two texts that `withMarkers` has put into one, if it has. */
export function withoutMarkers(text: string): Omit<Texts, 'base'> | undefined {
  const conflict = /^<{7,}(?: .*)?\r?\n([^]*?)^={7,}\r?\n([^]*?)^>{7,}(?: .*)?(?:\r?\n|$)/gm;
  const [ours, theirs] = ['$1', '$2'].map((part) => text.replace(conflict, part));
  return ours === text ? undefined : { ours, theirs };
}

async function mergeFile(texts: Texts, options: readonly string[]): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), 'mvtgg-merge-'));
  try {
    const names = ['ours', 'base', 'theirs'] as const;
    await Promise.all(names.map((name) => writeFile(join(folder, name), texts[name])));
    const git = new Git(folder);
    const args = ['merge-file', '--stdout', '--quiet', ...options, ...names];
    const { status, output, errors } = await git.attempt(['-c', 'merge.conflictStyle=merge', ...args]);
    // The status counts the conflicts, up to 127.
    if (status === null || status > 127) throw git.failure(args, errors);
    return output.toString();
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
