import { expect } from 'vitest';
import { produces, type Application } from '../../core/engine/applications';
import { INPUT_EDGES, TABLES } from '../../core/engine/matching/tables';
import type { Transformation } from '../../core/engine/transformation';
import type { Version } from '../../core/versions/graph';

const rows = (end: number) => [...Array(end).keys()].slice(1);

/** A version's applications can be put in a valid order, account for all that is there, and leave no match. */
export function expectMaximalDerivation(joint: Transformation, version: Version) {
  const { triple } = joint;
  const { rules } = joint['translator'];
  const only = triple.sets.only(version);
  const made = new Set<string>();
  const pending = new Set(
    (rows(triple.applications.end) as Application[]).filter((it) => triple.isApplied(it, version)),
  );
  for (let left = -1; left !== pending.size;) {
    left = pending.size;
    for (const application of pending) {
      const rule = rules[triple.applications.rule[application]];
      const binding = triple.applications.binding(application);
      const key = ({ slot }: { slot: number }) => `${rule.tables[slot]} ${binding[slot]}`;
      if (rule.slots.some((variable) => variable.role === 'context' && !made.has(key(variable)))) continue;
      expect(rule.slots.filter(({ slot }) => !triple.has(rule.tables[slot], binding[slot], version))).toEqual(
        [],
      );
      expect(
        rule.slots.filter((variable) => variable.role === 'translate' && made.has(key(variable))),
      ).toEqual([]);
      expect(rule.allows(binding, only)).toBe(true);
      for (const variable of rule.slots) if (produces(variable.role)) made.add(key(variable));
      pending.delete(application);
    }
  }
  expect(pending.size).toBe(0);

  const accounted = TABLES.flatMap((table) =>
    rows(triple.tables[table].end)
      .filter((row) => triple.has(table, row, version))
      .filter((row) => table > INPUT_EDGES || !triple.sets.has(triple.untranslated[table][row], version))
      .map((row) => `${table} ${row}`),
  );
  expect(accounted.sort()).toEqual([...made].sort());
  for (const rule of rules) {
    expect(rows(triple.tables[rule.tables[0]].end).flatMap((row) => rule.matchesAt(row, only))).toEqual([]);
  }
}
