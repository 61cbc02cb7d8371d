import { InputError } from '../../errors';
import type { NodeType, Reference } from '../../model/metamodel';
import { suggest } from '../../suggest';
import type { Scalar } from '../../versions/values';
import { ModelDocument, type DocumentNode } from '../model-files/document';
import { ROOT_INDEX, SCHEMA_LOCATION, XMI_ID } from '../model-files/format-attributes';
import { detached, quoted, type Lines, type Range } from '../text/lines';
import { FragmentIndex } from './fragments';
import { assignIds } from './ids';
import { WrittenReferences } from './references';
import type { Schema, XmiAttribute } from './schema';
import { SourceNotes } from './source';
import { controlsOf, isControl, type Controls } from './controls';
import { offsetOf, WrittenValues } from './written-values';
import { parseXml, type Tag, type XmlHandler } from './xml';

/** An open element. */
type Frame =
  | { kind: 'node'; node: DocumentNode; lengths?: number[] }
  | { kind: 'value'; node: DocumentNode; tag: Tag; attribute: XmiAttribute; text: string }
  /** A reference or a null value. */
  | { kind: 'feature'; node: DocumentNode; tag: Tag; text: string | null }
  /** `xmi:XMI`, which holds the roots. */
  | { kind: 'wrapper' }
  /** `xmi:Extension` or the like. */
  | { kind: 'tool'; node?: DocumentNode }
  | { kind: 'skipped' };

type NodeFrame = Extract<Frame, { kind: 'node' }>;

const SKIPPED: Frame = { kind: 'skipped' };

/** Reads what it can of an XMI or Ecore file, and lists the rest as problems. */
export function readXmi(lines: Lines, schema: Schema, ranges = false): ModelDocument {
  const reader = new XmiReader(new ModelDocument(lines), schema, ranges);
  reader.document.mayListProxies = false;
  try {
    parseXml(lines, reader);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    reader.document.breakOff(error);
  }
  return reader.finish();
}

class XmiReader implements XmlHandler {
  private readonly frames: Frame[] = [];
  private readonly xmiIds = new Map<DocumentNode, string>();
  private readonly references: WrittenReferences;
  private readonly values: WrittenValues;
  private schemaLocation?: string;
  private rootCount = 0;
  private readonly notes?: SourceNotes;
  readonly comment?: XmlHandler['comment'];

  constructor(
    readonly document: ModelDocument,
    private readonly schema: Schema,
    ranges: boolean,
  ) {
    this.references = new WrittenReferences(document, schema);
    this.values = new WrittenValues(document);
    if (!ranges) return;
    this.notes = new SourceNotes(document);
    this.comment = (range) => {
      const frame = this.frames.at(-1);
      if (frame?.kind === 'skipped' || frame?.kind === 'tool') return;
      document.remarks.push({
        ...range,
        kind: 'comment',
        node: frame?.kind === 'wrapper' ? undefined : frame?.node,
      });
    };
  }

  open(tag: Tag): void {
    const controls = controlsOf(tag);
    this.notes?.enter(tag, controls);
    this.frames.push(this.frameFor(tag, controls, this.frames.at(-1)));
  }

  text(text: string): void {
    const frame = this.frames.at(-1);
    if (frame?.kind === 'value') frame.text += text;
    else if (frame?.kind === 'node' && /\S/.test(text)) {
      this.document.report.error('stray-text', frame.node.start, () => ({
        message: `The text ${quoted(text.trim())} belongs to no feature of this ${frame.node.type.name}.`,
      }));
    }
  }

  close(endTag: Range): void {
    const frame = this.frames.pop()!;
    if (frame.kind === 'value') this.values.add(frame.node, frame.attribute, frame.text, frame.tag);
    const { notes } = this;
    if (!notes) return;
    if (frame.kind === 'node') notes.endNode(frame.node, endTag);
    else if (frame.kind === 'tool') notes.endToolData(frame.node, endTag);
    else if ('text' in frame) notes.endFeature(frame.node, frame.text, endTag);
    notes.leave(endTag);
  }

  finish(): ModelDocument {
    const { document } = this;
    const { roots } = document;
    if (roots.length > 1) roots.forEach((root, index) => keep(root, ROOT_INDEX, index));
    if (roots.length > 0 && this.schemaLocation)
      keep(roots[0], SCHEMA_LOCATION, detached(this.schemaLocation));
    const fragments = new FragmentIndex(roots, assignIds(document, this.schema, this.xmiIds), this.schema);
    document.find = fragments.find.bind(fragments);
    this.references.resolve();
    return document;
  }

  private frameFor(tag: Tag, controls: Controls, above: Frame | undefined): Frame {
    if (above?.kind === 'skipped' || above?.kind === 'tool') return SKIPPED;
    if (!above) {
      this.document.namespaces = new Map(tag.scope.uris);
      this.schemaLocation = controls.schemaLocation;
    }
    if (isControl(tag.name, tag.scope)) {
      if (!above && tag.name.endsWith('XMI')) return { kind: 'wrapper' };
      this.document.report.warning('tool-data', tag.start, () => ({
        message: `<${tag.name}> holds a tool's own data, which is not part of the model and is left out.`,
      }));
      return { kind: 'tool', node: above?.kind === 'wrapper' ? undefined : above?.node };
    }
    if (!above || above.kind === 'wrapper') {
      const type = this.typeFor(tag, controls.type ?? tag.name);
      const position = this.rootCount++;
      return type ? this.addNode(tag, controls, type, position) : SKIPPED;
    }
    if (above.kind === 'node') return this.featureFrame(tag, controls, above);
    this.document.report.error('unknown-feature', tag.start, () => ({
      message: `<${above.tag.name}> holds one value, and cannot have <${tag.name}> in it.`,
    }));
    return SKIPPED;
  }

  private featureFrame(tag: Tag, controls: Controls, above: NodeFrame): Frame {
    const { node } = above;
    const name = tag.name.slice(tag.name.indexOf(':') + 1);
    const attribute = node.type.attributes.get(name);
    const reference = node.type.references.get(name);
    if (!attribute && !reference) {
      this.unknownFeature(node, name, tag.start);
      return SKIPPED;
    }
    if (controls.nil) {
      this.values.addNull(node, (attribute ?? reference)!, tag);
      return { kind: 'feature', node, tag, text: null };
    }
    if (!reference) return { kind: 'value', node, tag, attribute: attribute!, text: '' };

    const href = controls.href ?? this.plainHref(tag, reference, controls);
    if (href !== undefined) {
      this.references.addOne(
        node,
        reference,
        this.nextPosition(above, reference, tag),
        href,
        controls.type,
        tag,
      );
      return { kind: 'feature', node, tag, text: href };
    }
    if (!reference.containment) {
      this.document.report.error('bad-reference', tag.start, () => ({
        message: `'${name}' is not a containment, so its element needs an href.`,
      }));
      return SKIPPED;
    }
    const type = this.typeFor(tag, controls.type, reference);
    const position = this.nextPosition(above, reference, tag);
    if (!type) return SKIPPED;
    const frame = this.addNode(tag, controls, type, position, node, reference);
    this.document.edges.push({ reference, source: node, target: frame.node, position });
    (node.children ??= []).push(frame.node);
    return frame;
  }

  /** An attribute `href` makes a reference, unless a contained element has a feature of that name. */
  private plainHref(tag: Tag, reference: Reference, controls: Controls): string | undefined {
    const { href } = tag.attributes;
    if (href === undefined || !reference.containment) return href;
    const type = controls.type === undefined ? reference.target : this.named(controls.type, tag);
    return type?.attributes.has('href') || type?.references.has('href') ? undefined : href;
  }

  private nextPosition(frame: NodeFrame, reference: Reference, tag: Tag, count = 1): number {
    const lengths = (frame.lengths ??= []);
    const position = lengths[reference.index] ?? 0;
    lengths[reference.index] = position + count;
    if (position + count > 1 && reference.upper <= 1) {
      this.document.report.warning('too-many-values', tag.start, () => ({
        message: `This ${frame.node.type.name} has more than one '${reference.name}'.`,
      }));
    }
    return position;
  }

  private named(name: string, tag: Tag): NodeType | undefined {
    const { local, uri, prefix } = tag.scope.resolve(name);
    const type = this.schema.type(local, uri, prefix);
    if (type && this.notes) this.document.dialect.note(this.schema, type, uri);
    return type;
  }

  private typeFor(tag: Tag, name: string | undefined, containment?: Reference): NodeType | undefined {
    const type = name === undefined ? containment!.target : this.named(name, tag);
    const fits = (other: NodeType): boolean =>
      !other.abstract && (!containment || other.isA(containment.target));
    if (type && fits(type)) return type;
    this.document.report.error(type ? 'wrong-type' : 'unknown-type', tag.start, () => {
      const { metamodel } = this.schema;
      const local = name === undefined ? '' : tag.scope.resolve(name).local;
      const choices = metamodel.types.filter(fits).map((other) => this.schema.localName(other));
      const message = !type
        ? `The metamodel ${metamodel.name} has no type ${quoted(local)}.`
        : type.abstract
          ? `The type ${type.name} is abstract, so <${tag.name}> needs another as its xsi:type.`
          : `'${containment!.name}' holds elements of type ${containment!.target.name}, not ${type.name}.`;
      return { message, hint: suggest(local, choices) };
    });
    return undefined;
  }

  private addNode(
    tag: Tag,
    controls: Controls,
    type: NodeType,
    position: number,
    parent?: DocumentNode,
    containment?: Reference,
  ): NodeFrame {
    const { document } = this;
    const { start, end, attributes } = tag;
    const source = this.notes?.start();
    const index = document.nodes.length;
    const node = {
      id: '',
      type,
      attrs: {},
      index,
      start,
      end,
      parent,
      containment,
      position,
      children: undefined,
      source,
    };
    const frame: NodeFrame = { kind: 'node', node, lengths: undefined };
    document.nodes.push(node);
    if (!parent) document.roots.push(node);
    if (controls.id !== undefined) {
      this.xmiIds.set(node, controls.id);
      keep(node, XMI_ID, detached(controls.id));
    }
    for (const name in attributes) {
      if (!isControl(name, tag.scope)) this.setFeature(frame, name, tag);
    }
    return frame;
  }

  private setFeature(frame: NodeFrame, written: string, tag: Tag): void {
    const { node } = frame;
    const text = tag.attributes[written];
    const name = written.slice(written.indexOf(':') + 1);
    const attribute = node.type.attributes.get(name);
    if (attribute) return this.values.addAll(node, attribute, tag, written);
    const reference = node.type.references.get(name);
    if (!reference) return this.unknownFeature(node, name, offsetOf(this.document, tag, written));
    const count = this.references.addList(node, reference, text, tag);
    this.nextPosition(frame, reference, tag, count);
    if (count === 0) this.values.setEmpty(node, reference);
  }

  private unknownFeature({ type }: DocumentNode, name: string, offset: number): void {
    this.document.report.error('unknown-feature', offset, () => ({
      message: `${type.name} has no feature ${quoted(name)}.`,
      hint: suggest(
        name,
        this.schema.features(type).map((feature) => feature.name),
      ),
    }));
  }
}

/** Sets a technical attribute, if the metamodel has it. */
function keep(node: DocumentNode, name: string, value: Scalar): void {
  if (node.type.attributes.has(name)) node.attrs[name] = value;
}
