import type { Value } from '../versions/values';

export interface ModelNode {
  /** Unique in a model, and the same in every version that holds the node. */
  readonly id: string;
  readonly type: string;
  /** The attributes that are set. */
  readonly attrs: Readonly<Record<string, Value>>;
}

/** There is at most one edge of a type between two nodes. */
export interface ModelEdge {
  /** The name of a reference of the source's type. */
  readonly type: string;
  readonly source: string;
  readonly target: string;
}

/** One version of a model as plain data. The order of `edges` is the order of each node's lists. */
export interface Model {
  readonly metamodel: string;
  readonly nodes: readonly ModelNode[];
  readonly edges: readonly ModelEdge[];
}

export function edgeId({ type, source, target }: ModelEdge): string {
  return `${source} -${type}-> ${target}`;
}

/** The order of ids, by UTF-16 code unit: the same on every machine. */
export function compareIds(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The wanted id or, if that is taken, the first free one of `id[2]`, `id[3]` and so on. */
export function freeId(wanted: string, taken: { has(id: string): boolean }): string {
  let id = wanted;
  for (let count = 2; taken.has(id); count++) id = `${wanted}[${count}]`;
  return id;
}
