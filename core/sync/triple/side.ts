import { column, grown, type Column } from '../../columns';
import { INPUT_EDGES, INPUT_NODES } from '../../engine/matching/tables';
import type { Side } from '../../grammar/grammar';
import { NO_EDGE, type EdgeId } from '../../model/edges';
import { fits, type Attribute, type Metamodel, type NodeType, type Reference } from '../../model/metamodel';
import { freeId, type ModelNode } from '../../model/model';
import { MultiVersionModel } from '../../model/multi-version';
import type { NodeId } from '../../model/nodes';
import { NO_VERSIONS, type VersionSet } from '../../versions/sets';
import type { Value } from '../../versions/values';
import { Edge, Node, type Element, type ElementStore } from './elements';
import type { Stage, Stages } from './stages';

/** Is told of the changes to a side that affect indexes and correspondences. */
export interface SideObserver {
  /** A node was created or restored, or has a new value. */
  changed(node: Node): void;
  /** A node has moved to another row. */
  retyped(node: Node, before: NodeId): void;
}

/** One side in the engine's storage, with the element that each row belongs to. All writes go to the stage `now`. */
export class SideModel implements ElementStore {
  readonly model: MultiVersionModel;
  readonly containments: readonly Reference[];
  /** The given ones in their order, and then the others. */
  readonly nodes: Node[] = [];
  readonly edges: Edge[] = [];
  readonly nodeAt: (Node | undefined)[] = [undefined];
  readonly edgeAt: (Edge | undefined)[] = [undefined];
  /** The engine's bookkeeping: all versions for an element that no application covers, and else none. */
  readonly untranslated: Column<VersionSet>[] = [column(), column()];
  readonly byId = new Map<string, Node>();
  /** Whether the user changed anything since the last synchronization. */
  edited = false;

  constructor(
    readonly side: Side,
    readonly metamodel: Metamodel,
    readonly stages: Stages,
    private readonly observer: SideObserver,
  ) {
    this.model = new MultiVersionModel(metamodel, stages.space);
    this.containments = metamodel.references.filter(({ containment }) => containment);
  }

  /** The edges of all stages at which a node is one end, in the order in which they were added. */
  edgesAt(
    { rows }: Node,
    end: 'source' | 'target',
    references = this.metamodel.references as readonly Reference[],
  ): Edge[] {
    const { outgoing, incoming, nextOut, nextIn } = this.model.edges;
    const [heads, next] = end === 'source' ? [outgoing, nextOut] : [incoming, nextIn];
    const found: Edge[] = [];
    for (const row of rows)
      for (const { index } of references)
        for (let edge = heads.get(row, index); edge !== NO_EDGE; edge = next[edge])
          found.push(this.edgeAt[edge]!);
    return found.length > 1 ? [...new Set(found)].sort((a, b) => a.serial - b.serial) : found;
  }

  /** The edge between two nodes, even if it is not alive. */
  edgeBetween({ index }: Reference, source: Node, target: Node): Edge | undefined {
    const { edges } = this.model;
    const current = edges.find(index, source.row, target.row);
    if (current !== NO_EDGE || !(source.touched || target.touched)) return this.edgeAt[current];
    const rows = source.rows.flatMap((from) => target.rows.map((to) => edges.find(index, from, to)));
    return this.edgeAt[rows.find((row) => row !== NO_EDGE) ?? NO_EDGE];
  }

  /** A row with some values. Only that of a given node has its id, and any other a name that no id can be. */
  addRow(type: NodeType, id: string | undefined, attrs: ModelNode['attrs'], versions: VersionSet): NodeId {
    const { model } = this;
    const row = model.node(type, id ?? `\0${model.nodes.end}`);
    model.nodes.presence[row] = versions;
    this.admit(INPUT_NODES, row);
    for (const name in attrs) {
      const attribute = type.attributes.get(name);
      if (attribute) model.setCell(row, attribute, model.space.values.intern(attrs[name]));
    }
    return row;
  }

  addNode(row: NodeId, id: string, given?: ModelNode): Node {
    const node = (this.nodeAt[row] = new Node(this, row, id, given));
    this.nodes.push(node);
    this.noteCoverage(node);
    return node;
  }

  /** Its row is yet to be given by `place`. */
  addEdge(reference: Reference, source: Node, target: Node): Edge {
    return this.edges[this.edges.push(new Edge(reference, source, target, this.edges.length)) - 1];
  }

  /** Adds an edge to some versions, between the rows that its ends have at a stage. */
  place(edge: Edge, stage: Stage, versions: VersionSet): EdgeId {
    const { edges, space } = this.model;
    const row = edges.intern(edge.reference!.index, edge.source.rowAt(stage), edge.target.rowAt(stage));
    edges.presence[row] = space.sets.union(edges.presence[row], versions);
    this.edgeAt[row] = edge;
    this.admit(INPUT_EDGES, row);
    return row;
  }

  noteCoverage(element: Element): void {
    if (element.kind === 'edge' && !element.reference) return;
    const table = element.kind === 'node' ? INPUT_NODES : INPUT_EDGES;
    this.untranslated[table][element.row] = element.covered ? NO_VERSIONS : this.stages.all;
  }

  create(type: NodeType, wanted: string): Node {
    const id = freeId(wanted, this.byId);
    const node = this.addNode(this.addRow(type, undefined, {}, this.stages.only.now), id);
    this.byId.set(id, node);
    this.observer.changed(node);
    return node;
  }

  connect(reference: Reference, source: Node, target: Node): Edge {
    const edge = this.edgeBetween(reference, source, target) ?? this.addEdge(reference, source, target);
    this.revive(edge);
    return edge;
  }

  revive(element: Element): void {
    const { model, stages } = this;
    if (element.kind === 'edge') {
      this.remove(element);
      element.row = this.place(element, 'now', stages.only.now);
      return this.noteCoverage(element);
    }
    model.nodes.presence[element.row] = model.space.sets.union(
      model.nodes.presence[element.row],
      stages.only.now,
    );
    this.byId.set((element.id = freeId(element.id, this.byId)), element);
    this.observer.changed(element);
  }

  remove({ kind, row }: Element): void {
    const { presence } = kind === 'node' ? this.model.nodes : this.model.edges;
    presence[row] = this.model.space.sets.subtract(presence[row], this.stages.only.now);
  }

  set(node: Node, { name }: Attribute, value: Value | undefined): void {
    const { model, stages } = this;
    const attribute = node.type.attributes.get(name);
    if (!attribute) return;
    const [old, id] = [model.cell(node.row, attribute), model.space.values.intern(value)];
    const isOld = node.given !== undefined || node.inBase;
    const cell = isOld ? model.space.timelines.edited(old, stages.versions.now, id) : id;
    if (cell === old) return;
    model.setCell(node.row, attribute, cell);
    node.touched = true;
    this.observer.changed(node);
  }

  /** Moves a node to a row of another type, with the values and edges that this can have. Other edges stay behind. */
  retype(node: Node, type: NodeType): void {
    const before = node.row;
    const kept = Object.entries(node.attrs).filter(([name, value]) => {
      const attribute = type.attributes.get(name);
      return attribute && fits(attribute, value);
    });
    const edges = node.edges().filter(({ alive }) => alive);
    this.remove(node);
    node.otherRows = [...(node.otherRows ?? []), before];
    node.row = this.addRow(type, undefined, Object.fromEntries(kept), this.stages.only.now);
    node.touched = true;
    this.nodeAt[node.row] = node;
    this.noteCoverage(node);
    for (const edge of edges) if (canHold(edge)) this.revive(edge);
    this.observer.retyped(node, before);
    this.observer.changed(node);
  }

  private admit(table: number, row: number): void {
    if (row >= this.untranslated[table].length)
      this.untranslated[table] = grown(this.untranslated[table], row + 1);
  }
}

/** Whether the types that an edge's ends have now allow it. */
export function canHold({ reference, source, target }: Edge): boolean {
  return source.type.references.get(reference!.name) === reference && target.type.isA(reference!.target);
}
