import { column, grown, type Column } from '../columns';
import type { DirectedRule, VariableRole } from '../grammar/directed';
import { NO_VERSIONS, type VersionSet } from '../versions/sets';
import { tableOf, TABLES, type Binding, type Table } from './matching/tables';

/** A rule at one match. It is the same application in all versions where that match was taken. */
export type Application = number & { readonly brand: 'Application' };

/** An application, and the slot at which it holds an element. */
export interface Use {
  readonly application: Application;
  readonly slot: number;
}

type Filter = (application: Application) => boolean;

/** Whether an application with an element in this role has translated or created it, or just needs it. */
export function produces(role: VariableRole): boolean {
  return role === 'translate' || role === 'create';
}

/**
 * The record of which rule was applied where, from which follows what depends on what.
 *
 * An application's elements lie side by side in `elements`, in slot order. Each of those cells is linked, through
 * `next`, into one of two lists of its element: that of its producers, or that of its consumers.
 */
export class Applications {
  /** Applications run from 1 to `end - 1`. */
  end = 1;
  rule: Column = column();
  presence: Column<VersionSet> = column();
  private start: Column = column();
  private elements: Column = column();
  private next: Column = column();
  private cells = 1;
  /** The heads of the lists: at twice a table those of the producers, and after it those of the consumers. */
  private readonly heads: Column[] = TABLES.flatMap(() => [column(), column()]);
  /** For each rule, the index in `heads` for each slot. */
  private readonly lists: number[][];

  constructor(private readonly rules: readonly DirectedRule[]) {
    this.lists = rules.map(({ variables, created }) =>
      [...variables, ...created].map((variable) => 2 * tableOf(variable) + (produces(variable.role) ? 0 : 1)),
    );
  }

  /** The application of a rule at a complete binding. A new one is in no version. */
  intern(rule: number, binding: Binding): Application {
    const { matched } = this.rules[rule];
    const heads = this.heads[this.lists[rule][0]];
    for (let cell = binding[0] < heads.length ? heads[binding[0]] : 0; cell !== 0; cell = this.next[cell]) {
      let slot = 1;
      while (slot < matched && this.elements[cell + slot] === binding[slot]) slot++;
      if (slot < matched) continue;
      const application = this.owner(cell);
      if (this.rule[application] === rule && this.start[application] === cell) return application;
    }
    return this.append(rule, binding);
  }

  /** Allocates some applications of a rule at once, which saves the copies of growing step by step. */
  reserve(rule: number, count: number): void {
    const cells = this.cells + count * this.lists[rule].length;
    this.elements = grown(this.elements, cells);
    this.next = grown(this.next, cells);
    this.rule = grown(this.rule, this.end + count);
    this.presence = grown(this.presence, this.end + count);
    this.start = grown(this.start, this.end + count);
  }

  /** A view of an application's elements, by slot. It is good until the next one is added. */
  binding(application: Application): Binding {
    const start = this.start[application];
    return this.elements.subarray(start, start + this.lists[this.rule[application]].length);
  }

  /** The first element that an application translates. */
  anchor(application: Application): number {
    return this.elements[this.start[application]];
  }

  anchorTable(application: Application): Table {
    return tableOf(this.rules[this.rule[application]].variables[0]);
  }

  /** The applications that translate or create an element, in any version. */
  producers(table: Table, element: number, wanted?: Filter): Use[] {
    return this.uses(2 * table, element, wanted);
  }

  /** The applications that match an element without translating it, in any version. */
  consumers(table: Table, element: number, wanted?: Filter): Use[] {
    return this.uses(2 * table + 1, element, wanted);
  }

  /** A copy with the presence carried over, and without the applications that are in no version. */
  swept(carry: (set: VersionSet) => VersionSet): Applications {
    const kept = new Applications(this.rules);
    kept.elements = column(this.cells + (this.cells >> 3));
    kept.next = column(kept.elements.length);
    for (let old = 1 as Application; old < this.end; old++) {
      const presence = carry(this.presence[old]);
      if (presence === NO_VERSIONS) continue;
      const application = kept.append(this.rule[old], this.binding(old));
      kept.presence[application] = presence;
    }
    return kept;
  }

  private append(rule: number, binding: Binding): Application {
    const lists = this.lists[rule];
    if (this.end === this.rule.length || this.cells + lists.length > this.elements.length)
      this.reserve(rule, 1);
    const application = this.end++ as Application;
    const start = this.cells;
    this.cells += lists.length;
    const { elements, next } = this;
    this.rule[application] = rule;
    this.start[application] = start;
    for (let slot = 0; slot < lists.length; slot++) {
      const element = binding[slot];
      let heads = this.heads[lists[slot]];
      if (element >= heads.length) heads = this.heads[lists[slot]] = grown(heads, element + 1);
      elements[start + slot] = element;
      next[start + slot] = heads[element];
      heads[element] = start + slot;
    }
    return application;
  }

  private uses(list: number, element: number, wanted?: Filter): Use[] {
    const heads = this.heads[list];
    const uses: Use[] = [];
    for (let cell = element < heads.length ? heads[element] : 0; cell !== 0; cell = this.next[cell]) {
      const application = this.owner(cell);
      if (wanted?.(application) ?? true) uses.push({ application, slot: cell - this.start[application] });
    }
    return uses;
  }

  private owner(cell: number): Application {
    let low = 1;
    for (let high = this.end - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.start[middle] <= cell) low = middle;
      else high = middle - 1;
    }
    return low as Application;
  }
}
