/** One of the two versions that are merged. */
export type Party = 'ours' | 'theirs';

export const PARTIES: readonly Party[] = ['ours', 'theirs'];

export function otherParty(party: Party): Party {
  return party === 'ours' ? 'theirs' : 'ours';
}
