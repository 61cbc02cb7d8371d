export type Scalar = string | number | boolean;

/** What an attribute holds: a list if it is many-valued. */
export type Value = Scalar | readonly Scalar[];

/** An interned value: equal values have equal numbers. */
export type ValueId = number & { readonly brand: 'ValueId' };

export const UNSET = 0 as ValueId;

export function sameValue(a: Value | undefined, b: Value | undefined): boolean {
  if (typeof a !== 'object' || typeof b !== 'object') return a === b || Object.is(a, b);
  return a.length === b.length && a.every((item, i) => sameValue(item, b[i]));
}

/** Interns the values of attributes. */
export class Values {
  private readonly byId: (Value | undefined)[] = [undefined];
  private readonly scalars = new Map<Scalar, ValueId>();
  /** Lists, by their JSON text. */
  private readonly lists = new Map<Scalar, ValueId>();
  private readonly unused: ValueId[] = [];

  get weight(): number {
    return this.scalars.size + this.lists.size;
  }

  get(id: ValueId): Value | undefined {
    return this.byId[id];
  }

  intern(value: Value | undefined): ValueId {
    if (value === undefined) return UNSET;
    const ids = typeof value === 'object' ? this.lists : this.scalars;
    const key = keyOf(value);
    let id = ids.get(key);
    if (id === undefined) {
      id = this.unused.pop() ?? (this.byId.length as ValueId);
      this.byId[id] = typeof value === 'object' ? Object.freeze([...value]) : value;
      ids.set(key, id);
    }
    return id;
  }

  /** Marks for `release`, all unset. */
  marks(): Uint8Array {
    return new Uint8Array(this.byId.length);
  }

  /** Forgets every value that is not marked. The others keep their numbers. */
  release(marks: Uint8Array): void {
    for (let id = 1; id < marks.length; id++) {
      const value = this.byId[id];
      if (marks[id] || value === undefined) continue;
      (typeof value === 'object' ? this.lists : this.scalars).delete(keyOf(value));
      this.byId[id] = undefined;
      this.unused.push(id as ValueId);
    }
  }
}

function keyOf(value: Value): Scalar {
  if (typeof value !== 'object') return value;
  return JSON.stringify(value.map((item) => (typeof item === 'number' ? [String(item)] : item)));
}
