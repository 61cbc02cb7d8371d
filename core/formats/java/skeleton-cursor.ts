import {
  AT,
  CLOSE_BRACE,
  CLOSE_PAREN,
  COMMA,
  EQUALS,
  IN_WORD,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
  SEMICOLON,
  SPACE,
} from './bytes';
import { EMPTY_HASH, extended } from './hash';
import type { Member, TypeOutline } from './outline';
import type { Skeleton } from './skeleton';

/** What can follow the name in each kind of declaration. */
const AFTER_NAME: Readonly<Record<Exclude<Member['is'], 'type'>, readonly number[]>> = {
  method: [OPEN_PAREN],
  field: [EQUALS, COMMA, SEMICOLON, OPEN_BRACKET],
  constant: [OPEN_PAREN, OPEN_BRACE, COMMA, SEMICOLON, CLOSE_BRACE],
};
const END_OF_HEAD = [OPEN_BRACE, SEMICOLON];
const END_OF_NAME = [EQUALS, COMMA, SEMICOLON];
const END_OF_ITEM = [COMMA, SEMICOLON, CLOSE_BRACE];

/** Goes through a skeleton once, from one declaration to the next. */
export class SkeletonCursor {
  private readonly bytes: Uint8Array;
  private at = 0;
  /** The first of the skeleton's omissions that has not been passed. */
  private omission = 0;

  constructor(private readonly skeleton: Skeleton) {
    this.bytes = skeleton.bytes;
  }

  enterType(name: string): void {
    if (this.passName(name)) this.at = this.find(this.at, END_OF_HEAD) + 1;
  }

  /** Passes the next declaration of a member, and gives the hash of its code. */
  hashOf(member: Exclude<Member, TypeOutline>, next: Member | undefined): number {
    const { bytes } = this;
    if (!this.passName(member.name, AFTER_NAME[member.is])) return EMPTY_HASH;
    if (member.is === 'constant') return this.hashUpTo(this.find(this.at, END_OF_ITEM));
    this.at = this.find(this.at, member.is === 'method' ? END_OF_HEAD : END_OF_NAME);
    if (bytes[this.at] === OPEN_BRACE) return this.hashUpTo(this.afterBrackets(this.at));
    if (bytes[this.at] !== EQUALS) return EMPTY_HASH;
    // A comma starts the next field, or stands between type arguments.
    const startsNext = (at: number): boolean =>
      next?.is === 'field' && this.afterName(this.afterSpace(at), next.name, AFTER_NAME.field) >= 0;
    let end = this.find(++this.at, END_OF_ITEM);
    while (bytes[end] === COMMA && !startsNext(end + 1)) end = this.find(end + 1, END_OF_ITEM);
    if (!this.isBareCreation(end)) return this.hashUpTo(end);
    this.at = end;
    return EMPTY_HASH;
  }

  /** Whether the code up to an index is only a call such as `new HashMap<>()`, which identifies no field. */
  private isBareCreation(end: number): boolean {
    const start = this.afterSpace(this.at);
    if (this.afterName(start, 'new') < 0) return false;
    return /^[^({]*\( ?\) ?$/.test(new TextDecoder().decode(this.bytes.subarray(start, end)));
  }

  /** Moves behind the next use of a name outside parentheses, if there is one. */
  private passName(name: string, followers?: readonly number[]): boolean {
    const { bytes } = this;
    for (let at = this.at; at < bytes.length;) {
      if (!IN_WORD[bytes[at]]) {
        at = bytes[at] === OPEN_PAREN ? this.afterBrackets(at) : at + 1;
        continue;
      }
      const end = bytes[at - 1] === AT && followers ? -1 : this.afterName(at, name, followers);
      if (end >= 0) {
        this.at = end;
        return true;
      }
      while (at < bytes.length && IN_WORD[bytes[at]]) at++;
    }
    return false;
  }

  /** The index after a name that starts at an index and has one of the followers, or else -1. */
  private afterName(start: number, name: string, followers?: readonly number[]): number {
    const { bytes } = this;
    let end = start;
    for (let i = 0; i < name.length; i++) {
      if (name.charCodeAt(i) > 127) {
        const rest = new TextEncoder().encode(name.slice(i));
        if (!rest.every((byte) => byte === bytes[end++])) return -1;
        break;
      }
      if (name.charCodeAt(i) !== bytes[end++]) return -1;
    }
    return IN_WORD[bytes[end]] || followers?.includes(bytes[this.afterSpace(end)]) === false ? -1 : end;
  }

  private afterSpace(at: number): number {
    return this.bytes[at] === SPACE ? at + 1 : at;
  }

  /** The index of the next of some bytes that is not in parentheses or braces. */
  private find(start: number, wanted: readonly number[]): number {
    const { bytes } = this;
    let at = start;
    while (at < bytes.length && !wanted.includes(bytes[at]))
      at = bytes[at] === OPEN_PAREN || bytes[at] === OPEN_BRACE ? this.afterBrackets(at) : at + 1;
    return at;
  }

  private afterBrackets(start: number): number {
    const { bytes } = this;
    let at = start;
    for (let depth = 0; at < bytes.length;) {
      const byte = bytes[at++];
      if (byte === OPEN_PAREN || byte === OPEN_BRACE) depth++;
      else if ((byte === CLOSE_PAREN || byte === CLOSE_BRACE) && --depth === 0) break;
    }
    return at;
  }

  /** Moves up to an index, and hashes the code on the way. A single omitted block or literal keeps its own hash. */
  private hashUpTo(end: number): number {
    const { bytes, omissions } = this.skeleton;
    let hash = EMPTY_HASH;
    for (; this.at < end; this.at++) {
      while (this.omission < omissions.length && omissions[this.omission] < this.at) this.omission += 2;
      if (omissions[this.omission] === this.at) {
        const omitted = omissions[this.omission + 1];
        hash = hash === EMPTY_HASH ? omitted : extended(extended(hash, omitted), omitted >>> 16);
        this.at++;
      } else if (bytes[this.at] !== SPACE) hash = extended(hash, bytes[this.at]);
    }
    return hash;
  }
}
