import { append, groupBy, staying } from '../../../lists';
import type { DocumentNode, ModelDocument, Remark } from '../../model-files/document';
import type { Range } from '../../text/lines';
import type { XmiLayout } from '../layout';
import type { NamespaceBindings } from '../prefixes';
import { AdjacentComments } from './comments';
import { insertion, OriginalText, oldIndexesOf, replacement, type Splice } from '../../text/splices';
import { localName } from './features';
import { withBindings } from './tag';

/** A comment or a tool's data, with the element that it belongs to. */
export interface PlacedRemark extends Remark {
  readonly text: string;
  /** Is equal for remarks that differ only in white space. */
  readonly key: string;
  readonly slot: RemarkSlot;
  /** The node that it stands beside or else in. A heading, which a blank line sets off, belongs to the container. */
  readonly owner?: DocumentNode;
  readonly scope: NamespaceBindings;
}

/**
 * A place for remarks, named alike in all files that hold the same model. The anchor is an element's rank, or
 * `rank/feature/index` for a child element with a value, or `file` for the outermost element.
 */
export type RemarkSlot = `${string} ${'before' | 'after' | 'inside' | 'tool'}`;

interface Anchor extends Range {
  readonly content?: Range;
  readonly scope: NamespaceBindings;
  /** Whether white space in it would count as text. */
  readonly isValue?: boolean;
}

/** The remarks of an XMI document by their slots, and the document's text with other remarks. */
export class Remarks {
  readonly slots = new Map<RemarkSlot, PlacedRemark[]>();
  private readonly anchors = new Map<string, Anchor>();
  private readonly original: OriginalText;
  private readonly isWrapped: boolean;

  constructor(
    document: ModelDocument,
    private readonly layout: XmiLayout,
  ) {
    const { whole, content } = document.outermost!;
    this.original = new OriginalText(document.lines.text);
    this.isWrapped = document.roots[0]?.start !== whole.start;
    this.anchors.set('file', { ...whole, content, scope: document.namespaces });
    const comments = new AdjacentComments(this.original, document.remarks);
    const places = new Map<Remark, { slot: RemarkSlot; owner?: DocumentNode }>();
    const add = (name: string, anchor: Anchor, owner: DocumentNode, container?: DocumentNode): void => {
      this.anchors.set(name, anchor);
      if (anchor.start === whole.start) return;
      for (const it of comments.before(anchor, true))
        places.set(it, { slot: `${name} before`, owner: container });
      for (const it of comments.before(anchor)) places.set(it, { slot: `${name} before`, owner });
      for (const it of comments.after(anchor)) places.set(it, { slot: `${name} after`, owner });
    };
    const inNodes = groupBy(document.remarks, ({ node }) => node);
    for (const node of document.nodes) {
      const { element, content, features, scope } = node.source!;
      add(this.nameOf(node), { ...element, content, scope }, node, node.parent);
      const counts = new Map<string, number>();
      for (const source of features.filter(({ form }) => form === 'element')) {
        const { start, end, value } = source;
        const count = counts.get(localName(source)) ?? 0;
        counts.set(localName(source), count + 1);
        const name = `${this.nameOf(node)}/${localName(source)}/${count}`;
        add(
          name,
          { start, end, content: value.end < end ? value : undefined, scope, isValue: true },
          node,
          node,
        );
        if (!this.original.slice(value).includes('<')) continue;
        for (const it of inNodes.get(node) ?? [])
          if (start < it.start && it.end < end) places.set(it, { slot: `${name} inside`, owner: node });
      }
    }
    for (const remark of document.remarks) {
      const { node, start } = remark;
      const outside = start < whole.start ? 'file before' : start >= whole.end ? 'file after' : undefined;
      const place = places.get(remark) ?? { slot: outside ?? this.slotIn(node, remark), owner: node };
      const text = this.original.slice(remark);
      const scope = node?.source!.scope ?? document.namespaces;
      append(this.slots, place.slot, { ...remark, ...place, text, key: text.replace(/\s+/g, ' '), scope });
    }
  }

  all(): PlacedRemark[] {
    return [...this.slots.values()].flat();
  }

  /** The slot for a remark at the end of a node of this document, or else of the outermost element. */
  private slotIn(node: DocumentNode | undefined, { kind }: Pick<Remark, 'kind'>): RemarkSlot {
    return `${node ? this.nameOf(node) : 'file'} ${kind === 'tool' ? 'tool' : 'inside'}`;
  }

  /** The slot of this document for one of another, which may have a wrapper or child elements that this lacks. */
  nearest(slot: RemarkSlot, kind: Remark['kind']): RemarkSlot {
    const [name, place] = slot.split(' ');
    const isBeside = place === 'before' || place === 'after';
    const inside = kind === 'tool' ? 'tool' : 'inside';
    if (!this.anchors.has(name)) return `${name.split('/')[0]} ${inside}`;
    if (this.isWrapped) return slot;
    if (name === '0' && isBeside) return `file ${place}`;
    return name === 'file' && !isBeside ? `0 ${inside}` : slot;
  }

  /** The text with these remarks in these slots. Those that are there already stay as they are. */
  textWith(wanted: ReadonlyMap<RemarkSlot, readonly PlacedRemark[]>): string {
    const { original } = this;
    const splices: Splice[] = [];
    const fillings = new Map<Anchor, string[]>();
    for (const [slot, remarks] of wanted) {
      const [name, place] = slot.split(' ');
      const anchor = this.anchors.get(name)!;
      const olds = this.slots.get(slot) ?? [];
      const places = oldIndexesOf(
        olds.map(({ key }) => key),
        remarks.map(({ key }) => key),
      );
      const stays = staying(places);
      const kept = new Set(places.filter((_, i) => stays[i]).map((index) => olds[index]));
      const isInValue = anchor.isValue && place === 'inside';
      for (const old of olds)
        if (!kept.has(old)) splices.push(isInValue ? replacement(old, '') : original.removal(old));
      const [first] = kept;
      let previous: Range | undefined;
      remarks.forEach((remark, i) => {
        if (stays[i]) return void (previous = olds[places[i]]);
        const bound =
          remark.kind === 'tool' ? withBindings(remark.text, remark.scope, anchor.scope) : remark.text;
        const text = bound.replace(/\r\n?|\n/g, original.lineEnd);
        const gap = (beside: Range): string =>
          isInValue ? '' : place === 'after' && name !== 'file' ? ' ' : this.lead(beside);
        if (previous) splices.push(insertion(previous.end, gap(previous) + text));
        else if (first) splices.push(insertion(first.start, text + gap(first)));
        else if (place === 'before') splices.push(insertion(anchor.start, text + gap(anchor)));
        else if (place === 'after') splices.push(insertion(anchor.end, gap(anchor) + text));
        else append(fillings, anchor, text);
      });
    }
    for (const [anchor, texts] of fillings) splices.push(this.filling(anchor, texts));
    return original.spliced({ start: 0, end: original.text.length }, splices);
  }

  /** Adds to the end of an element's content. */
  private filling(anchor: Anchor, texts: readonly string[]): Splice {
    const { original } = this;
    const { content, isValue } = anchor;
    const outer = isValue ? '' : this.lead(anchor);
    const unit = /[\r\n]([ \t]+)</.exec(original.text)?.[1] ?? '  ';
    const added = texts.map((text) => (outer && outer + unit) + text).join('');
    if (content) return insertion(isValue ? content.end : original.spaceBefore(content.end).start, added);
    const name = /[^\s</>]+/.exec(original.slice(anchor))![0];
    const { start } = original.spaceBefore(anchor.end - '/>'.length);
    return { start, end: anchor.end, text: `>${added}${outer}</${name}>` };
  }

  /** A line end and the indentation of something that starts a line, or else nothing. */
  private lead({ start }: Range): string {
    const indent = this.original.indentAt(start);
    return indent === undefined ? '' : this.original.lineEnd + indent;
  }

  private nameOf({ id }: DocumentNode): string {
    return String(this.layout.element(id)!.rank);
  }
}
