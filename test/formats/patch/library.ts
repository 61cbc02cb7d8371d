import { PatchableFile } from '../../../core/formats/model-files/patchable';
import { readModel, type ModelFile } from '../../../core/formats/model-files';
import { HREF, rootType } from '../../../core/formats/model-files/format-attributes';
import { Metamodel } from '../../../core/model/metamodel';
import type { Model } from '../../../core/model/model';
import type { Value } from '../../../core/versions/values';

const supertypes = ['Object'];
const name = { name: 'name', kind: 'string' } as const;

export const library = new Metamodel({
  name: 'lib',
  proxyAttribute: HREF,
  types: [
    rootType('Object'),
    {
      name: 'Shelf',
      supertypes,
      attributes: [name],
      references: [
        { name: 'shelves', target: 'Shelf', containment: true, upper: Infinity },
        { name: 'books', target: 'Book', containment: true, upper: Infinity },
        { name: 'archive', target: 'Book', containment: true, upper: Infinity },
      ],
    },
    {
      name: 'Book',
      supertypes,
      attributes: [name, { name: 'pages', kind: 'int' }, { name: 'tags', kind: 'string', upper: Infinity }],
      references: [{ name: 'cites', target: 'Book', upper: Infinity }],
    },
    { name: 'Novel', supertypes: ['Book'] },
  ],
});

export const fileOf = (text: string | Uint8Array) => ({
  path: 'library.xmi',
  bytes: typeof text === 'string' ? new TextEncoder().encode(text) : text,
});

export function read(text: string | Uint8Array): Model {
  const { model, problems } = readModel([fileOf(text)], library);
  const problem = problems.find(({ code }) => code !== 'tool-data');
  if (problem) throw new Error(`${problem.message}\n${text}`);
  return model;
}

/** A model to change in a test, whose elements go by their first name or by their id. */
export class Draft {
  metamodel = 'lib';
  nodes: { id: string; type: string; attrs: Record<string, Value> }[];
  edges: { type: string; source: string; target: string }[];
  private names: Map<unknown, string>;

  constructor(model: Model) {
    ({ nodes: this.nodes, edges: this.edges } = structuredClone(model) as Draft);
    this.names = new Map(model.nodes.map(({ id, attrs }) => [attrs.name, id]));
  }

  node(name: string) {
    const id = this.names.get(name) ?? name;
    return this.nodes.find((node) => node.id === id)!;
  }

  set(name: string, key: string, value?: Value) {
    if (value === undefined) delete this.node(name).attrs[key];
    else this.node(name).attrs[key] = value;
    return this;
  }

  create(type: string, name: string) {
    this.nodes.push({ id: name, type, attrs: { name } });
    return this;
  }

  link(source: string, type: string, target: string, first = false) {
    const edge = { type, source: this.node(source).id, target: this.node(target).id };
    const contains = type !== 'cites';
    this.edges = this.edges.filter(
      (it) =>
        it.target !== edge.target ||
        (contains ? it.type === 'cites' : it.type !== type || it.source !== edge.source),
    );
    this.edges[first ? 'unshift' : 'push'](edge);
    return this;
  }

  within(name: string) {
    const ids = new Set([this.node(name).id]);
    for (const id of ids)
      for (const it of this.edges) if (it.source === id && it.type !== 'cites') ids.add(it.target);
    return ids;
  }

  delete(name: string) {
    const gone = this.within(name);
    this.nodes = this.nodes.filter(({ id }) => !gone.has(id));
    this.edges = this.edges.filter(({ source, target }) => !gone.has(source) && !gone.has(target));
    return this;
  }
}

export const patchModel = (file: ModelFile, model: Model, metamodel: Metamodel) =>
  new PatchableFile(file, metamodel).patched(model);
