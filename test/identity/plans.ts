// Random models whose ids are the hidden identities of their elements, and random edits of them.
import { readMetamodel } from '../../core/formats/ecore/to-metamodel';
import type { Model } from '../../core/model/model';
import { loadGrammar } from '../../core/workspace/grammars';
import type { Value } from '../../core/versions/values';

const attribute = (name: string, type = 'EString') =>
  `<eStructuralFeatures xsi:type="ecore:EAttribute" name="${name}" eType="ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//${type}"/>`;
const reference = (name: string, type: string, more = '') =>
  `<eStructuralFeatures xsi:type="ecore:EReference" name="${name}" eType="#//${type}" ${more}/>`;
const list = (name: string, type: string) => reference(name, type, 'upperBound="-1" containment="true"');
const type = (name: string, ...features: string[]) =>
  `<eClassifiers xsi:type="ecore:EClass" name="${name}">${features.join('')}${attribute('memo')}</eClassifiers>`;

const ECORE = `<ecore:EPackage xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xmlns:ecore="http://www.eclipse.org/emf/2002/Ecore" name="plan" nsURI="urn:plan" nsPrefix="plan">
  ${type('Plan', list('groups', 'Group'), list('links', 'Link'))}
  ${type('Group', attribute('name'), list('items', 'Item'))}
  ${type('Item', attribute('name'), attribute('text'), attribute('size', 'EInt'))}
  ${type('Link', attribute('text'), reference('from', 'Item'), reference('to', 'Item'))}
</ecore:EPackage>`;

/** Copies a plan, without its memos. */
const GRAMMAR = `grammar copy source "plan.ecore" target "plan.ecore"
rule Plan { source { ++ p: Plan } target { ++ q: Plan } ++ p <-> q }
rule Group {
  source { p: Plan ++ p -groups-> g: Group } target { q: Plan ++ q -groups-> h: Group }
  p <-> q ++ g <-> h where h.name == g.name
}
rule Item {
  source { g: Group ++ g -items-> a: Item } target { h: Group ++ h -items-> b: Item }
  g <-> h ++ a <-> b where b.name == a.name where b.text == a.text where b.size == a.size
}
rule Link {
  source { p: Plan a: Item c: Item ++ p -links-> k: Link -from-> a ++ k -to-> c }
  target { q: Plan b: Item d: Item ++ q -links-> l: Link -from-> b ++ l -to-> d }
  p <-> q a <-> b c <-> d ++ k <-> l where l.text == k.text
}`;

const load = (path: string) => Buffer.from(path.endsWith('.tgg') ? GRAMMAR : ECORE);
export const metamodel = readMetamodel('plan.ecore', load);
export const grammar = loadGrammar('copy.tgg', load);

export interface Element {
  id: string;
  type: string;
  attrs: Record<string, Value>;
  /** Its groups and links, or its items. */
  contents: Element[];
  /** The ids of a link's ends. */
  ends?: string[];
}

export type Random = (bound: number) => number;

export const COMMON_NAMES = ['id', 'name', 'value'];
const LISTS: Record<string, string> = { Group: 'groups', Item: 'items', Link: 'links' };

export const EDITS = [
  ...['rename', 'move', 'reorder', 'insert beside', 'delete beside', 'replace'],
  ...['namesake', 'common name', 'link', 'relink', 'value', 'value'],
] as const;

export const elementsOf = (root: Element): Element[] => [root, ...root.contents.flatMap(elementsOf)];

export function modelOf(root: Element): Model {
  const elements = elementsOf(root);
  return {
    metamodel: metamodel.name,
    nodes: elements.map(({ id, type, attrs }) => ({ id, type, attrs: { ...attrs } })),
    edges: elements.flatMap(({ id: source, contents, ends = [] }) => [
      ...contents.map(({ id: target, type }) => ({ type: LISTS[type], source, target })),
      ...ends.map((target, i) => ({ type: i === 0 ? 'from' : 'to', source, target })),
    ]),
  };
}

export function planOf({ nodes, edges }: Model): Element {
  const byId = new Map(
    nodes.map((it) => [it.id, { ...it, attrs: { ...it.attrs }, contents: [] } as Element]),
  );
  for (const { type, source, target } of edges) {
    if (type === 'from' || type === 'to') (byId.get(source)!.ends ??= [])[Number(type === 'to')] = target;
    else byId.get(source)!.contents.push(byId.get(target)!);
  }
  return [...byId.values()].find(({ type }) => type === 'Plan')!;
}

/** Makes and edits plans. What two authors make up never coincides, but for common names and sizes. */
export class Author {
  private count = 0;
  /** The element that was last edited, so that edits come in clusters. */
  private focus: string | undefined;

  constructor(
    private readonly random: Random,
    private readonly initial: string,
  ) {}

  plan(): Element {
    const { random } = this;
    const root: Element = { id: 'plan', type: 'Plan', attrs: {}, contents: [] };
    for (let groups = 2 + random(3); groups > 0; groups--) root.contents.push(this.made('Group', root));
    for (let links = random(5); links > 0; links--) this.edit(root, 'link');
    if (random(3) === 0) this.edit(root, 'namesake');
    return root;
  }

  /** Gives about half of the elements a memo. */
  annotate(root: Element): Element {
    for (const { attrs } of elementsOf(root).slice(1)) if (this.random(2) === 0) attrs.memo = this.word();
    return root;
  }

  edit(root: Element, kind: (typeof EDITS)[number] = this.pick(EDITS)): void {
    const all = elementsOf(root).slice(1);
    const of = (type: string) => all.filter((it) => it.type === type);
    const containerOf = (element: Element) => [root, ...all].find((it) => it.contents.includes(element))!;
    const focus = all.find(({ id }) => id === this.focus);
    const near = focus ? containerOf(focus).contents.filter(({ type }) => type === focus.type) : all;
    const element = this.pick(kind.includes('beside') || this.random(2) === 0 ? near : all);
    if (!element) return;
    this.focus = element.id;
    const { type, attrs } = element;
    const { contents } = containerOf(element);
    const at = contents.indexOf(element);
    const put = (it: Element, into: Element[]) => void into.splice(this.random(into.length + 1), 0, it);
    const group = this.pick(of('Group'));
    const canLink = of('Item').length > 1;
    if (kind === 'rename' && type !== 'Link') attrs.name = this.word();
    else if (kind === 'move' && type === 'Item') put(contents.splice(at, 1)[0], group.contents);
    else if (kind === 'reorder' || kind === 'move') put(contents.splice(at, 1)[0], contents);
    else if (kind === 'insert beside') contents.splice(at + this.random(2), 0, this.made(type, root));
    else if (kind === 'replace') contents[at] = this.made(type, root);
    else if (kind === 'delete beside') {
      const others = contents.filter((it) => it.type === type);
      const victim = others[others.indexOf(element) + 2 * this.random(2) - 1] ?? element;
      contents.splice(contents.indexOf(victim), 1);
    } else if (kind === 'namesake' && type !== 'Link') {
      const namesake = this.made(type, root);
      put({ ...namesake, attrs: { ...namesake.attrs, name: attrs.name } }, contents);
    } else if (kind === 'common name' && group) {
      // One container loses a common name, and an unrelated one gains it.
      const old = this.pick(of('Item').filter((it) => COMMON_NAMES.includes(String(it.attrs.name))));
      const name = old?.attrs.name ?? this.pick(COMMON_NAMES);
      const isFree = !group.contents.some((it) => it.attrs.name === name);
      if (old) containerOf(old).contents.splice(containerOf(old).contents.indexOf(old), 1);
      if (isFree) put({ id: this.word(), type: 'Item', attrs: { name }, contents: [] }, group.contents);
    } else if (kind === 'link' && canLink) put(this.made('Link', root), root.contents);
    else if (kind === 'relink' && type === 'Link') element.ends![this.random(2)] = this.pick(of('Item')).id;
    else if (type === 'Item' && this.random(2) === 0) attrs.size = 10 + this.random(20);
    else attrs[type === 'Group' || this.random(3) === 0 ? 'memo' : 'text'] = this.word();

    const ids = new Set(elementsOf(root).map(({ id }) => id));
    root.contents = root.contents.filter(
      ({ ends }) => !ends || (ends[0] !== ends[1] && ends.every((id) => ids.has(id))),
    );
  }

  private made(type: string, root: Element): Element {
    const { random } = this;
    const element: Element = { id: this.word(), type, attrs: {}, contents: [] };
    if (type !== 'Link') element.attrs.name = this.word();
    if (type !== 'Group' && random(3) === 0) element.attrs.text = this.word();
    if (type === 'Item' && random(3) === 0) element.attrs.size = 10 + random(20);
    if (type === 'Link') {
      const items = elementsOf(root).filter((it) => it.type === 'Item');
      element.ends = [this.pick(items).id, this.pick(items).id];
    }
    if (type === 'Group') {
      for (let items = random(5); items > 0; items--) element.contents.push(this.made('Item', root));
      if (element.contents.length > 0 && random(2) === 0)
        element.contents[0].attrs.name = this.pick(COMMON_NAMES);
    }
    return element;
  }

  private word(): string {
    const letters = Array.from({ length: 4 }, () => String.fromCharCode(97 + this.random(26)));
    return `${letters.join('')}${this.initial}${this.count++}`;
  }

  private pick<T>(items: readonly T[]): T {
    return items[this.random(items.length)];
  }
}
