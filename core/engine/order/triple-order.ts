import { NO_EDGE, type EdgeId } from '../../model/edges';
import type { NodeId } from '../../model/nodes';
import type { Ranking } from '../../model/proj';
import type { Version } from '../../versions/graph';
import { NO_VERSIONS, type VersionSet, type VersionSets } from '../../versions/sets';
import type { Applications } from '../applications';
import {
  INPUT_EDGES,
  INPUT_NODES,
  OUTPUT_EDGES,
  OUTPUT_NODES,
  type InputOutput,
  type Table,
} from '../matching/tables';
import { DocumentOrder } from './document-order';
import { compareLocations, derivedLocation, type Located } from './locations';

/** The part of a triple that tells which input each element of the output comes from. */
type Traced = InputOutput & { readonly sets: VersionSets; readonly applications: Applications };

/** Locates the input's elements in their file, and the output's by the input that they come from. */
export class TripleOrder {
  private readonly input: DocumentOrder;

  constructor(private readonly triple: Traced) {
    this.input = new DocumentOrder(triple.input);
  }

  /** An edge of the output has a location for each application that creates it. */
  locate(table: Table, element: number, within: VersionSet): Located[] {
    if (table === INPUT_NODES) return this.input.ofNode(element as NodeId, within);
    if (table === INPUT_EDGES) return this.input.ofEdge(element as EdgeId, within);
    const { applications, sets } = this.triple;
    const found: Located[] = [];
    for (const { application, slot } of applications.producers(table, element)) {
      const applied = sets.intersect(within, applications.presence[application]);
      if (applied === NO_VERSIONS) continue;
      const anchors = applications.anchorTable(application);
      for (const { location, versions } of this.locate(anchors, applications.anchor(application), applied))
        found.push({ location: derivedLocation(location, slot), versions });
    }
    return found;
  }
}

/**
 * Orders the output of one version like the input that it comes from. A list is sorted when it is first asked
 * about, so showing a part of a large model costs little. It is good until the next edit.
 */
export class OutputOrder implements Required<Ranking> {
  private readonly holds: (set: VersionSet) => boolean;
  private readonly within: VersionSet;
  private readonly order: TripleOrder;
  private readonly edgeRanks = new Map<number, number>();
  private rootRanks?: Map<number, number>;

  constructor(
    private readonly triple: Traced,
    version: Version,
  ) {
    this.holds = triple.sets.tester(version);
    this.within = triple.sets.only(version);
    this.order = new TripleOrder(triple);
  }

  readonly edge = (edge: EdgeId): number => {
    if (!this.edgeRanks.has(edge)) {
      const { edges } = this.triple.output;
      const list = edges
        .from(edges.source[edge], edges.type[edge])
        .filter((it) => this.holds(edges.presence[it]));
      this.rank(OUTPUT_EDGES, list.reverse(), this.edgeRanks);
    }
    return this.edgeRanks.get(edge) ?? 0;
  };

  readonly node = (node: NodeId): number => {
    if (!this.rootRanks) {
      const { output } = this.triple;
      const order = new DocumentOrder(output);
      const roots: NodeId[] = [];
      for (let row = 1 as NodeId; row < output.nodes.end; row++) {
        if (!this.holds(output.nodes.presence[row])) continue;
        if (order.containersOf(row, this.within)[0].edge === NO_EDGE) roots.push(row);
      }
      this.rank(OUTPUT_NODES, roots, (this.rootRanks = new Map<number, number>()));
    }
    return this.rootRanks.get(node) ?? 0;
  };

  private rank(table: Table, elements: readonly number[], ranks: Map<number, number>): void {
    if (elements.length === 1) return void ranks.set(elements[0], 0);
    const compare = (a: Located, b: Located): number => compareLocations(a.location, b.location);
    elements
      .map((element) => ({ element, first: this.order.locate(table, element, this.within).sort(compare)[0] }))
      .sort((a, b) => compare(a.first, b.first))
      .forEach(({ element }, rank) => ranks.set(element, rank));
  }
}
