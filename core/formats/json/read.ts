import { InputError } from '../../errors';
import type { Attribute, Metamodel, NodeType } from '../../model/metamodel';
import type { ModelEdge } from '../../model/model';
import { attributeFor, concreteType, referenceFor } from '../../model/typing';
import { suggest } from '../../suggest';
import type { Scalar, Value } from '../../versions/values';
import { ModelDocument, type DocumentNode } from '../model-files/document';
import { ListedEdges } from '../model-files/listed-edges';
import { isTechnicalName } from '../model-files/format-attributes';
import { detached, quoted, type Lines } from '../text/lines';
import type { Schema } from '../xmi/schema';
import { parseInteger } from '../xmi/values';
import { member, parseJson, type Json } from './syntax';

type WrittenEdge = ModelEdge & { readonly start: number };

const SHAPE = 'A model is { "metamodel": "…", "nodes": […], "edges": […] }.';

/** Reads what it can of a model in JSON, and lists the rest as problems. */
export function readJson(lines: Lines, { metamodel }: Schema): ModelDocument {
  return new JsonReader(new ModelDocument(lines), metamodel).read();
}

class JsonReader {
  private readonly edges: WrittenEdge[] = [];
  /** The ids of nodes that were left out. Their edges need no problem of their own. */
  private readonly refused = new Set<string>();

  constructor(
    private readonly document: ModelDocument,
    private readonly metamodel: Metamodel,
  ) {}

  read(): ModelDocument {
    try {
      this.checkTop(parseJson(this.document.lines, (item, list) => this.take(item, list)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.document.breakOff(error);
    }
    this.connect();
    return this.document;
  }

  private take(item: Json, { key }: Json): boolean {
    if (key === 'nodes') this.addNode(item);
    else if (key === 'edges') {
      const [type, source, target] = this.strings(item, 'An edge', ['type', 'source', 'target']) ?? [];
      if (type !== undefined) this.edges.push({ type, source, target, start: item.start });
    }
    return true;
  }

  private checkTop(top: Json): void {
    const { document, metamodel } = this;
    const fail = (message: string, { start }: Json): never => {
      throw new InputError(message, { place: document.lines.place(start), hint: SHAPE });
    };
    if (!member(top, 'nodes')) fail("The JSON is not a model: it has no 'nodes'.", top);
    for (const key of ['nodes', 'edges']) {
      const list = member(top, key);
      if (list && list.kind !== 'array') fail(`'${key}' must be a list.`, list);
    }
    this.checkKeys(top, ['metamodel', 'nodes', 'edges', '$schema']);
    const name = member(top, 'metamodel');
    if (!name || name.value === metamodel.name) return;
    document.report.warning('other-metamodel', name.start, () => ({
      message: `The file names the metamodel ${quoted(String(name.value))}, and is read as ${metamodel.name}.`,
    }));
  }

  private checkKeys(json: Json, known: readonly string[]): void {
    for (const { key = '', keyStart = 0 } of json.children!) {
      if (known.includes(key)) continue;
      this.document.report.error('unknown-key', keyStart, () => ({
        message: `The key ${quoted(key)} means nothing here.`,
        hint: suggest(key, known),
      }));
    }
  }

  /** The values of an object's keys, if all are strings. */
  private strings(json: Json, what: string, keys: string[], others: string[] = []): string[] | undefined {
    if (json.kind === 'object') this.checkKeys(json, [...keys, ...others]);
    const values = keys.map((key) => member(json, key)?.value);
    if (values.every((value) => typeof value === 'string')) return values;
    const key = keys[values.findIndex((value) => typeof value !== 'string')];
    this.document.report.error('bad-shape', (member(json, key) ?? json).start, () => ({
      message: `${what} must be an object with a string as its '${key}'.`,
    }));
    return undefined;
  }

  private addNode(json: Json): void {
    const { document, metamodel } = this;
    const [written, typeName] = this.strings(json, 'A node', ['id', 'type'], ['attrs']) ?? [];
    if (written === undefined) return;
    const id = detached(written);
    const earlier = document.byId.get(id);
    if (earlier) {
      return document.report.error('duplicate-id', json.start, () => ({
        message: `The id ${quoted(id)} is used twice.`,
        hint: `The first node with it is in line ${document.place(earlier).line}.`,
      }));
    }
    const members = member(json, 'attrs');
    const { proxyAttribute } = metamodel.spec;
    const isProxy =
      members && proxyAttribute !== undefined && typeof member(members, proxyAttribute)?.value === 'string';
    const type =
      (isProxy ? metamodel.type(typeName) : undefined) ??
      this.checked('unknown-type', member(json, 'type')!.start, () => concreteType(metamodel, typeName, id));
    if (!type) return void this.refused.add(id);
    const { start, end } = json;
    const attrs = members ? this.attrs(members, type, id) : {};
    const node = { id, type, attrs, index: document.nodes.length, start, end };
    document.nodes.push(node);
    document.byId.set(id, node);
  }

  private attrs(json: Json, type: NodeType, id: string): Record<string, Value> {
    const attrs: Record<string, Value> = {};
    if (json.kind !== 'object') {
      this.document.report.error('bad-shape', json.start, () => ({ message: "'attrs' must be an object." }));
      return attrs;
    }
    for (const written of json.children!) {
      const { key = '', keyStart = 0 } = written;
      const attribute = type.attributes.get(key)?.fingerprint ? undefined : type.attributes.get(key);
      if (!attribute) {
        this.document.report.error('unknown-feature', keyStart, () => ({
          message: `${type.name} has no attribute ${quoted(key)}.`,
          hint: type.references.has(key)
            ? "It is a reference, so it goes into 'edges'."
            : suggest(
                key,
                [...type.attributes.values()].flatMap(({ name, fingerprint }) =>
                  isTechnicalName(name) || fingerprint ? [] : name,
                ),
              ),
        }));
      }
      if (!attribute || written.value === null) continue;
      const value = this.checked('bad-value', written.start, () => {
        const read = (item: Json): Scalar => this.scalar(item, attribute);
        const value = written.kind === 'array' ? written.children!.map(read) : read(written);
        attributeFor(type, key, value, id);
        return value;
      });
      if (value !== undefined) attrs[attribute.name] = value;
    }
    return attrs;
  }

  private scalar({ value, start, end }: Json, { kind, name }: Attribute): Scalar {
    if (value === undefined || value === null) {
      throw new InputError(`A value of '${name}' must be a string, a number, true or false.`);
    }
    if (kind === 'int' && typeof value === 'number')
      return parseInteger(this.document.lines.text.slice(start, end)) ?? value;
    if (typeof value !== 'string') return value;
    if (kind === 'int' && /^-?\d{16,}$/.test(value)) return parseInteger(value)!;
    return kind === 'float' && /^(NaN|-?Infinity)$/.test(value) ? Number(value) : detached(value);
  }

  private connect(): void {
    const { document } = this;
    const edges = new ListedEdges(document);
    const lengths = new Map<number, number>();
    const contained = new Set<DocumentNode>();
    for (const edge of this.edges) {
      if (this.refused.has(edge.source) || this.refused.has(edge.target)) continue;
      const [node, target] = [document.byId.get(edge.source), document.byId.get(edge.target)];
      if (!node) {
        if (document.breakage) continue;
        document.report.error('bad-reference', edge.start, () => ({
          message: `The edge starts at ${quoted(edge.source)}, and the file has no such node.`,
        }));
        continue;
      }
      // A target in another file has its type checked when it is found.
      const targetType = target?.type ?? node.type.references.get(edge.type)?.target ?? node.type;
      const reference = this.checked('bad-reference', edge.start, () =>
        referenceFor(edge, node.type, targetType),
      );
      if (!reference) continue;
      const list = node.index * this.metamodel.references.length + reference.index;
      const position = lengths.get(list) ?? 0;
      lengths.set(list, position + 1);
      if (target) edges.add(reference, node, target, position);
      else document.links.push({ node, reference, position, offset: edge.start, fragment: edge.target });
    }
    edges.finish();
    for (const { reference, target } of document.edges) if (reference.containment) contained.add(target);
    for (const node of document.nodes) if (!contained.has(node)) document.roots.push(node);
  }

  /** Runs a check of the model against its metamodel, and lists its complaint as a problem at a place. */
  private checked<Result>(code: string, offset: number, check: () => Result): Result | undefined {
    try {
      return check();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.document.report.error(code, offset, () => ({ message: error.message, hint: error.hint }));
      return undefined;
    }
  }
}
