import { bySide, type Grammar } from '../../grammar/grammar';
import { ModelMerge } from '../../merge/model-merge';
import type { SyncState } from '../../sync';
import type { Ancestry, Models } from './ancestry';
import { SingleFile, type SideFiles } from './side-files';

/** How many other versions are tried at most, and how many elements these may have in all. */
const MAX_VERSIONS = 12;
const MAX_ELEMENTS = 200_000;

/**
 * Puts the changes since a version back onto other versions, the latest first. A rebase, a cherry-pick, a revert and
 * a stash carry changes away from the version that they were made on, and leave no parent to say which that was.
 * On that version the changes of the two sides fit each other again.
 * @param stateOf Works out the correspondences of two models, as far as they fit.
 */
export async function* originalsOf(
  ancestry: Ancestry,
  { grammar, sides }: { grammar: Grammar; sides: SideFiles },
  { last, present }: { last: Models; present: Models },
  stateOf: (models: Models) => SyncState | undefined,
): AsyncGenerator<SyncState> {
  const size = present.source.nodes.length + present.target.nodes.length;
  let remaining = Math.min(MAX_VERSIONS, Math.max(2, Math.floor(MAX_ELEMENTS / size)));
  const head = await ancestry.blobsAt('HEAD');
  const seen = new Set([JSON.stringify(head)]);
  for (const commit of await ancestry.anywhere()) {
    const blobs = await ancestry.blobsAt(commit);
    if (seen.size === seen.add(JSON.stringify(blobs)).size) continue;
    const other = await ancestry.modelsAt(commit, blobs);
    if (!other) continue;
    const state = stateOf(
      bySide((side) => {
        const sideFile = sides[side];
        const models = { base: last[side], ours: other[side], theirs: present[side] };
        const byId = sideFile instanceof SingleFile && sideFile.declaresIds;
        return new ModelMerge(grammar[side], models, { byId }).outcome({ choose: () => 'theirs' }).model;
      }),
    );
    if (state) yield state;
    if (--remaining === 0) return;
  }
}
