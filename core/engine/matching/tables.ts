import type { Variable } from '../../grammar/directed';
import type { MultiVersionModel } from '../../model/multi-version';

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

/** The model that is translated, and the one that is derived from it. */
export type InputOutput = Readonly<Record<'input' | 'output', MultiVersionModel>>;

export function tableOf({ kind, domain }: Variable): Table {
  if (domain === 'link') return LINKS;
  if (domain === 'input') return kind === 'node' ? INPUT_NODES : INPUT_EDGES;
  return kind === 'node' ? OUTPUT_NODES : OUTPUT_EDGES;
}

export function holdsNodes(table: Table): table is typeof INPUT_NODES | typeof OUTPUT_NODES {
  return table === INPUT_NODES || table === OUTPUT_NODES;
}

/** The model that a table belongs to. Links belong to neither. */
export function modelOf({ input, output }: InputOutput, table: Table): MultiVersionModel {
  return table <= INPUT_EDGES ? input : output;
}
