// FNV-1a in 32 bits, a byte at a time.
export const EMPTY_HASH = 0x811c9dc5 | 0;
const PRIME = 0x01000193;
/** Times `PRIME`, this is 1 in 32 bits. */
const INVERSE = 0x359c449b;

export function extended(hash: number, item: number): number {
  return Math.imul(hash ^ item, PRIME);
}

/** The hash as it was before `extended` added its last item. */
export function shortened(hash: number, item: number): number {
  return Math.imul(hash, INVERSE) ^ item;
}
