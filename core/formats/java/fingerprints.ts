import { SkeletonCursor } from './skeleton-cursor';
import { EMPTY_HASH, extended } from './hash';
import { Modifier, type Member, type Outline, type TypeOutline } from './outline';
import type { Skeleton } from './skeleton';

/**
 * The fingerprints of one file's members: hashes of the bodies of methods, the initializers of fields, and the
 * arguments and bodies of enum constants. They stand apart from the outline, which an edit of a body leaves as it is.
 *
 * Each member that is no type has `WIDTH` characters, in the order of the file.
 */
export type Fingerprints = string;

/** A hash, or `NO_FINGERPRINT`. */
export type Fingerprint = number;

export const NO_FINGERPRINT: Fingerprint = 0;

/** A fingerprint is written in digits of six bits, from `0` on. */
const [WIDTH, ZERO] = [6, 48];

/** The hashes of code that is too common to identify a member. */
const TRIVIAL: ReadonlySet<number> = new Set(
  ['null', 'true', 'false', '-1', '0L', '1L', '0.0', '""', 'this']
    .concat(Array.from({ length: 100 }, (_, number) => String(number)))
    .flatMap((value) => [value, `{return${value};}`])
    .concat('', '()', '{}', '{return;}', '{thrownewUnsupportedOperationException();}')
    .map((text) => new TextEncoder().encode(text).reduce(extended, EMPTY_HASH)),
);

export function fingerprintAt(fingerprints: Fingerprints, index: number): Fingerprint {
  let fingerprint = NO_FINGERPRINT;
  for (let at = Math.min((index + 1) * WIDTH, fingerprints.length) - 1; at >= index * WIDTH; at--)
    fingerprint = (fingerprint << 6) | (fingerprints.charCodeAt(at) - ZERO);
  return fingerprint;
}

/** How many fingerprints there are for some members, with those of member types. */
export function fingerprintCount(members: readonly Member[]): number {
  return members.reduce((sum, it) => sum + (it.is === 'type' ? fingerprintCount(it.members) : 1), 0);
}

/** Finds the members of a file's outline in its skeleton. In a broken file, some may be left without a fingerprint. */
export function fingerprintsOf(skeleton: Skeleton, { types }: Outline): Fingerprints {
  const cursor = new SkeletonCursor(skeleton);
  const fingerprints: string[] = [];
  const visit = ({ name, kind, members }: TypeOutline): void => {
    cursor.enterType(name);
    members.forEach((member, i) => {
      if (member.is === 'type') return visit(member);
      const isComponent = kind === 'record' && member.is === 'field' && !(member.modifiers & Modifier.static);
      const hash = isComponent ? EMPTY_HASH : cursor.hashOf(member, members.at(i + 1));
      fingerprints.push(fingerprintText(TRIVIAL.has(hash) ? NO_FINGERPRINT : hash));
    });
  };
  types.forEach(visit);
  return fingerprints.join('');
}

export function fingerprintText(fingerprint: Fingerprint): string {
  const digit = (place: number): number => ZERO + ((fingerprint >>> (6 * place)) & 63);
  return String.fromCharCode(digit(0), digit(1), digit(2), digit(3), digit(4), digit(5));
}
