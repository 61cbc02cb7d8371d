/** Which rows of a box tell most, and which ones the filters leave out. */
import type { NodeId } from '../model/nodes';
import type { Row } from '../notation/notation';
import type { Filter } from './data';
import type { SideView } from './side-view';

/** The signs of members that are not public. */
const NON_PUBLIC = new Set(['#', '~', '-']);
/** What every Java class has. */
const OBJECT_METHODS = new Set(['toString', 'equals', 'hashCode', 'clone', 'finalize']);

/** A row, and the filters that leave it out. */
export interface RatedRow<R> {
  readonly row: R;
  readonly filters: readonly Filter[];
}

/**
 * Sorts a box's rows, the most telling first: its state and its public operations, then constants, accessors and
 * further overloads, and last its helpers. Among equals the compartments take turns, so that a few rows show some of each.
 */
export function byRelevance<R extends Row<NodeId>>({ reading }: SideView, rows: readonly R[]): RatedRow<R>[] {
  const fields = new Set(rows.flatMap((it) => (it.compartment === 'field' ? it.name : [])));
  const names = new Set<string>();
  const turns = new Map<string, number>();
  const rated = rows.map((row) => {
    const { node, compartment, sign = '', name, style } = row;
    const isOperation = compartment === 'operation';
    const isHelper = NON_PUBLIC.has(sign) && (isOperation ? style !== 'abstract' : style === 'static');
    const filters = [
      NON_PUBLIC.has(sign) && 'nonPublic',
      compartment === 'field' && style === 'static' && reading.value(node!, 'final') === true && 'constants',
      isOperation && isAccessor(row, fields) && 'accessors',
    ].filter((it) => it !== false) as Filter[];
    const isRoutine =
      filters.some((it) => it !== 'nonPublic') ||
      (isOperation && (names.has(name) || OBJECT_METHODS.has(name)));
    if (isOperation && !isHelper) names.add(name);
    const weight = isHelper ? 2 : isRoutine ? 1 : 0;
    const turn = turns.get(compartment + weight) ?? 0;
    turns.set(compartment + weight, turn + 1);
    return { row, filters, weight, turn };
  });
  return rated.sort((a, b) => a.weight - b.weight || a.turn - b.turn);
}

/** Such as `getName()`, `isEmpty()` and `setName(name)`, or an operation that is named after a field. */
function isAccessor({ name, detail = '' }: Row<NodeId>, fields: ReadonlySet<string>): boolean {
  const parameters = /^\((.*)\)/s.exec(detail)?.[1];
  if (parameters === undefined || parameters.replace(/<.*>/s, '').includes(',')) return false;
  return fields.has(name) || (parameters === '' ? /^(get|is)\p{Lu}/u : /^set\p{Lu}/u).test(name);
}
