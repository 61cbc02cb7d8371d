import { otherParty, PARTIES, type Conflict } from '../../analysis/findings';
import type { Labels } from '../describe';
import type { Side } from '../../grammar/grammar';
import type { Orphans } from './remarks';

/** The id of the conflict between comments in the same place. A file has one for all such places. */
export const LINES_CONFLICT = 'comments';

export function linesConflict(labels: Labels, side: Side): Conflict {
  return {
    id: LINES_CONFLICT,
    kind: 'two-values',
    message: `${labels.ours} and ${labels.theirs} have different comments in the same place`,
    side,
    elements: [],
    ours: `Comments of ${labels.ours}`,
    theirs: `Comments of ${labels.theirs}`,
    shown: 'ours',
    chosen: false,
  };
}

export function orphanConflict({ party, node, remarks }: Orphans, labels: Labels, side: Side): Conflict {
  const what = remarks.some(({ kind }) => kind === 'comment') ? 'a comment' : "a tool's data";
  const name = String(node.attrs.name ?? node.id);
  const [ours, theirs] = PARTIES.map((it) =>
    it === party ? `Keep ${what} without ${name}` : `Delete ${what} with ${name}`,
  );
  return {
    id: `${LINES_CONFLICT}-${party} ${node.id}`,
    kind: 'change-against-delete',
    message: `${labels[party]} adds or changes ${what} at ${name}, which ${labels[otherParty(party)]} deletes`,
    side,
    elements: [],
    ours,
    theirs,
    shown: party,
    chosen: false,
  };
}
