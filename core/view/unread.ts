import { uncomparedFiles } from '../analysis/gaps';
import type { History } from '../analysis/history';
import { mergeGaps } from '../merge/check/gaps';
import type { Version } from '../versions/graph';

/** The files that are not read in full and bear on the changes of a version, or on the merge that it previews. */
export function unreadNames(history: History, version: Version, base: Version | undefined): string[] {
  const gaps =
    history.info(version).kind === 'preview'
      ? mergeGaps(history, history.transformation.space.graph.parents(version)).gaps
      : uncomparedFiles(history, base, version);
  return [...new Set(gaps.flatMap(({ place }) => place?.file ?? []))];
}
