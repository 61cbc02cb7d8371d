import { append, getOrCreate, remembered } from '../../lists';
import type { DocumentNode } from '../model-files/document';
import { isNil, withNulls } from '../model-files/format-attributes';
import { decodeUri } from '../model-files/uris';
import type { Schema, XmiAttribute } from './schema';
import { parseValue } from './values';

/** A value in a key path. */
const ITEM = /'[^']*'|"[^"]*"|null/g;
/** One test of a key path: `name='value'`, `name=null` or `name=['a','b']`. */
const TEST = new RegExp(`(?:^|,)([^=,]+)=(${ITEM.source}|\\[(?:(?:${ITEM.source}),?)*\\])`, 'g');

/**
 * Finds the element that the fragment of a URI means. That is an id, or a path from a root whose steps are
 * `@feature`, `@feature.2`, `@feature[key='value']`, a name, `name.1` for its second bearer, or `%source%`.
 */
export class FragmentIndex {
  private readonly keyed = new Map<DocumentNode[], Map<string, Map<string, DocumentNode>>>();
  private readonly roots: DocumentNode[] = [];

  constructor(
    roots: readonly DocumentNode[],
    private readonly declared: ReadonlyMap<string, DocumentNode>,
    private readonly schema: Schema,
  ) {
    for (const root of roots) this.roots[root.position ?? this.roots.length] = root;
  }

  find(whole: string): DocumentNode | undefined {
    // Diagram editors add `?description?`.
    const fragment = whole.endsWith('?') ? whole.replace(/\?[^?]*\?$/, '') : whole;
    if (!fragment.startsWith('/'))
      return this.declared.get(fragment) ?? this.declared.get(decodeUri(fragment));
    const [, root, ...steps] = fragment.split('/');
    let node = /^\d*$/.test(root) ? this.roots.at(Number(root)) : undefined;
    for (let i = 0; node && i < steps.length; i++) node = this.child(node, steps[i]);
    return node;
  }

  private child(parent: DocumentNode, step: string): DocumentNode | undefined {
    const lists = this.stepsFrom(parent);
    const bracket = step.startsWith('@') && step.endsWith(']') ? step.indexOf('[') : -1;
    if (bracket > 0) return this.byKeys(lists.get(step.slice(0, bracket)), step.slice(bracket + 1, -1));
    const dot = step.lastIndexOf('.');
    const counted = dot > 0 && /^\d+$/.test(step.slice(dot + 1));
    const found = counted
      ? lists.get(listName(step.slice(0, dot)))?.[Number(step.slice(dot + 1))]
      : undefined;
    return found ?? lists.get(listName(step))?.[0];
  }

  /** The children of an element under each step that leads to them, built when a path first goes through it. */
  private readonly stepsFrom = remembered((parent: DocumentNode): Map<string, DocumentNode[]> => {
    const lists = new Map<string, DocumentNode[]>();
    // Siblings with the same name are counted feature by feature, in whatever order the file has them.
    const features = this.schema.features(parent.type);
    const place = ({ containment }: DocumentNode): number => features.indexOf(containment!);
    for (const child of parent.children?.toSorted((a, b) => place(a) - place(b)) ?? []) {
      const { name, source } = child.attrs;
      const label =
        typeof name === 'string' ? `=${name}` : typeof source === 'string' ? `%${source}` : undefined;
      if (label !== undefined) append(lists, label, child);
      // A list has gaps where the file has references to other files, or elements that could not be read.
      const list = getOrCreate(lists, `@${child.containment!.name}`, () => []);
      list[child.position ?? list.length] = child;
    }
    return lists;
  });

  private byKeys(list: DocumentNode[] | undefined, predicate: string): DocumentNode | undefined {
    if (!list) return undefined;
    const tests = [...predicate.matchAll(TEST)];
    const names = tests.map((test) => test[1]);
    const indexes = getOrCreate(this.keyed, list, () => new Map());
    const index = getOrCreate(indexes, names.join(), () => {
      const keyOf = (node: DocumentNode): string => keyText(names.map((name) => keyValue(node, name)));
      const lastFirst = list.filter(Boolean).reverse();
      return new Map(lastFirst.map((node) => [keyOf(node), node]));
    });
    const wanted = tests.map(([, name, text]) => {
      const attribute = list.find((node) => node?.type.attributes.has(name))?.type.attributes.get(name);
      return attribute && parseKey(attribute, text);
    });
    return tests.length === 0 || wanted.includes(undefined) ? undefined : index.get(keyText(wanted));
  }
}

/** What EMF compares with a key: the value, else the default, else null. */
function keyValue({ type, attrs }: DocumentNode, name: string): unknown {
  const attribute = type.attributes.get(name);
  if (attribute && attribute.upper > 1) return withNulls(attrs, name);
  if (Object.hasOwn(attrs, name)) return attrs[name];
  return isNil(attrs, name) ? null : (attribute?.default ?? null);
}

/** Returns nothing for a text that is no value of the attribute. */
function parseKey(attribute: XmiAttribute, text: string): unknown {
  const items = (text.match(ITEM) ?? []).map((item) =>
    item === 'null' ? null : parseValue(attribute, decodeUri(item.slice(1, -1))),
  );
  if (items.includes(undefined)) return undefined;
  return text.startsWith('[') ? items : items[0];
}

/** JSON would take NaN and the infinities for null. */
function keyText(values: readonly unknown[]): string {
  return JSON.stringify(values, (_, value: unknown) => (typeof value === 'number' ? String(value) : value));
}

function listName(step: string): string {
  if (step.startsWith('@')) return step;
  const annotation = step.length > 1 && step.startsWith('%') && step.endsWith('%');
  return annotation ? `%${decodeUri(step.slice(1, -1))}` : `=${decodeUri(step)}`;
}
