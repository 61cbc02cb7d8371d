import { printParseErrorCode, visit } from 'jsonc-parser';
import { InputError } from '../../errors';
import { conflictIn } from '../text/conflict';
import { MAX_JSON_DEPTH } from '../text/limits';
import { quoted, type Lines } from '../text/lines';

/** A JSON value with its place in the text. */
export interface Json {
  readonly kind: 'object' | 'array' | 'literal';
  readonly start: number;
  end: number;
  /** Set on a member of an object. */
  readonly key?: string;
  readonly keyStart?: number;
  readonly value?: string | number | boolean | null;
  readonly children?: Json[];
}

/**
 * Parses JSON, which may have comments and trailing commas, and throws an `InputError` at the first error.
 * @param take Is offered each finished item of a list in the top object, and says whether it took it. What it
 *   takes is left out of the result, so a large file is never held as a tree.
 */
export function parseJson(lines: Lines, take: (item: Json, list: Json) => boolean = () => false): Json {
  const open: Json[] = [];
  let top: Json | undefined;
  let key: string | undefined;
  let keyStart: number | undefined;
  const fail = (message: string, offset: number): never => {
    throw conflictIn(lines) ?? new InputError(message, { place: lines.place(offset) });
  };
  const begin = (kind: Json['kind'], start: number, value?: Json['value']): void => {
    const children = kind === 'literal' ? undefined : [];
    if (open.push({ kind, start, end: start, key, keyStart, value, children }) > MAX_JSON_DEPTH) {
      fail(`The JSON is nested more than ${MAX_JSON_DEPTH} deep.`, start);
    }
    key = keyStart = undefined;
  };
  const end = (offset: number, length: number): void => {
    const json = open.pop()!;
    json.end = offset + length;
    if (json.kind === 'object') {
      const twice = repeatedMember(json.children!);
      if (twice) fail(`The key ${quoted(twice.key!)} is there twice.`, twice.keyStart!);
    }
    const parent = open.at(-1);
    if (!parent) top = json;
    else if (open.length !== 2 || parent.kind !== 'array' || !take(json, parent)) parent.children!.push(json);
  };
  visit(
    lines.text,
    {
      onObjectBegin: (offset) => begin('object', offset),
      onArrayBegin: (offset) => begin('array', offset),
      onObjectProperty: (name, offset) => void ([key, keyStart] = [name, offset]),
      onLiteralValue: (value: Json['value'], offset, length) => {
        begin('literal', offset, value);
        end(offset, length);
      },
      onObjectEnd: end,
      onArrayEnd: end,
      onError: (code, offset) => {
        const cause = printParseErrorCode(code)
          .replace(/\B[A-Z]/g, ' $&')
          .toLowerCase();
        fail(`The file is not valid JSON: ${cause}.`, offset);
      },
    },
    { allowTrailingComma: true },
  );
  return top!;
}

export function commentsIn(text: string): string[] {
  const comments: string[] = [];
  visit(text, { onComment: (offset, length) => void comments.push(text.slice(offset, offset + length)) });
  return comments;
}

export function member(json: Json, key: string): Json | undefined {
  return json.kind === 'object' ? json.children!.find((child) => child.key === key) : undefined;
}

function repeatedMember(members: readonly Json[]): Json | undefined {
  const keys = new Set<string | undefined>();
  return members.find(({ key }) => keys.size === keys.add(key).size);
}
