import { linkTable } from '../../engine/link-table';
import type { OrderedGraphs } from '../../engine/matching/graphs';
import { NodeIndexes } from '../../engine/matching/indexes';
import { holdsNodes, INPUT_EDGES, LINKS, type Table } from '../../engine/matching/tables';
import { DocumentOrder } from '../../engine/order/document-order';
import type { Location } from '../../engine/order/locations';
import { bySide, otherSide, SIDES, type Grammar, type Side } from '../../grammar/grammar';
import { NO_EDGE, type EdgeId, type EdgeTable } from '../../model/edges';
import type { Reference } from '../../model/metamodel';
import type { NodeId } from '../../model/nodes';
import { Edge, type Element, type Node } from './elements';
import { SideModel, type SideObserver } from './side';
import { Stages } from './stages';

/** Both sides and their correspondences at the three stages of a synchronization, for the engine to search. */
export class SyncTriple implements SideObserver {
  readonly stages = new Stages();
  readonly sides: Readonly<Record<Side, SideModel>>;
  /** As the rules that translate a side see it. */
  readonly graphs: Readonly<Record<Side, OrderedGraphs>>;
  /** The correspondences, from each side to the other. The two tables have the same rows. */
  private readonly links: Readonly<Record<Side, EdgeTable>> = bySide(linkTable);
  private readonly linkAt: (Edge | undefined)[] = [undefined];
  private readonly orders: Partial<Record<Side, DocumentOrder>> = {};

  constructor(grammar: Grammar) {
    this.sides = bySide((side) => new SideModel(side, grammar[side], this.stages, this));
    this.graphs = bySide((side) => {
      const [input, output] = [this.sides[side].model, this.sides[otherSide(side)].model];
      return {
        input,
        output,
        tables: [input.nodes, input.edges, output.nodes, output.edges, this.links[side]],
        untranslated: this.sides[side].untranslated,
        indexes: new NodeIndexes({ input, output }),
        locate: (table, row, versions) => [
          { location: this.locate(this.rowsOf(side, table)[row]!), versions },
        ],
      };
    });
  }

  /** The element for each row of a table, when a side is the input. */
  rowsOf(input: Side, table: Table): readonly (Element | undefined)[] {
    if (table === LINKS) return this.linkAt;
    const { nodeAt, edgeAt } = this.sides[table <= INPUT_EDGES ? input : otherSide(input)];
    return holdsNodes(table) ? nodeAt : edgeAt;
  }

  /** Where an element stands: by its origin if it has one, or else in the given file or in the state. */
  locate(element: Element): Location {
    if (element.origin) return element.origin;
    const stage = element.given ? 'given' : element.inBase ? 'base' : 'now';
    const order = (this.orders[element.side] ??= orderOf(this.sides[element.side]));
    const [row, within] = [element.rowAt(stage), this.stages.only[stage]];
    return (
      element.kind === 'node' ? order.ofNode(row as NodeId, within) : order.ofEdge(row as EdgeId, within)
    )[0].location;
  }

  /** The edge or, without a reference, the correspondence between two nodes, even if it is not alive. */
  edgeBetween(reference: Reference | undefined, source: Node, target: Node): Edge | undefined {
    if (reference) return this.sides[source.side].edgeBetween(reference, source, target);
    return this.linkAt[this.links.source.find(0, source.row, target.row)];
  }

  /** The correspondence between two nodes, which is made if it is missing. */
  link(source: Node, target: Node): Edge {
    const link =
      this.edgeBetween(undefined, source, target) ?? new Edge(undefined, source, target, this.linkAt.length);
    link.row ||= this.placeLink(link, source.row, target.row);
    return link;
  }

  /** The same for one that the state has. */
  linkInBase(source: Node, target: Node): Edge {
    const link = this.link(source, target);
    const isMoved = source.baseRow !== source.row || target.baseRow !== target.row;
    link.baseRow = isMoved ? this.placeLink(link, source.baseRow, target.baseRow) : link.row;
    return link;
  }

  changed({ owner, row }: Node): void {
    for (const side of SIDES) this.graphs[side].indexes.note(owner.model, row, this.stages.only.now);
  }

  retyped({ side }: Node, before: NodeId): void {
    const table = this.links[side];
    for (let row = table.outgoing.get(before, 0); row !== NO_EDGE; row = table.nextOut[row]) {
      const link = this.linkAt[row]!;
      link.row = this.placeLink(link, link.source.row, link.target.row);
    }
  }

  /** A link is in all versions. What counts is whether the state has it, and whether an application covers it. */
  private placeLink(link: Edge, source: NodeId, target: NodeId): EdgeId {
    const row = this.links.source.intern(0, source, target);
    this.links.target.intern(0, target, source);
    for (const side of SIDES) this.links[side].presence[row] = this.stages.all;
    this.linkAt[row] = link;
    return row;
  }
}

/** Most runs never ask for a side's order, so its edges get their positions only here. */
function orderOf({ model, edges }: SideModel): DocumentOrder {
  for (const { givenRow, serial } of edges)
    if (givenRow !== NO_EDGE) model.setPosition(givenRow, model.space.values.intern(serial));
  return new DocumentOrder(model);
}
