import { readMetamodel } from '../../../core/formats/ecore/to-metamodel';
import type { Metamodel, Reference } from '../../../core/model/metamodel';
import type { Model } from '../../../core/model/model';
import type { Value } from '../../../core/versions/values';
import {
  eAttribute,
  eClass,
  eEnum,
  ePackage,
  eReference,
  eSubpackage,
  loader,
  MANY,
  opposite,
  PARTS,
} from '../model-files/fixtures';

/** Random choices that follow from a seed. */
export class Dice {
  constructor(private state: number) {}

  below(count: number): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor(((Math.imul(this.state ^ (this.state >>> 15), 0x85ebca6b) >>> 0) / 2 ** 32) * count);
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const rest = [...items];
    return items.map(() => rest.splice(this.below(rest.length), 1)[0]);
  }
}

const NAMES = [
  'type',
  'id',
  'version',
  'href',
  'nil',
  'name',
  'key',
  'value',
  'schemaLocation',
  'idref',
  'a.b',
  'XMI',
];
const TEXTS = [
  '',
  'a',
  'b',
  'a b',
  ' x ',
  '<&>',
  `"'`,
  ']]>',
  '-->',
  'x\n  y',
  '\n    ',
  '\r\n\t',
  'é',
  '顧客',
  '😀',
  'a\u3000b',
  'q&r',
  '$&',
  '#1',
  '/',
];

/** Every element is a `Thing`, and has a `mark` that no edit changes. */
export function generateMetamodel(dice: Dice): Metamodel {
  const names = dice.shuffled(NAMES);
  const kinds = [
    (name: string) => eAttribute(name),
    (name: string) => eAttribute(name, dice.pick(['EInt', 'EDouble', 'EBoolean', 'EChar', '#//Size'])),
    (name: string) => eAttribute(name, 'EString', 'iD="true"'),
    (name: string) => eAttribute(name, dice.pick(['EString', 'EInt']), `${MANY} unsettable="true"`),
    (name: string) => eReference(name, dice.pick(['Thing', 'Sub']), dice.pick(['', MANY])),
    (name: string) => eReference(name, 'Thing', dice.pick([PARTS, 'containment="true"'])),
  ];
  const some = (count: number) => names.splice(0, count).map((name) => dice.pick(kinds)(name));
  const [left, right] = names.splice(0, 2);
  const features = [
    eAttribute('mark'),
    eReference('parts', 'Thing', PARTS),
    eReference(left, 'Thing', `${dice.pick(['', MANY])} ${opposite(`Thing/${right}`)}`),
    eReference(right, 'Thing', `${MANY} ${opposite(`Thing/${left}`)}`),
    ...some(5),
  ];
  const ecore = ePackage(
    'gen',
    eClass('Thing', ...dice.shuffled(features)),
    eClass('Sub', 'eSuperTypes="#//Thing"', ...some(2)),
    eEnum('Size', 'name="small"', 'name="large" value="1" literal="X L"'),
    eSubpackage('far', eClass('Far', 'eSuperTypes="#//Sub"', ...some(2))),
  );
  return readMetamodel('gen.ecore', loader({ 'gen.ecore': ecore }));
}

type Node = { id: string; type: string; attrs: Record<string, Value> };

/** Makes random edits that leave a model valid. */
export function edited(model: Model, metamodel: Metamodel, dice: Dice, count: number): Model {
  let nodes = structuredClone(model.nodes) as Node[];
  let edges = [...model.edges];
  const real = () => nodes.filter(({ attrs }) => !attrs['xmi:href']);
  const typeOf = (id: string) => metamodel.type(nodes.find((node) => node.id === id)!.type)!;
  const contains = ({ source, type }: Model['edges'][number]) =>
    typeOf(source).references.get(type)!.containment;
  const within = (id: string) => {
    const ids = new Set([id]);
    for (const next of ids)
      for (const it of edges) if (it.source === next && contains(it)) ids.add(it.target);
    return ids;
  };
  const link = (source: Node, reference: Reference, target: Node) => {
    if (reference.mirrored) return link(target, reference.opposite!, source);
    const inList = edges.filter((it) => it.source === source.id && it.type === reference.name);
    if (!typeOf(target.id).isA(reference.target) || (reference.upper === 1 && inList.length > 0)) return;
    if (
      reference.opposite?.upper === 1 &&
      edges.some((it) => it.type === reference.name && it.target === target.id)
    )
      return;
    if (reference.containment && within(target.id).has(source.id)) return;
    edges = edges.filter(
      (it) => it.target !== target.id || !(reference.containment ? contains(it) : inList.includes(it)),
    );
    edges.splice(dice.below(edges.length + 1), 0, {
      type: reference.name,
      source: source.id,
      target: target.id,
    });
  };
  const referenceOf = (node: Node, containment: boolean) =>
    dice.pick([...typeOf(node.id).references.values()].filter((it) => it.containment === containment));
  const fresh = () => `n${dice.below(1e9)}`;

  const create = (container?: Node) => {
    const id = fresh();
    const node = {
      id,
      type: dice.pick(['Thing', 'Sub', 'Far']),
      attrs: { mark: id, ...(dice.oneIn(3) && { 'xmi:id': id }) },
    };
    nodes.push(node);
    if (container)
      link(
        container,
        dice.oneIn(2) ? referenceOf(container, true) : typeOf(container.id).references.get('parts')!,
        node,
      );
  };
  const set = (node: Node) => {
    const attribute = dice.pick([...typeOf(node.id).attributes.values()].filter((it) => !it.technical));
    if (attribute.name === 'mark') return;
    const one = () => {
      if (attribute.literals) return dice.pick(attribute.literals);
      if (attribute['dataType'] === 'EChar') return dice.pick(['7', ' ', 'é']);
      return dice.pick<string | number | boolean>(
        { string: TEXTS, int: [0, -7, 12], float: [0.5, 2, 1e21, NaN], boolean: [true, false] }[
          attribute.kind
        ],
      );
    };
    const nils = ((node.attrs['xmi:nil'] ?? []) as string[]).filter(
      (it) => it.split(' ')[0] !== attribute.name,
    );
    delete node.attrs[attribute.name];
    if (attribute.upper > 1) {
      const items = Array.from({ length: dice.below(4) }, one);
      if (!dice.oneIn(5)) node.attrs[attribute.name] = items;
      if (attribute.name in node.attrs && items.length > 0 && dice.oneIn(4))
        nils.push(`${attribute.name} ${dice.below(items.length + 1)}`);
    } else if (dice.oneIn(8)) nils.push(attribute.name);
    else if (!dice.oneIn(4)) node.attrs[attribute.name] = one();
    delete node.attrs['xmi:nil'];
    if (nils.length > 0) node.attrs['xmi:nil'] = nils;
  };
  const retype = (node: Node) => {
    const type = metamodel.type((node.type = dice.pick(['Thing', 'Sub', 'Far'])))!;
    for (const name in node.attrs)
      if (!type.attributes.has(name) || name === 'xmi:nil') delete node.attrs[name];
    edges = edges.filter((it) => {
      const reference = typeOf(it.source).references.get(it.type);
      return reference && typeOf(it.target).isA(reference.target);
    });
  };
  const remove = ({ id }: Node) => {
    const gone = within(id);
    edges = edges.filter(({ source, target }) => !gone.has(source) && !gone.has(target));
    nodes = nodes.filter((it) => !gone.has(it.id));
  };
  const linkOut = (node: Node) => {
    const reference = referenceOf(node, false);
    if (reference.opposite) return;
    const id = fresh();
    nodes.push({
      id,
      type: dice.pick([reference.target.name, 'Far']),
      attrs: { 'xmi:href': `other.xmi#${id}` },
    });
    link(node, reference, nodes.at(-1)!);
  };
  const move = (node: Node) => {
    const container = dice.pick(real());
    link(container, referenceOf(container, true), node);
  };
  const refer = (node: Node) => link(node, referenceOf(node, false), dice.pick(real()));
  const unlink = () => edges.splice(dice.below(edges.length), 1);
  const renumber = ({ attrs }: Node) =>
    dice.oneIn(2) ? delete attrs['xmi:id'] : (attrs['xmi:id'] = fresh());
  const edits = [create, create, create, create, set, set, set, set, set, refer, refer, refer, move, move];

  for (let i = 0; i < count; i++) {
    if (real().length === 0) create();
    else dice.pick(dice.oneIn(4) ? [retype, remove, linkOut, unlink, renumber] : edits)(dice.pick(real()));
  }
  return { metamodel: metamodel.name, nodes, edges };
}

/** All that a model says, with the marks in place of the ids, which XMI makes from names and positions. */
export function byMarks({ nodes, edges }: Model) {
  const marks = new Map(nodes.map(({ id, attrs }) => [id, String(attrs.mark ?? attrs['xmi:href'])]));
  const facts: Record<string, unknown> = {};
  for (const { id, type, attrs } of nodes) {
    if (attrs['xmi:href'] && !edges.some(({ target }) => target === id)) continue;
    const nils = ((attrs['xmi:nil'] ?? []) as string[]).toSorted();
    facts[marks.get(id)!] = [type, { ...attrs, 'xmi:nil': nils, 'xmi:root': 0, 'xmi:order': 0 }];
  }
  for (const { source, type, target } of edges)
    ((facts[`${marks.get(source)} ${type}`] ??= []) as unknown[]).push(marks.get(target));
  return facts;
}
