import type { Column } from '../../columns';
import type { EdgeVariable, Variable } from '../../grammar/directed';
import type { EdgeTable } from '../../model/edges';
import type { MultiVersionModel } from '../../model/multi-version';
import type { NodeTable } from '../../model/nodes';
import type { VersionSet } from '../../versions/sets';
import type { NodeIndexes } from './indexes';
import type { Located } from '../order/locations';

export const INPUT_NODES = 0;
export const INPUT_EDGES = 1;
export const OUTPUT_NODES = 2;
export const OUTPUT_EDGES = 3;
export const LINKS = 4;

/** The engine names an element by one of these tables and a row of it. */
export type Table = 0 | 1 | 2 | 3 | 4;

export const TABLES: readonly Table[] = [INPUT_NODES, INPUT_EDGES, OUTPUT_NODES, OUTPUT_EDGES, LINKS];

/** Holds an element for each variable of a query, at the variable's slot. */
export type Binding = Int32Array;

/** What a search reads. */
export interface Graphs {
  readonly input: MultiVersionModel;
  readonly output: MultiVersionModel;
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

export function tableOf({ kind, domain }: Variable): Table {
  if (domain === 'link') return LINKS;
  if (domain === 'input') return kind === 'node' ? INPUT_NODES : INPUT_EDGES;
  return kind === 'node' ? OUTPUT_NODES : OUTPUT_EDGES;
}

/** Where the edges that a variable can stand for are, and their type there. */
export function edgesOf({ tables }: Graphs, variable: EdgeVariable): { edges: EdgeTable; type: number } {
  return { edges: tables[tableOf(variable)] as EdgeTable, type: variable.reference?.index ?? 0 };
}

export function holdsNodes(table: Table): table is typeof INPUT_NODES | typeof OUTPUT_NODES {
  return table === INPUT_NODES || table === OUTPUT_NODES;
}

/** The model that a table belongs to. Links belong to neither. */
export function modelOf({ input, output }: Graphs, table: Table): MultiVersionModel {
  return table <= INPUT_EDGES ? input : output;
}
