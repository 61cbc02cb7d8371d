import { IntList } from '../../columns';
import type { EdgeId } from '../../model/edges';
import type { NodeId } from '../../model/nodes';
import type { Version } from '../../versions/graph';
import type { VersionSet } from '../../versions/sets';
import type { Cell } from '../../versions/timelines';
import {
  holdsNodes,
  INPUT_NODES,
  LINKS,
  modelOf,
  OUTPUT_NODES,
  TABLES,
  type Table,
} from '../matching/tables';
import type { Delta } from '../steps';
import { APPLIED, CELL, POSITION, PRESENCE, UNTRANSLATED, type Triple, type WriteLog } from '../triple';

/** How a version has changed, in terms of the input and the output. */
interface TripleChange {
  readonly version: Version;
  readonly input: Delta;
  readonly output: Delta;
  /** Pairs of an input's and an output's id. */
  readonly links: Record<'added' | 'removed', [string, string][]>;
}

/** For one table, how the rows that were written to stood before: whether present, and with which cells. */
interface Before {
  readonly present: Map<number, boolean>;
  readonly cells: Map<number, Map<number, Cell>>;
}

/** Notes the writes of one atomic step, to tell what it has changed or to take it back. */
export class UndoLog implements WriteLog {
  /** Three integers a write: eight times the column plus the table, the row, and the old value. */
  private readonly writes = new IntList();
  private readonly sections: { version: Version; start: number; isNew: boolean }[] = [];

  constructor(private readonly triple: Triple) {}

  /** Says which version the next writes are about. */
  beginVersion(version: Version, isNew: boolean): void {
    this.sections.push({ version, start: this.writes.length, isNew });
  }

  note(place: number, table: Table, row: number, old: number): void {
    this.writes.push(place * 8 + table);
    this.writes.push(row);
    this.writes.push(old);
  }

  rollBack(): void {
    const { triple } = this;
    const { items, length } = this.writes;
    for (let at = length - 3; at >= 0; at -= 3) {
      const [place, row, old] = [items[at] >> 3, items[at + 1], items[at + 2]];
      const table = (items[at] & 7) as Table;
      const model = modelOf(triple, table);
      if (place === PRESENCE) triple.tables[table].presence[row] = old as VersionSet;
      else if (place === UNTRANSLATED) triple.untranslated[table][row] = old as VersionSet;
      else if (place === APPLIED) triple.applications.presence[row] = old as VersionSet;
      else if (place === POSITION) model.setPosition(row as EdgeId, old as Cell);
      else model.setCell(row as NodeId, model.metamodel.attributes[place - CELL], old as Cell);
    }
    for (const { version, isNew } of this.sections.toReversed())
      if (isNew) triple.sets.graph.discard(version);
    triple.indexes.clear();
  }

  /** The net change of each version. What was undone and done again does not show. */
  changes(): TripleChange[] {
    const { input, output, links } = this.triple;
    const ids = (link: number): [string, string] => [
      input.nodes.id(links.source[link]),
      output.nodes.id(links.target[link]),
    ];
    return [...this.statesBefore()].map(([version, before]) => {
      const { added, removed } = this.sort(LINKS, before, version);
      return {
        version,
        input: this.delta(INPUT_NODES, before, version),
        output: this.delta(OUTPUT_NODES, before, version),
        links: { added: added.map(ids), removed: removed.map(ids) },
      };
    });
  }

  private statesBefore(): Map<Version, Before[]> {
    const { items, length } = this.writes;
    const states = new Map<Version, Before[]>();
    this.sections.forEach(({ version, start }, section) => {
      const before =
        states.get(version) ?? TABLES.map((): Before => ({ present: new Map(), cells: new Map() }));
      states.set(version, before);
      for (let at = start, end = this.sections.at(section + 1)?.start ?? length; at < end; at += 3) {
        const [place, row, old] = [items[at] >> 3, items[at + 1], items[at + 2]];
        const { present, cells } = before[items[at] & 7];
        if (place === PRESENCE && !present.has(row))
          present.set(row, this.triple.sets.has(old as VersionSet, version));
        if (place < CELL || present.get(row) === false) continue;
        const own = cells.get(row) ?? new Map<number, Cell>();
        if (!own.has(place - CELL)) cells.set(row, own.set(place - CELL, old as Cell));
      }
    });
    return states;
  }

  private delta(table: Table, before: readonly Before[], version: Version): Delta {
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
    before: readonly Before[],
    version: Version,
  ): Record<'added' | 'removed' | 'changed', Row[]> {
    const { triple } = this;
    const { present, cells } = before[table];
    const sorted = { added: [] as Row[], removed: [] as Row[], changed: [] as Row[] };
    for (const [row, was] of present) {
      if (was !== triple.has(table, row, version)) sorted[was ? 'removed' : 'added'].push(row as Row);
    }
    if (!holdsNodes(table)) return sorted;
    const model = modelOf(triple, table);
    const { timelines } = model.space;
    for (const [row, olds] of cells) {
      if (present.get(row) === false || !triple.has(table, row, version)) continue;
      const differs = ([attribute, old]: [number, Cell]): boolean =>
        timelines.at(old, version) !==
        timelines.at(model.cell(row as NodeId, model.metamodel.attributes[attribute]), version);
      if ([...olds].some(differs)) sorted.changed.push(row as Row);
    }
    return sorted;
  }
}
