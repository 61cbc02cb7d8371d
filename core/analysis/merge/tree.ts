import { XMI_ID } from '../../formats/models/technical';
import type { Metamodel } from '../../model/metamodel';
import type { Model, ModelNode } from '../../model/model';
import { append } from '../../lists';

/** A plain model as its containment tree, for matching it with another. */
export class Tree {
  readonly nodes: ReadonlyMap<string, ModelNode>;
  /** The roots are under no id. */
  private readonly children = new Map<string | undefined, string[]>();
  private readonly parents = new Map<string, string>();
  private readonly links = new Map<string, string[]>();
  private readonly prints = new Map<string, number>();

  /** @param texts Numbers texts, so that the prints of several trees can be compared. */
  constructor(
    readonly model: Model,
    metamodel: Metamodel,
    private readonly texts: Map<string, number>,
  ) {
    this.nodes = new Map(model.nodes.map((node) => [node.id, node]));
    for (const { type, source, target } of model.edges) {
      const { containment } = metamodel.type(this.nodes.get(source)!.type)!.references.get(type)!;
      if (!containment || this.parents.has(target))
        append(this.links, source, `${type} -> ${this.label(target)}`);
      else {
        this.parents.set(target, source);
        append(this.children, source, target);
      }
    }
    for (const { id } of model.nodes) if (!this.parents.has(id)) append(this.children, undefined, id);
  }

  contents(id: string | undefined): readonly string[] {
    return this.children.get(id) ?? [];
  }

  /**
   * What an id adds to its container's, without any count: a name, `@list.` or `@feature`. There is none for an
   * id that the file declares.
   */
  step(id: string): string | undefined {
    const { type, attrs } = this.nodes.get(id)!;
    if (XMI_ID in attrs) return undefined;
    const parent = this.parents.get(id);
    const bare = id.replace(/\[\d+\]$/, '');
    if (parent === undefined) {
      const isEnd = (name: unknown): boolean => bare === name || bare.endsWith(`#${String(name)}`);
      return [type, attrs.name, attrs.Name, attrs.key].some(isEnd) ? bare : undefined;
    }
    const start = bare.startsWith(`${parent}/`)
      ? parent.length
      : /(^|#)…/.test(bare)
        ? bare.indexOf('/')
        : undefined;
    return start === undefined ? undefined : bare.slice(start + 1).replace(/^(@.*\.)\d+$/, '$1');
  }

  /** What counts in place of the name: for an Ecore operation also its parameters' types, and for these their index. */
  signature(id: string): string | undefined {
    const parameters = (operation?: string): string[] =>
      this.contents(operation).filter((it) => this.nodes.get(it)!.type === 'EParameter');
    const { type } = this.nodes.get(id)!;
    if (type === 'EParameter') return `(${parameters(this.parents.get(id)).indexOf(id)})`;
    if (type !== 'EOperation') return undefined;
    const types = parameters(id).map(
      (it) => this.links.get(it) ?? this.contents(it).map((part) => this.print(part)),
    );
    return `${this.step(id)}(${types.join()})`;
  }

  /** Each thing that can be said of a node: a value, a reference, or the print of one of its contents. */
  traits(id: string): string[] {
    const values = Object.entries(this.nodes.get(id)!.attrs).filter(([name]) => !name.includes(':'));
    return [
      ...values.map((entry) => JSON.stringify(entry)).sort(),
      ...(this.links.get(id) ?? []),
      ...this.contents(id).map((child) => String(this.print(child))),
    ];
  }

  /** A number that is the same for nodes that are alike with all their contents. */
  print(id: string): number {
    const { prints, texts } = this;
    const open = new Set(prints.has(id) ? [] : [id]);
    for (const node of open) for (const child of this.contents(node)) if (!prints.has(child)) open.add(child);
    // Only a cycle of containment meets this first entry.
    for (const node of open) prints.set(node, -1);
    for (const node of [...open].reverse()) {
      const text = [this.nodes.get(node)!.type, ...this.traits(node)].join('\n');
      if (!texts.has(text)) texts.set(text, texts.size);
      prints.set(node, texts.get(text)!);
    }
    return prints.get(id)!;
  }

  /** What stands for a node in a reference: its id or, if that has a count in it and may shift, its first value. */
  private label(id: string): string {
    const { type, attrs } = this.nodes.get(id)!;
    return /@[^/]*\.\d|\[\d+\]/.test(id) ? JSON.stringify([type, Object.values(attrs).at(0)]) : id;
  }
}
