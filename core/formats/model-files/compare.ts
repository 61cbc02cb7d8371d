import { append } from '../../lists';
import type { Model, ModelEdge } from '../../model/model';
import { sameValue, type Value } from '../../versions/values';

/** The first difference between two models whose ids are all declared. The order of the nodes means nothing. */
export function differenceById(wanted: Model, found: Model): string | undefined {
  const others = new Map(found.nodes.map((node) => [node.id, node]));
  for (const { id, type, attrs } of wanted.nodes) {
    const other = others.get(id);
    if (!other) return `'${id}' is missing`;
    if (other.type !== type) return mismatch('type', id, type, other.type);
    for (const name of Object.keys({ ...attrs, ...other.attrs })) {
      if (!isSameValue(attrs[name], other.attrs[name]))
        return mismatch(`'${name}'`, id, attrs[name], other.attrs[name]);
    }
  }
  for (const { id } of wanted.nodes) others.delete(id);
  for (const id of others.keys()) return `'${id}' is there and should not be`;
  const [lists, otherLists] = [wanted.edges, found.edges].map(listsOf);
  for (const key of new Set([...lists.keys(), ...otherLists.keys()])) {
    const [targets, otherTargets] = [lists.get(key), otherLists.get(key)];
    const gap = key.indexOf(' ');
    if (!sameValue(targets, otherTargets))
      return mismatch(`'${key.slice(0, gap)}'`, key.slice(gap + 1), targets, otherTargets);
  }
  return undefined;
}

type Written = Value | null | undefined | readonly (Value | null)[];

/** Like `sameValue`, but a large integer is the same as its digits, and a list may have nulls. */
export function isSameValue(a: Written, b: Written): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item: Written, i) => isSameValue(item, b[i] as Written));
  const digits = (it: Written): bigint | undefined =>
    (typeof it === 'string' && /^-?\d{16,}$/.test(it)) || Number.isInteger(it)
      ? BigInt(it as string | number)
      : undefined;
  return typeof a !== typeof b && digits(a) !== undefined && digits(a) === digits(b);
}

/** Says that a part of a node is not as it should be. */
export function mismatch(part: string, id: string, wanted: Written, found: Written): string {
  const [should, is] = [wanted, found].map((value) => {
    const text = value === undefined ? 'unset' : JSON.stringify(value);
    return text.length > 200 ? `${text.slice(0, 200)}…` : text;
  });
  return `the ${part} of '${id}' is ${is} and should be ${should}`;
}

function listsOf(edges: readonly ModelEdge[]): Map<string, string[]> {
  const lists = new Map<string, string[]>();
  for (const { type, source, target } of edges) append(lists, `${type} ${source}`, target);
  return lists;
}
