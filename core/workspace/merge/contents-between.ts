import type { Party } from '../../analysis/findings';
import { sampled } from '../../identity/lineage';
import { Git } from '../../node/git/program';
import { objectId } from '../../node/git/repository';
import type { ContentsBetween, Stages } from '../../merge/file/file-merge';

/** How many of the commits that changed a file are searched for the base's content. */
const MAX_COMMITS = 500;
/** About the size of one element in a file. */
const BYTES_PER_ELEMENT = 80;

/**
 * Reads the contents that each side's file has been through since the base, from the commits that changed it.
 * There are none unless first parents lead from a commit with the side's content to one with the base's.
 * @param tips Names the commit of each side, as far as it is known.
 */
export function contentsBetween(
  directory: string,
  path: string,
  stages: Stages,
  tips: Partial<Record<Party, string>>,
): ContentsBetween {
  const git = new Git(directory);
  const blobOf = (id: string): Uint8Array | undefined => git.attemptNow(['cat-file', 'blob', id]);
  return (party) => {
    const tip = tips[party];
    const blobs = tip === undefined ? [] : blobsOf(git, tip, path);
    const [own, base] = [stages[party], stages.base].map((bytes) =>
      blobs.findIndex((id) => isIdOf(id, bytes)),
    );
    if (own !== 0 || base < 0) return [];
    const ids = sampled(blobs.slice(1, base).reverse(), stages.base.length / BYTES_PER_ELEMENT);
    return ids.flatMap((id) => blobOf(id) ?? []);
  };
}

/** The ids of the contents that a file has had up to a commit, the latest first. */
export function blobsOf(git: Git, commit: string, path: string): string[] {
  const log = git.attemptNow([
    ...['log', '--first-parent', '--diff-merges=first-parent', '--root', `--max-count=${MAX_COMMITS}`],
    ...[
      '--raw',
      '--no-abbrev',
      '--no-renames',
      '--no-color',
      '--no-show-signature',
      '--no-follow',
      '--format=',
    ],
    ...['--end-of-options', commit, '--', path],
  ]);
  return [...(log?.toString() ?? '').matchAll(/^:\d+ 100\d+ \w+ (\w+) /gm)].map(([, id]) => id);
}

/** A work tree may have other line ends than the repository. */
function isIdOf(id: string, bytes: Uint8Array): boolean {
  const unix = Buffer.from(Buffer.from(bytes).toString('latin1').replaceAll('\r\n', '\n'), 'latin1');
  return [bytes, unix].some((it) => objectId(id.length === 40 ? 'sha1' : 'sha256', 'blob', it) === id);
}
