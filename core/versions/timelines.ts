import type { Version, VersionGraph } from './graph';
import { ListPool } from './pool';
import type { VersionSet, VersionSets } from './sets';
import type { ValueId } from './values';

/** A value that can depend on the version: a `ValueId` if it does not, and negative if it does. */
export type Cell = ValueId | (number & { readonly brand: 'Timeline' });

/** One value with the versions that have it. */
export interface Part {
  readonly value: ValueId;
  readonly versions: VersionSet;
}

/** One value for each of several cells, with the versions that have them all. */
interface Combination {
  readonly values: readonly ValueId[];
  readonly versions: VersionSet;
}

/** A timeline written out: its value above all roots, and where that changes. */
interface Changes {
  readonly base: ValueId;
  readonly points: Map<Version, ValueId>;
}

/**
 * Values that change along the version graph.
 *
 * A timeline is the list `[base, version, value, version, value, …]` in label order. A version has the
 * value of the nearest entry up its first parents, or else that of `base`, which is again a cell. An edit
 * puts a one-entry timeline on top of the old one, so it costs the same however long the history is.
 */
export class Timelines {
  private pool = new ListPool();
  private readonly graph: VersionGraph;

  constructor(private readonly sets: VersionSets) {
    this.graph = sets.graph;
  }

  get weight(): number {
    return this.pool.weight;
  }

  at(cell: Cell, version: Version): ValueId {
    const { enter, exit } = this.graph;
    const { items, start } = this.pool;
    const label = enter[version];
    let rest: number = cell;
    while (rest < 0) {
      const first = start[-rest] + 1;
      let low = 0;
      for (let high = (start[1 - rest] - first) >> 1; low < high;) {
        const middle = (low + high) >> 1;
        if (enter[items[first + 2 * middle]] <= label) low = middle + 1;
        else high = middle;
      }
      for (let i = first + 2 * (low - 1); i >= first; i -= 2) {
        if (label < exit[items[i]]) return items[i + 1] as ValueId;
      }
      rest = items[first - 1];
    }
    return rest as ValueId;
  }

  /** The versions where the value may differ from that of the first parent. */
  changesOf(cell: Cell): Version[] {
    return cell < 0 ? [...this.unfold(cell).points.keys()] : [];
  }

  /** Whether a cell may have a value in some version. */
  mentions(cell: Cell, value: ValueId): boolean {
    const { items, start } = this.pool;
    let rest: number = cell;
    for (; rest < 0; rest = items[start[-rest]]) {
      for (let i = start[-rest] + 2; i < start[1 - rest]; i += 2) if (items[i] === value) return true;
    }
    return rest === value;
  }

  /** Splits `within` by the value of a cell. */
  parts(cell: Cell, within: VersionSet): Part[] {
    return this.combinations([cell], within).map(({ values, versions }) => ({ value: values[0], versions }));
  }

  /** Splits `within` by the values of several cells, in time that follows their number of changes. */
  combinations(cells: readonly Cell[], within: VersionSet): Combination[] {
    const sole = this.sets.sole(within);
    if (sole !== undefined) return [{ values: cells.map((cell) => this.at(cell, sole)), versions: within }];

    const timelines = cells.map((cell) => this.unfold(cell));
    const flips = new Set(this.sets.flips(within) as Iterable<Version>);
    const groups = new Map<string, { values: ValueId[]; flips: Version[] }>();
    type State = { values: ValueId[]; group?: { flips: Version[] } };
    const points = [...flips, ...timelines.flatMap((timeline) => [...timeline.points.keys()])];
    this.descend<State>(points, { values: timelines.map(({ base }) => base) }, (version, above) => {
      const values = timelines.map(({ points }, i) => points.get(version) ?? above.values[i]);
      let group;
      if ((above.group !== undefined) !== flips.has(version)) {
        const key = values.join();
        group = groups.get(key);
        if (!group) groups.set(key, (group = { values, flips: [] }));
      }
      if (group !== above.group) for (const side of [group, above.group]) side?.flips.push(version);
      return { values, group };
    });
    return [...groups.values()].map(({ values, flips }) => ({
      values,
      versions: this.sets.flippedAt(flips),
    }));
  }

  /** The cell with other values in the versions of `parts`, which must not overlap. */
  overlay(cell: Cell, parts: readonly Part[]): Cell {
    if (parts.every((part) => part.value === cell)) return cell;
    const sole = parts.length === 1 ? this.sets.sole(parts[0].versions) : undefined;
    if (sole !== undefined && this.graph.isLeaf(sole)) return this.edited(cell, sole, parts[0].value);

    const { base, points } = this.unfold(cell);
    const flipped = new Map<Version, Part[]>();
    for (const part of parts) {
      for (const version of this.sets.flips(part.versions) as Iterable<Version>) {
        flipped.set(version, [...(flipped.get(version) ?? []), part]);
      }
    }
    const list: number[] = [base];
    type State = { old: ValueId; part?: Part };
    this.descend<State>([...points.keys(), ...flipped.keys()], { old: base }, (version, above) => {
      const old = points.get(version) ?? above.old;
      const flips = flipped.get(version);
      const part = flips ? flips.find((other) => other !== above.part) : above.part;
      const value = part?.value ?? old;
      if (value !== (above.part?.value ?? above.old)) list.push(version, value);
      return { old, part };
    });
    return this.cellOf(list);
  }

  /** The cell with another value in a version without children. */
  edited(cell: Cell, leaf: Version, value: ValueId): Cell {
    const top = cell < 0 ? this.pool.get(0 - cell) : [];
    const below = (top.length === 3 && top[1] === leaf ? top[0] : cell) as Cell;
    return this.at(below, leaf) === value ? below : this.cellOf([below, leaf, value]);
  }

  /** Starts an empty pool, and returns the function that carries a cell over and marks its values. */
  renew(marks: Uint8Array): (cell: Cell) => Cell {
    const old = this.pool;
    const moved = new Map<Cell, Cell>();
    this.pool = new ListPool();
    const carry = (cell: Cell): Cell => {
      const { base, points } = this.unfold(cell, old);
      const list: number[] = [base];
      const kept = [...points.keys()].filter((version) => !this.graph.isDiscarded(version));
      this.descend(kept, base, (version, above) => {
        const value = points.get(version)!;
        if (value !== above) list.push(version, value);
        return value;
      });
      for (let i = 0; i < list.length; i += 2) marks[list[i]] = 1;
      return this.cellOf(list);
    };
    return (cell) => {
      if (cell >= 0) {
        marks[cell] = 1;
        return cell;
      }
      if (!moved.has(cell)) moved.set(cell, carry(cell));
      return moved.get(cell)!;
    };
  }

  private cellOf(list: number[]): Cell {
    return (list.length === 1 ? list[0] : -this.pool.intern(list)) as Cell;
  }

  private unfold(cell: Cell, { items, start } = this.pool): Changes {
    const points = new Map<Version, ValueId>();
    let rest: number = cell;
    for (; rest < 0; rest = items[start[-rest]]) {
      for (let i = start[-rest] + 1; i < start[1 - rest]; i += 2) {
        if (!points.has(items[i] as Version)) points.set(items[i] as Version, items[i + 1] as ValueId);
      }
    }
    return { base: rest as ValueId, points };
  }

  /** Visits versions in label order, handing each the state of the nearest one above it. */
  private descend<State>(
    versions: Version[],
    top: State,
    visit: (version: Version, above: State) => State,
  ): void {
    const { enter, exit } = this.graph;
    const path = [{ exit: Infinity, state: top }];
    let last: Version | undefined;
    for (const version of versions.sort((a, b) => enter[a] - enter[b])) {
      if (version === last) continue;
      last = version;
      while (path[path.length - 1].exit < enter[version]) path.pop();
      path.push({ exit: exit[version], state: visit(version, path[path.length - 1].state) });
    }
  }
}
