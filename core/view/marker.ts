import type { Finding } from '../analysis/findings';
import { containersOf, type BoxLink } from '../notation/notation';
import { NO_EDGE, type EdgeId } from '../model/edges';
import type { NodeId } from '../model/nodes';
import type { VersionSet } from '../versions/sets';
import type { Column } from './column';
import type { Marks } from './data';
import { outputSide } from './side-view';

/** A finding or a conflict, to be shown on its elements. */
export type Flag = Pick<Finding, 'message' | 'side' | 'elements'>;

/** Gives the marks of one column that do not come from a comparison. */
export class Marker {
  private readonly flagged = new Map<NodeId, Set<string>>();
  private readonly counts = new Map<VersionSet, number>();
  private looseEdges?: Set<number>;

  /** @param drawn A flag also goes to an element's containers, as far as the first that has a shape. */
  constructor(
    private readonly column: Column,
    flags: readonly Flag[],
    drawn: (node: NodeId) => boolean,
  ) {
    const { reading } = column.view;
    for (const { message, side, elements } of flags) {
      for (const node of side === column.side ? elements.flatMap((id) => reading.find(id) ?? []) : []) {
        for (const bearer of [node, ...containersOf(reading, node).reverse()]) {
          this.flag(bearer, message);
          if (drawn(bearer)) break;
        }
      }
    }
  }

  /** Lets the nodes of two columns show the flags of their counterparts too. */
  static share(a: Marker, b: Marker): void {
    const echoes = [
      [a, b],
      [b, a],
    ].flatMap(([from, to]) =>
      [...from.flagged].flatMap(([node, messages]) =>
        from.column.view
          .counterparts(node)
          .map((counterpart) => ({ to, counterpart, messages: [...messages] })),
      ),
    );
    for (const { to, counterpart, messages } of echoes)
      for (const message of messages) to.flag(counterpart, message);
  }

  findings(node: NodeId): string[] | undefined {
    const messages = this.flagged.get(node);
    return messages && [...messages];
  }

  /** @param box Has the node as a part. A part that is in all its versions does not count them again. */
  ofNode(node: NodeId, box?: NodeId): Marks {
    const { view } = this.column;
    return {
      untranslated: view.untranslated(node),
      findings: this.findings(node),
      versions: this.count(view.model.nodes.presence[node], box),
    };
  }

  ofLink(from: NodeId, link: BoxLink<NodeId>): Marks {
    if (link.node !== undefined) return this.ofNode(link.node, from);
    const { model, transformation, version } = this.column.view;
    const reference = model.typeOf(from).references.get(link.reference);
    const edge =
      reference && !reference.mirrored ? model.edges.find(reference.index, from, link.to) : NO_EDGE;
    if (edge === NO_EDGE) return {};
    return {
      untranslated: this.isLoose(edge)
        ? transformation.explain({ kind: 'edge', element: edge }, version).reason
        : undefined,
      versions: this.count(model.edges.presence[edge], from, link.to),
    };
  }

  private flag(node: NodeId, message: string): void {
    this.flagged.set(node, (this.flagged.get(node) ?? new Set<string>()).add(message));
  }

  /** Whether an edge is untranslated though its ends are not, which would say it all. */
  private isLoose(edge: EdgeId): boolean {
    const { transformation, version, model, side } = this.column.view;
    if (side === outputSide(transformation)) return false;
    this.looseEdges ??= new Set(
      transformation
        .untranslated(model.space.sets.only(version))
        .flatMap(({ kind, element }) => (kind === 'edge' ? [element] : [])),
    );
    return this.looseEdges.has(edge);
  }

  private count(set: VersionSet, ...implying: (NodeId | undefined)[]): number | undefined {
    const { mode, view } = this.column;
    if (mode !== 'overlay' || implying.some((node) => node && view.model.nodes.presence[node] === set))
      return undefined;
    if (!this.counts.has(set)) this.counts.set(set, view.model.space.sets.members(set).length);
    return this.counts.get(set);
  }
}
