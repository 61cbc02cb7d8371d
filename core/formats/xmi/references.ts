import { append, getOrCreate } from '../../lists';
import type { Reference } from '../../model/metamodel';
import type { DocumentNode, DocumentLink, ModelDocument } from '../model-files/document';
import { ListedEdges } from '../model-files/listed-edges';
import { ORDER, REPEATS } from '../model-files/format-attributes';
import { detached } from '../text/lines';
import type { Schema } from './schema';
import { wordsOf, type Tag } from './xml';

/** The references that a file writes out, kept until all the elements that they can mean are known. */
export class WrittenReferences {
  private written: DocumentLink[] = [];

  constructor(
    private readonly document: ModelDocument,
    private readonly schema: Schema,
  ) {}

  /** Takes an attribute such as `//@a.0 b:Type other.xmi#id`, and says how many targets it has. */
  addList(node: DocumentNode, reference: Reference, text: string, tag: Tag): number {
    const words = wordsOf(text);
    let count = 0;
    for (let i = 0; i < words.length; i++) {
      const typed = /^[^#/:]+:[^#/:]+$/.test(words[i]) && words[i + 1]?.includes('#');
      const type = typed ? words[i++] : undefined;
      this.addOne(node, reference, count++, words[i].includes('#') ? words[i] : `#${words[i]}`, type, tag);
    }
    return count;
  }

  addOne(
    node: DocumentNode,
    reference: Reference,
    position: number,
    href: string,
    typeName: string | undefined,
    tag: Tag,
  ): void {
    const hash = href.includes('#') ? href.indexOf('#') : href.length;
    const [uri, fragment] = [href.slice(0, hash), href.slice(hash + 1)];
    const link = { node, reference, position, offset: tag.start, uri, fragment };
    if (typeName === undefined) return void this.written.push(link);
    const { prefix, local, uri: namespace } = tag.scope.resolve(typeName);
    const type = this.schema.type(local, namespace, prefix);
    if (type) this.document.dialect.note(this.schema, type, namespace);
    if (type?.isA(reference.target)) this.written.push({ ...link, type });
    else
      this.written.push({
        ...link,
        foreignType: namespace ? [prefix, local, namespace].map(detached) : undefined,
      });
  }

  /** Turns those within the file into edges, and leaves the others as the document's links. */
  resolve(): void {
    const { document } = this;
    const edges = new ListedEdges(document);
    const mirroredLists = new Map<DocumentNode, Map<Reference, DocumentNode[]>>();
    const listed = new Set<DocumentNode | string>();
    let previous: DocumentLink | undefined;
    for (const link of this.written.sort(byList)) {
      const { node, reference } = link;
      const target = link.uri === '' ? document.find(link.fragment) : undefined;
      const named = target ?? `${link.uri}#${link.fragment}`;
      if (listed.size > 0 && byList(previous!, link) !== 0) listed.clear();
      previous = link;
      if (listed.has(named)) {
        keepRepeat(link, typeof named === 'string' ? detached(named) : named.id);
        continue;
      }
      listed.add(named);
      if (!target?.type.isA(reference.target)) {
        document.links.push(link);
        continue;
      }
      edges.add(reference, node, target, link.position);
      if (!reference.mirrored || reference.upper <= 1 || !node.type.attributes.has(ORDER)) continue;
      const lists = getOrCreate(mirroredLists, node, () => new Map());
      append(lists, reference, target);
    }
    edges.finish();
    for (const [node, lists] of mirroredLists) keepOrder(node, lists);
    this.written = [];
  }
}

function byList(a: DocumentLink, b: DocumentLink): number {
  return a.node.index - b.node.index || a.reference.index - b.reference.index;
}

/** Notes a further mention of a target in a list. */
function keepRepeat({ node: { type, attrs }, reference, position }: DocumentLink, target: string): void {
  if (!type.attributes.has(REPEATS) || reference.upper <= 1 || reference.containment) return;
  ((attrs[REPEATS] ??= []) as string[]).push(`${reference.name} ${position} ${target}`);
}

function keepOrder(node: DocumentNode, lists: Map<Reference, DocumentNode[]>): void {
  const order = [...lists]
    .filter(([, list]) => list.some((target, i) => i > 0 && list[i - 1].index > target.index))
    .flatMap(([{ name }, list]) => list.map(({ id }) => `${name} ${id}`));
  if (order.length > 0) node.attrs[ORDER] = order;
}
