import { grown, type Column } from '../columns';
import type { DirectedRule } from '../grammar/directed';
import type { EdgeId } from '../model/edges';
import type { Attribute, Metamodel } from '../model/metamodel';
import { MultiVersionModel } from '../model/multi-version';
import type { NodeId } from '../model/nodes';
import type { Version } from '../versions/graph';
import type { VersionSet, VersionSets } from '../versions/sets';
import type { Holder, Sweep } from '../versions/space';
import type { Cell } from '../versions/timelines';
import { Applications, type Application, type Use } from './applications';
import { linkTable } from './link-table';
import type { Graphs, OrderedGraphs } from './matching/graphs';
import { NodeIndexes } from './matching/indexes';
import { INPUT_EDGES, modelOf, type Table } from './matching/tables';
import type { Located } from './order/locations';
import { TripleOrder } from './order/triple-order';

// Which column a write goes to. That of an attribute is `CELL` plus the attribute's index.
export const PRESENCE = 0;
export const UNTRANSLATED = 1;
export const APPLIED = 2;
export const POSITION = 3;
export const CELL = 4;

/** Is told of each write before it happens, with the value that is replaced. */
export interface WriteLog {
  note(place: number, table: Table, row: number, old: number): void;
}

/** The input, the output and the links between them in all versions, with the bookkeeping of the run. */
export class Triple implements OrderedGraphs, Holder {
  readonly output: MultiVersionModel;
  /** The correspondences, each from a node of the input to one of the output. */
  readonly links = linkTable();
  readonly tables: Graphs['tables'];
  readonly untranslated: Column<VersionSet>[];
  readonly indexes: NodeIndexes;
  readonly sets: VersionSets;
  applications: Applications;
  undoLog?: WriteLog;
  private order?: TripleOrder;

  constructor(
    readonly input: MultiVersionModel,
    outputMetamodel: Metamodel,
    readonly rules: readonly DirectedRule[],
  ) {
    this.output = new MultiVersionModel(outputMetamodel, input.space, input);
    this.tables = [input.nodes, input.edges, this.output.nodes, this.output.edges, this.links];
    this.untranslated = [input.nodes, input.edges].map(
      ({ presence }) => presence.slice() as Column<VersionSet>,
    );
    this.indexes = new NodeIndexes(this);
    this.sets = input.space.sets;
    this.applications = new Applications(rules);
    input.space.hold(this);
  }

  get weight(): number {
    return this.links.size + this.applications.end;
  }

  has(table: Table, element: number, version: Version): boolean {
    return this.sets.has(this.tables[table].presence[element], version);
  }

  isApplied(application: Application, version: Version): boolean {
    return this.sets.has(this.applications.presence[application], version);
  }

  /** The applications that have translated or created an element in a version. Only an edge can have several. */
  producersIn(table: Table, element: number, version: Version): Use[] {
    return this.applications.producers(table, element, (it) => this.isApplied(it, version));
  }

  consumersIn(table: Table, element: number, version: Version): Use[] {
    return this.applications.consumers(table, element, (it) => this.isApplied(it, version));
  }

  locate(table: Table, element: number, within: VersionSet): Located[] {
    return (this.order ??= new TripleOrder(this)).locate(table, element, within);
  }

  /** Must be called after each run, since the input may change before the next. */
  forgetLocations(): void {
    this.order = undefined;
  }

  ruleOf(application: Application): DirectedRule {
    return this.rules[this.applications.rule[application]];
  }

  setPresence(table: Table, element: number, versions: VersionSet): void {
    this.undoLog?.note(PRESENCE, table, element, this.tables[table].presence[element]);
    this.tables[table].presence[element] = versions;
  }

  setUntranslated(table: Table, element: number, versions: VersionSet): void {
    this.undoLog?.note(UNTRANSLATED, table, element, this.untranslated[table][element]);
    this.untranslated[table][element] = versions;
  }

  setApplied(application: Application, versions: VersionSet): void {
    this.undoLog?.note(APPLIED, 0, application, this.applications.presence[application]);
    this.applications.presence[application] = versions;
  }

  setCell(table: Table, node: NodeId, attribute: Attribute, cell: Cell): void {
    this.undoLog?.note(CELL + attribute.index, table, node, modelOf(this, table).cell(node, attribute));
    modelOf(this, table).setCell(node, attribute, cell);
  }

  setPosition(edge: EdgeId, cell: Cell): void {
    this.undoLog?.note(POSITION, INPUT_EDGES, edge, this.input.position(edge));
    this.input.setPosition(edge, cell);
  }

  /** Grows the bookkeeping for a new row of the input. */
  admit(table: Table, element: number): void {
    this.untranslated[table] = grown(this.untranslated[table], element + 1);
  }

  sweep({ set }: Sweep): void {
    this.applications = this.applications.swept(set);
    this.links.sweep(set);
    for (const sets of this.untranslated)
      for (let row = 0; row < sets.length; row++) sets[row] = set(sets[row]);
    this.indexes.clear();
  }
}
