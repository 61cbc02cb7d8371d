import type { EdgeId } from '../model/edges';
import type { Attribute } from '../model/metamodel';
import type { NodeId } from '../model/nodes';
import type { Version } from '../versions/graph';
import type { Application } from './applications';
import { holdsNodes, INPUT_NODES, LINKS, modelOf, OUTPUT_NODES, TABLES, type Table } from './graphs';
import type { Delta } from './steps';
import type { Triple } from './triple';

/** For each table, how the rows that were written to stood before: absent, or with these values. */
type Before = Map<number, readonly number[] | undefined>[];

/** How a version has changed, in terms of the input and the output. */
export interface Change {
  readonly version: Version;
  readonly input: Delta;
  readonly output: Delta;
  /** Pairs of an input's and an output's id. */
  readonly links: Record<'added' | 'removed', [string, string][]>;
}

/** Notes the writes of one atomic step, to tell what it has changed or to take it back. */
export class Ledger {
  private readonly undos: (() => void)[] = [];
  private readonly edited = new Map<Version, Before>();
  private current?: { version: Version; before: Before };

  constructor(private readonly triple: Triple) {}

  /** Says which version the next writes are about. */
  turnTo(version: Version): void {
    const before = this.edited.get(version) ?? TABLES.map(() => new Map<number, undefined>());
    this.edited.set(version, before);
    this.current = { version, before };
  }

  onRollBack(undo: () => void): void {
    this.undos.push(undo);
  }

  beforePresence(table: Table, element: number): void {
    this.touch(table, element);
    const rows = this.triple.tables[table];
    const old = rows.presence[element];
    this.undos.push(() => (rows.presence[element] = old));
  }

  beforeUntranslated(table: Table, element: number): void {
    const { untranslated } = this.triple;
    const old = untranslated[table][element];
    this.undos.push(() => (untranslated[table][element] = old));
  }

  beforeApplied(application: Application): void {
    const { applications } = this.triple;
    const old = applications.presence[application];
    this.undos.push(() => (applications.presence[application] = old));
  }

  beforeCell(table: Table, node: NodeId, attribute: Attribute): void {
    this.touch(table, node);
    const model = modelOf(this.triple, table);
    const old = model.cell(node, attribute);
    this.undos.push(() => model.setCell(node, attribute, old));
  }

  beforePosition(edge: EdgeId): void {
    const { input } = this.triple;
    const old = input.position(edge);
    this.undos.push(() => input.setPosition(edge, old));
  }

  rollBack(): void {
    for (const undo of this.undos.reverse()) undo();
    this.triple.indexes.clear();
  }

  /** The net change of each version. What was undone and done again does not show. */
  changes(): Change[] {
    const { input, output, links } = this.triple;
    const ids = (link: number): [string, string] => [
      input.nodes.id(links.source[link]),
      output.nodes.id(links.target[link]),
    ];
    return [...this.edited].map(([version, before]) => {
      const { added, removed } = this.sort(LINKS, before, version);
      return {
        version,
        input: this.delta(INPUT_NODES, before, version),
        output: this.delta(OUTPUT_NODES, before, version),
        links: { added: added.map(ids), removed: removed.map(ids) },
      };
    });
  }

  private delta(table: Table, before: Before, version: Version): Delta {
    const model = modelOf(this.triple, table);
    const nodes = this.sort<NodeId>(table, before, version);
    const edges = this.sort<EdgeId>((table + 1) as Table, before, version);
    return {
      addedNodes: nodes.added.map((node) => model.plainNode(node, version)),
      changedNodes: nodes.changed.map((node) => model.plainNode(node, version)),
      removedNodes: nodes.removed.map((node) => model.nodes.id(node)),
      addedEdges: edges.added.map((edge) => model.plainEdge(edge)),
      removedEdges: edges.removed.map((edge) => model.plainEdge(edge)),
    };
  }

  private sort<Row extends number>(
    table: Table,
    before: Before,
    version: Version,
  ): Record<'added' | 'removed' | 'changed', Row[]> {
    const sorted = { added: [] as Row[], removed: [] as Row[], changed: [] as Row[] };
    for (const [row, was] of before[table]) {
      const is = this.state(table, row, version);
      if (was && is && was.some((value, i) => value !== is[i])) sorted.changed.push(row as Row);
      else if (!was !== !is) sorted[is ? 'added' : 'removed'].push(row as Row);
    }
    return sorted;
  }

  private touch(table: Table, element: number): void {
    const { version, before } = this.current!;
    if (!before[table].has(element)) before[table].set(element, this.state(table, element, version));
  }

  private state(table: Table, element: number, version: Version): number[] | undefined {
    if (!this.triple.has(table, element, version)) return undefined;
    if (!holdsNodes(table)) return [];
    const [model, node] = [modelOf(this.triple, table), element as NodeId];
    const attributes = model.typeOf(node).attributes.values();
    return Array.from(attributes, (attribute) =>
      model.space.timelines.at(model.cell(node, attribute), version),
    );
  }
}
