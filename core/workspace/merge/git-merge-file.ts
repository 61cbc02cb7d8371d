import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../errors';
import { Git } from '../../node/git/program';
import { diff3, type LineOptions, type Texts } from '../../merge/file/diff3';

type Contents = Readonly<Record<keyof Texts, Uint8Array>>;

export interface LineMerge {
  readonly bytes: Buffer;
  readonly conflicts: number;
}

const STAGES = ['ours', 'base', 'theirs'] as const;
/** Git takes a file for binary if it has a zero among this many of its first bytes. */
const SNIFFED_BYTES = 8000;

/**
 * Git's merge by line of three contents in any encoding. It needs Git only to follow Git's settings.
 * @param settings Arguments that overrule them, such as `-c merge.conflictStyle=merge`.
 */
export async function mergeBytes(
  contents: Contents,
  options: LineOptions,
  settings: readonly string[] = [],
): Promise<LineMerge> {
  if (STAGES.some((stage) => contents[stage].subarray(0, SNIFFED_BYTES).includes(0))) {
    throw new InputError('Git takes the file for binary, so it cannot be merged by line.');
  }
  const merged = await mergeWithGit(contents, options, settings).catch(() => undefined);
  if (merged) return merged;
  // In Latin-1 each byte is one character.
  const raw = (bytes: Uint8Array | string): string => Buffer.from(bytes).toString('latin1');
  const texts = { base: raw(contents.base), ours: raw(contents.ours), theirs: raw(contents.theirs) };
  const labels = options.labels && { ours: raw(options.labels.ours), theirs: raw(options.labels.theirs) };
  const { text, conflicts } = diff3(texts, { ...options, labels });
  return { bytes: Buffer.from(text, 'latin1'), conflicts };
}

/** Git's merge by line of three texts, with conflicts in its plain style. */
export async function mergeTexts(texts: Texts, options: LineOptions): Promise<string> {
  const [ours, base, theirs] = STAGES.map((stage) => Buffer.from(texts[stage]));
  const { bytes } = await mergeBytes({ ours, base, theirs }, options, ['-c', 'merge.conflictStyle=merge']);
  return bytes.toString();
}

async function mergeWithGit(
  contents: Contents,
  { labels = { ours: 'ours', theirs: 'theirs' }, markerSize = 7, prefer }: LineOptions,
  settings: readonly string[],
): Promise<LineMerge | undefined> {
  const folder = await mkdtemp(join(tmpdir(), 'mvtgg-merge-'));
  try {
    await Promise.all(STAGES.map((stage) => writeFile(join(folder, stage), contents[stage])));
    const { status, output } = await new Git('.').attempt([
      ...settings,
      ...['merge-file', '--stdout', '--quiet', `--marker-size=${markerSize}`],
      ...(prefer ? [`--${prefer}`] : []),
      ...[labels.ours, 'base', labels.theirs].flatMap((label) => ['-L', label]),
      ...STAGES.map((stage) => join(folder, stage)),
    ]);
    // The status counts the conflicts, up to 127.
    return status === null || status > 127 ? undefined : { bytes: output, conflicts: status };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
