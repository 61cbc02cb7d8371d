import { compareIds } from '../../model/model';
import type { NodeId, NodeTable } from '../../model/nodes';
import type { VersionSet } from '../../versions/sets';

/**
 * Where an element stands in its file, as the path from a root: at each step a list, and a position in it.
 * It says nothing of versions, so the locations of all versions can be sorted together. An element that moves has
 * several.
 */
export interface Location {
  readonly above?: Location;
  /** An ancestor, chosen so that any other is a logarithmic number of jumps and steps away. */
  readonly jump?: Location;
  readonly depth: number;
  readonly list: number;
  readonly position: number;
  /** The node there, or the target of the edge there. Its id decides between equal positions. */
  readonly node: NodeId;
  readonly nodes: NodeTable;
  /** Decides where nothing else does. It is negative for an edge, which comes before the node that it contains. */
  readonly serial: number;
  /** The node's id, once it has been needed. */
  id: string | undefined;
}

/** A location, and the versions in which an element has it. */
export interface Located {
  readonly location: Location;
  readonly versions: VersionSet;
}

type LocationStep = Pick<Location, 'list' | 'position' | 'node' | 'nodes' | 'serial'>;

/** The list of what has been derived from an element. */
const DERIVED = -1;

export function locationBelow(above: Location | undefined, step: LocationStep): Location {
  const { list, position, node, nodes, serial } = step;
  const [near, far] = [above?.jump, above?.jump?.jump];
  const jump = far && above!.depth - near!.depth === near!.depth - far.depth ? far : above;
  return {
    above,
    jump,
    depth: above ? above.depth + 1 : 0,
    list,
    position,
    node,
    nodes,
    serial,
    id: undefined,
  };
}

/** What a rule creates takes its order from the rule's anchor, and then from its slot in the rule. */
export function derivedLocation(anchor: Location, slot: number): Location {
  const { node, nodes } = anchor;
  return locationBelow(anchor, { list: DERIVED, position: slot, node, nodes, serial: 0 });
}

/** The order of a file: a container before its contents. What a rule has created comes after all that was there. */
export function compareLocations(first: Location, second: Location): number {
  const created = Number(first.list === DERIVED) - Number(second.list === DERIVED);
  if (created !== 0) return created;
  let a = ancestorAt(first, second.depth);
  let b = ancestorAt(second, first.depth);
  if (a === b) return first.depth - second.depth;
  while (a.above !== b.above) {
    const isApart = a.jump !== b.jump;
    a = isApart ? a.jump! : a.above!;
    b = isApart ? b.jump! : b.above!;
  }
  return (
    a.list - b.list ||
    a.position - b.position ||
    (a.above ? compareIds : compareRoots)((a.id ??= a.nodes.id(a.node)), (b.id ??= b.nodes.id(b.node))) ||
    a.serial - b.serial
  );
}

function ancestorAt(location: Location, depth: number): Location {
  let at = location;
  while (at.depth > depth) at = at.jump!.depth >= depth ? at.jump! : at.above!;
  return at;
}

/** Roots are in no list, so their ids decide. Numbers count by their value: `Item[2]` comes before `Item[10]`. */
function compareRoots(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const [inA, inB] = [digitsAt(a, at), digitsAt(b, at)];
  const isInNumber = (inA > 0 && inB > 0) || (at > 0 && digitsAt(a, at - 1) > 0);
  return (isInNumber && inA - inB) || compareIds(a, b);
}

function digitsAt(text: string, start: number): number {
  let end = start;
  while (text[end] >= '0' && text[end] <= '9') end++;
  return end - start;
}
