import { expect, test, vi } from 'vitest';
import { discrepancies } from '../../core/engine/compare-with-reference';
import type * as derive from '../../core/grammar/derive';
import type { DirectedRule } from '../../core/grammar/directed';
import { boundedGrammar } from './random';
import { sketch, transformed } from './sketch';

const fault = vi.hoisted(() => ({}) as { of: (rule: DirectedRule) => Partial<DirectedRule> });

vi.mock('../../core/grammar/derive', async (original) => {
  const real = await original<typeof derive>();
  const deriveRules: typeof real.deriveRules = (...args) =>
    real.deriveRules(...args).map((rule) => ({ ...rule, ...fault.of(rule) }));
  return { ...real, deriveRules };
});

const grammar = boundedGrammar(`
  rule Root { source { ++ f: Folder } target { ++ b: Box } ++ f <-> b  where b.name == f.name  default b.size = 5 }
  rule Cover { source { f: Folder  ++ f -items-> i: File } target { b: Box  ++ b -cover-> d: Dot } f <-> b
    where i.size < 2  forbid source { i -uses-> other: Item } }
  rule Twins { source { ++ p: File  ++ q: File } target { ++ d: Dot } where p.size == 9 && q.size == 9 }`);
const MODEL = `r: Folder; big: File size=2; user: File; a: File; b: File; lone: File size=9; user -uses-> a
  r -items-> big; r -items-> user; r -items-> a; r -items-> b`;

test.each<[string, (typeof fault)['of'], string | undefined]>([
  ['nothing', () => ({}), undefined],
  [
    'an assignment',
    (it) => ({ assignments: it.assignments.slice(1) }),
    'rule: Root at r does not meet b.name == f.name',
  ],
  ['a default', (it) => ({ assignments: it.assignments.slice(0, 1) }), 'rule: Root at r does not meet'],
  ['the tests', () => ({ checks: [] }), 'only the joint result has big~Cover.d'],
  ['the conditions', () => ({ conditions: [] }), 'only the joint result has user~Cover.d'],
  ['the bounds', () => ({ bounds: [] }), 'only the joint result has b~Cover.d'],
  ['the pairs that must differ', () => ({ distinct: [] }), 'only the joint result has lone~Twins.d'],
])('the check of the law tells when the derived rules have lost %s', (_, damage, finding) => {
  fault.of = damage;
  const { joint, version } = transformed(grammar, { v: MODEL });
  const found = discrepancies(joint, version('v'), sketch(grammar, MODEL)).join('\n');
  if (finding) expect(found).toContain(finding);
  else expect(found).toBe('');
});
