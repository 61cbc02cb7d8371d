import { fileURLToPath } from 'node:url';
import {
  synchronize,
  synchronizeEdits,
  type SyncResult,
  type SyncSettings,
  type SyncState,
} from '../../core/sync';
import { applyEdits } from '../../core/sync/edits';
import { readModel, writeModel } from '../../core/formats/model-files';
import type { Grammar, Side } from '../../core/grammar/grammar';
import type { Edit } from '../../core/model/edits';
import type { Model } from '../../core/model/model';
import { diskLoader, loadGrammar } from '../../core/workspace/grammars';
import type { Value } from '../../core/versions/values';

export const EXAMPLE = fileURLToPath(new URL('../../examples/families', import.meta.url));
export const families = loadGrammar('families2persons.tgg', diskLoader(EXAMPLE));

/** Collects edits to a model. An element is found by the end of its path of names, as in `Simpson/Bart`. */
export class Editor {
  readonly edits: Edit[] = [];

  constructor(
    private readonly start: Model,
    private readonly metamodel: Grammar['source'],
    private readonly newId: () => string,
  ) {}

  get model(): Model {
    return applyEdits(this.start, this.metamodel, this.edits).model;
  }

  /** A name may be followed by `#2` for the second element that bears it. `/` is the first root. */
  id(path: string): string {
    const { nodes } = this.model;
    if (nodes.some(({ id }) => id === path)) return path;
    if (path === '/') return nodes[0].id;
    let found: string | undefined;
    for (const step of path.split('/')) {
      const [name, count = 1] = step.split('#');
      const within = found;
      const candidates = nodes.filter(
        ({ id, attrs }) => attrs.name === name && (!within || this.holder(id)?.source === within),
      );
      found = candidates[Number(count) - 1]?.id;
      if (!found) throw new Error(`There is no ${path}.`);
    }
    return found!;
  }

  add(parent: string, list: string, type: string, attrs: string | Record<string, Value>): string {
    const [source, id] = [this.id(parent), this.newId()];
    this.edits.push({
      kind: 'createNode',
      id,
      type,
      attrs: typeof attrs === 'string' ? { name: attrs } : attrs,
    });
    this.edits.push({ kind: 'createEdge', type: list, source, target: id });
    return id;
  }

  set(path: string, name: string, value: Value | undefined): this {
    this.edits.push({ kind: 'setAttribute', id: this.id(path), name, value });
    return this;
  }

  rename(path: string, name: string): this {
    return this.set(path, 'name', name);
  }

  delete(path: string): this {
    this.edits.push({ kind: 'deleteNode', id: this.id(path) });
    return this;
  }

  move(path: string, parent: string, list: string): this {
    const [target, source] = [this.id(path), this.id(parent)];
    this.edits.push(
      { ...this.holder(target)!, kind: 'deleteEdge' },
      { kind: 'createEdge', type: list, source, target },
    );
    return this;
  }

  link(from: string, type: string, to: string, kind: 'createEdge' | 'deleteEdge' = 'createEdge'): this {
    this.edits.push({ kind, type, source: this.id(from), target: this.id(to) });
    return this;
  }

  /** Adds families written as `Simpson f:Homer s:Bart`. */
  families(...texts: string[]): this {
    for (const text of texts) {
      const [name, ...members] = text.split(/ (?=\w:)/);
      this.members(this.add('/', 'families', 'Family', name), ...members);
    }
    return this;
  }

  members(family: string, ...members: string[]): this {
    for (const it of members)
      this.add(
        family,
        ROLES.find(([letter]) => letter === it[0])!,
        'FamilyMember',
        it.slice(2),
      );
    return this;
  }

  /** Adds persons written as `M Simpson, Homer`. */
  persons(...texts: string[]): this {
    for (const it of texts) this.add('/', 'persons', it[0] === 'M' ? 'Male' : 'Female', it.slice(2));
    return this;
  }

  private holder(id: string) {
    const { nodes, edges } = this.model;
    const typeOf = (id: string) => this.metamodel.type(nodes.find((node) => node.id === id)!.type)!;
    return edges.find((it) => it.target === id && typeOf(it.source).references.get(it.type)!.containment);
  }
}

export const ROLES = ['father', 'mother', 'sons', 'daughters'];

export type Script = Partial<Record<Side, (editor: Editor) => unknown>>;

/** Two models that are kept in step: through edit operations, or through XMI files that have no ids. */
export class Pair {
  state: SyncState;
  options: Record<string, boolean> = {};
  private count = 0;

  constructor(
    readonly mode: 'edits' | 'files',
    readonly grammar = families,
    source: Model = {
      metamodel: 'Families',
      nodes: [{ id: 'root', type: 'FamilyRegister', attrs: {} }],
      edges: [],
    },
  ) {
    this.state = synchronize(grammar, { source }).state!;
  }

  editor(side: Side, script: Script = {}): Editor {
    const editor = new Editor(this.state[side], this.grammar[side], () => `new${this.count++}`);
    script[side]?.(editor);
    return editor;
  }

  /** Synchronizes after some edits, and leaves the pair as it is. */
  attempt(script: Script, settings: SyncSettings = {}): SyncResult {
    const { grammar, state } = this;
    const [source, target] = [this.editor('source', script), this.editor('target', script)];
    const all = { options: this.options, ...settings };
    if (this.mode === 'edits')
      return synchronizeEdits(grammar, state, { source: source.edits, target: target.edits }, all);
    return synchronize(grammar, {
      ...all,
      state: JSON.parse(JSON.stringify(state)),
      source: throughFile(source.model, grammar.source),
      target: throughFile(target.model, grammar.target),
      identifiers: { source: () => undefined, target: () => undefined },
    });
  }

  sync(script: Script, settings?: SyncSettings): this {
    const { state, conflicts } = this.attempt(script, settings);
    if (!state) throw new Error(conflicts[0].message);
    this.state = state;
    return this;
  }

  source(edit: Script['source']): this {
    return this.sync({ source: edit });
  }

  target(edit: Script['target']): this {
    return this.sync({ target: edit });
  }

  get families(): string[] {
    return familiesIn(this.state.source);
  }

  get persons(): string[] {
    return personsIn(this.state.target);
  }
}

export function throughFile(model: Model, metamodel: Grammar['source']): Model {
  const bytes = new TextEncoder().encode(writeModel(model, metamodel, 'xmi'));
  return readModel([{ path: 'model.xmi', bytes }], metamodel).model;
}

function childrenIn({ nodes, edges }: Model, id: string, list: string) {
  const ids = edges.filter(({ source, type }) => source === id && type === list).map(({ target }) => target);
  return ids.map((id) => nodes.find((node) => node.id === id)!);
}

export function familiesIn(model: Model, sorted = false): string[] {
  const arranged = (texts: string[]) => (sorted ? texts.sort() : texts);
  const members = (id: string) =>
    ROLES.flatMap((role) =>
      arranged(childrenIn(model, id, role).map(({ attrs }) => `${role[0]}:${attrs.name}`)),
    );
  const all = childrenIn(model, model.nodes[0].id, 'families');
  return arranged(all.map(({ id, attrs }) => [attrs.name, ...members(id)].join(' ')));
}

export function personsIn(model: Model): string[] {
  return childrenIn(model, model.nodes[0].id, 'persons').map(
    ({ type, attrs }) => `${type[0]} ${attrs.name}${attrs.birthday ? ` *${attrs.birthday}` : ''}`,
  );
}
