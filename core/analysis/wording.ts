import { counted } from '../text';
import type { Version } from '../versions/graph';
import type { Value } from '../versions/values';
import type { Difference, FeatureChange } from './diff/diff';
import type { History } from './history';
import type { LogEntry } from './log';
import { fullName, type ElementLocation } from '../notation/naming';

export { counted };

const LONGEST_VALUE = 120;
const MAX_LISTED = 4;

/** Marks up a name or a value from a model. */
export type Code = (text: string) => string;

const plain: Code = (text) => text;

/** Gives `a, b and c`, and of a long list the beginning. */
export function listed(items: readonly string[], most = MAX_LISTED): string {
  const shown = items.length > most + 1 ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

/** A value on one line, with text in quotes. */
function quotedValue(value: Value | undefined): string {
  if (value === undefined) return 'unset';
  if (typeof value === 'object') return `[${value.map(quotedValue).join(', ')}]`;
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

/** Two values, each cut down to the stretch where they begin to differ if it is long. */
export function contrasted(a: Value | undefined, b: Value | undefined): [string, string] {
  const [first, second] = [quotedValue(a), quotedValue(b)];
  let shared = 0;
  while (shared < first.length && first[shared] === second[shared]) shared++;
  const long = Math.max(first.length, second.length) > LONGEST_VALUE;
  const start = long ? Math.max(0, shared - LONGEST_VALUE / 4) : 0;
  const cut = (text: string): string => {
    const end = start + LONGEST_VALUE;
    return `${start > 0 ? '…' : ''}${text.slice(start, end)}${text.length > end ? '…' : ''}`;
  };
  return [cut(first), cut(second)];
}

/** A version's branch, local if it has one, or else its tag, its short hash or its name. */
export function versionLabel(history: History, version: Version): string {
  const { name, kind, refs } = history.info(version);
  const ref =
    refs.find(({ current }) => current) ??
    refs.find((it) => it.kind === 'branch') ??
    refs.find((it) => it.kind === 'remote') ??
    refs.at(0);
  return ref?.name ?? (kind === 'commit' ? name.slice(0, 7) : name);
}

/** Such as `type: "int" → "long"` or `supertypes: + shop.Entity`. */
function describeChange({ feature, kind, before, after }: FeatureChange, code = plain): string {
  if (kind === 'attribute') return `${feature}: ${contrasted(before, after).map(code).join(' → ')}`;
  const [lost, gained] = [before, after].map((names) => ((names ?? []) as readonly string[]).map(code));
  if (kind === 'reference' && lost.length === 1 && gained.length === 1) {
    return `${feature}: ${lost[0]} → ${gained[0]}`;
  }
  const signed = (sign: string, names: string[]): string[] =>
    names.length === 0 ? [] : [`${sign} ${listed(names)}`];
  return `${feature}: ${[...signed('+', gained), ...signed('-', lost)].join(', ')}`;
}

function isInSignature({ feature }: FeatureChange): boolean {
  return feature === 'parameters' || feature === 'returns' || feature === 'signature';
}

/** What there is to say of a difference beyond its kind and its element, one remark each. */
export function remarksOn(
  difference: ElementLocation &
    Pick<Difference, 'before' | 'changes' | 'signature'> & { readonly parts?: number },
  code = plain,
): string[] {
  const { before, name, path, list, type, signature, parts = 0 } = difference;
  let { changes } = difference;
  const remarks: string[] = [];
  if (before && before.path !== path) remarks.push(`was ${code(fullName(before))}`);
  else if (before && before.name !== name) remarks.push(`was ${code(before.name)}`);
  if (before && before.type !== type) remarks.push(`${before.type} → ${type}`);
  else if (before && before.list !== list) remarks.push(`${before.list ?? 'root'} → ${list ?? 'root'}`);
  if (changes.some(isInSignature) && signature && before?.signature) {
    remarks.push(`${code(before.signature)} → ${code(signature)}`);
    changes = changes.filter((change) => !isInSignature(change));
  }
  if (parts > 0) remarks.push(`with ${counted(parts, 'member')}`);
  return [...remarks, ...changes.map((change) => describeChange(change, code))];
}

/** Such as `changed (type: "int" → "long")`. */
export function describeEntry({ kind, element, before, changes }: LogEntry): string {
  return withRemarks(kind, remarksOn({ ...element, before, changes }));
}

function withRemarks(head: string, remarks: readonly string[]): string {
  return remarks.length === 0 ? head : `${head} (${remarks.join('; ')})`;
}
