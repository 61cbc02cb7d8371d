import { getOrCreate } from '../../lists';
import type { Reference } from '../../model/metamodel';
import { UNLISTED, type DocumentNode, type ModelDocument } from './document';

/** Adds edges to a document, each once, although a file may list it at both of its ends. */
export class ListedEdges {
  private readonly known = new Map<Reference, Set<number>>();
  private readonly turned: [Reference, DocumentNode, DocumentNode][] = [];

  /** @param document Must have all its nodes. */
  constructor(private readonly document: ModelDocument) {}

  add(reference: Reference, node: DocumentNode, target: DocumentNode, position: number): void {
    if (reference.mirrored) this.turned.push([reference.opposite!, target, node]);
    else this.store(reference, node, target, position);
  }

  /** Adds the edges that were listed only at their mirrored end. */
  finish(): void {
    this.turned.forEach(([reference, source, target], i) =>
      this.store(reference, source, target, UNLISTED + i),
    );
  }

  private store(reference: Reference, source: DocumentNode, target: DocumentNode, position: number): void {
    if (target.parent === source && target.containment === reference) return;
    const pairs = getOrCreate(this.known, reference, () => new Set());
    const pair = source.index * this.document.nodes.length + target.index;
    if (pairs.has(pair)) return;
    pairs.add(pair);
    this.document.edges.push({ reference, source, target, position });
  }
}
