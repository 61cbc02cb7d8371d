import type { Column } from '../../columns';
import type { EdgeVariable } from '../../grammar/directed';
import type { EdgeTable } from '../../model/edges';
import type { NodeTable } from '../../model/nodes';
import type { VersionSet } from '../../versions/sets';
import type { Located } from '../order/locations';
import type { NodeIndexes } from './indexes';
import { tableOf, type InputOutput, type Table } from './tables';

/** What a search reads. */
export interface Graphs extends InputOutput {
  readonly tables: readonly [NodeTable, EdgeTable, NodeTable, EdgeTable, EdgeTable];
  /** The paper's u, for the input's nodes and its edges: the versions where each is still untranslated. */
  readonly untranslated: readonly Column<VersionSet>[];
  readonly indexes: NodeIndexes;
}

/** Graphs whose elements have an order, which decides among the matches of a rule. */
export interface OrderedGraphs extends Graphs {
  /** Splits `within` by where a node or edge stands. */
  locate(table: Table, element: number, within: VersionSet): readonly Located[];
}

/** Where the edges that a variable can stand for are, and their type there. */
export function edgesOf({ tables }: Graphs, variable: EdgeVariable): { edges: EdgeTable; type: number } {
  return { edges: tables[tableOf(variable)] as EdgeTable, type: variable.reference?.index ?? 0 };
}
