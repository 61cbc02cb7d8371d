import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { deriveRules } from '../../core/grammar/derive';
import { evaluator } from '../../core/grammar/evaluate';
import { compile, pairing } from './grammars';

/** The attributes that the rule gives the node it creates, or nothing if it does not apply. */
function solver(body: string, direction: 'forward' | 'backward', declarations = '', options = {}) {
  const [rule] = deriveRules(compile(pairing(body, declarations)), direction, options);
  const prepare = (expression) =>
    evaluator(expression, (read) => (input: object) => input[read.attribute.name]);
  const checks = rule.checks.map(({ expression }) => prepare(expression));
  const values = rule.assignments.map(({ attribute, value }) => [attribute.name, prepare(value)] as const);
  return (input: object) =>
    checks.every((check) => check(input) === true)
      ? Object.fromEntries(values.map(([name, value]) => [name, value(input)]))
      : undefined;
}
const forward = (body: string, input: object) => solver(body, 'forward')(input);
const backward = (body: string, input: object) => solver(body, 'backward')(input);

describe('an equation is solved in both directions', () => {
  it.each([
    ['b.s == a.s', { s: 'x' }, { s: 'x' }],
    ['a.s == b.t', { s: '' }, { t: '' }],
    ['b.s == a.s', {}, {}],
    ['b.tags == a.tags', { tags: ['x', 'y'] }, { tags: ['x', 'y'] }],
    ['b.s == a.s && b.i == a.j', { s: 'x', j: 2 }, { s: 'x', i: 2 }],
    ['b.t == b.s && b.s == a.s', { s: 'x' }, { s: 'x', t: 'x' }],
    ['b.s == "get" + a.s + "()"', { s: 'Name' }, { s: 'getName()' }],
    ['b.s == a.s + ", " + a.t', { s: 'Reed', t: 'Ann, Jr.' }, { s: 'Reed, Ann, Jr.' }],
    ['b.s == a.s + "#" + a.i', { s: 'x', i: -3 }, { s: 'x#-3' }],
    ['b.s == a.s + "=" + a.s', { s: 'x' }, { s: 'x=x' }],
    ['b.s == a.s + "/" + a.t && b.t == a.s', { s: 'w/x', t: 'y' }, { s: 'w/x/y', t: 'w/x' }],
    ['b.t == a.s && b.s == a.s + a.t', { s: 'x', t: 'y' }, { s: 'xy', t: 'x' }],
    ['b.i == a.i + 1', { i: 1 }, { i: 2 }],
    ['b.i == 10 - a.i * 2', { i: 3 }, { i: 4 }],
    ['b.i == -a.i', { i: 0 }, { i: 0 }],
    ['b.i - 1 == a.i + 1', { i: 1 }, { i: 3 }],
    ['b.f == 12 / a.i', { i: 8 }, { f: 1.5 }],
    ['b.f == a.i / 100', { i: 1999 }, { f: 19.99 }],
    ['b.f == a.f * 9 / 5 + 32', { f: 0.1 }, { f: 32.18 }],
    ['b.f == a.f * 1e3', { f: 1.005 }, { f: 1005 }],
    ['b.b == !a.b', { b: true }, { b: false }],
    ['b.s == toString(a.i)', { i: 42 }, { s: '42' }],
    ['b.s == toString(a.b)', { b: false }, { s: 'false' }],
    ['b.i == toInt(a.s) * 2', { s: '21' }, { i: 42 }],
    ['b.f == toFloat(a.s)', { s: '2.5' }, { f: 2.5 }],
    ['b.b == toBoolean(a.s)', { s: 'true' }, { b: true }],
    ['b.color == map(a.i, 1: "red", 2: "green")', { i: 2 }, { color: 'green' }],
    ['b.color == (a.b ? "red" : "green")', { b: false }, { color: 'green' }],
    ['b.tags == split(a.s, ";")', { s: 'x;y' }, { tags: ['x', 'y'] }],
    ['b.s == join(a.tags, " ")', { tags: ['x', 'y'] }, { s: 'x y' }],
    ['a.b && !b.b', { b: true }, { b: false }],
    ['a.color == "red" && b.i == 1', { color: 'red' }, { i: 1 }],
  ])('%s', (equation, source, target) => {
    expect(forward(`where ${equation}`, source)).toEqual(target);
    expect(backward(`where ${equation}`, target)).toEqual(source);
  });

  it('goes there and back for any cents, and finds a temperature for any reading', () => {
    const [euros, cents] = (['forward', 'backward'] as const).map((way) =>
      solver('where b.f == a.i / 100', way),
    );
    const celsius = solver('where b.f == a.f * 9 / 5 + 32', 'backward');
    fc.assert(
      fc.property(fc.integer(), fc.double({ min: -1e9, max: 1e9, noNaN: true }), (i, f) => {
        expect(cents(euros({ i })!)).toEqual({ i });
        expect(celsius({ f })!.f).toBeCloseTo(((f - 32) * 5) / 9, 5);
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe('a rule does not apply where its equation has no solution', () => {
  it.each([
    ['b.s == "get" + a.s', { s: 'setName' }],
    ['b.s == a.s + ", " + a.t', { s: 'Reed' }],
    ['b.s == "ab" + a.s + "bc"', { s: 'abc' }],
    ['b.s == a.s + "=" + a.s', { s: 'x=y' }],
    ['b.i == a.i * 2', { i: 3 }],
    ['b.f == a.f * 0', { f: 3 }],
    ['b.f == a.f / 0', { f: 3 }],
    ['b.s == toString(a.i)', { s: 'x' }],
    ['b.s == toString(a.i)', { s: '007' }],
    ['b.s == a.color', { s: 'blue' }],
    ['b.f == a.i', { f: 0.5 }],
    ['b.i == map(a.s, "x": 1)', { i: 2 }],
    ['b.s == (a.b ? "x" : "y")', { s: 'z' }],
    ['b.i == a.i && a.i > 0', { i: 0 }],
  ])('%s for %o', (equation, target) => {
    expect(backward(`where ${equation}`, target)).toBeUndefined();
  });
});

describe('expressions', () => {
  const input = { s: ' größe_x ', t: 'Name', i: 7, f: -2.5, tags: ['x', 'y'] };
  it.each([
    '1 + 2 * 3 == 7 && (1 + 2) * 3 == 9 && 8 - 2 - 1 == 5 && a.i % 4 == 3 && a.i / 2 == 3.5',
    '0.1 + 0.2 == 0.3 && 1 / 3 * 3 == 1',
    'a.i >= 7 && a.i <= 7 && a.i > 6.5 && a.f < 0 && a.i != 8 && a.t < "O"',
    'true || false && false',
    '!(a.j < 1) && !(a.j >= 1) && !defined(a.j) && !defined(a.j + 1) && defined(a.i)',
    'a.j ?? 3 == 3 && a.i ?? 3 == 7 && a.preset == 7',
    'toInt(a.t) ?? 0 == 0 && !defined(toInt(a.t)) && map(a.i, 1: "x") ?? "other" == "other"',
    'toInt(a.f) == -2 && round(a.f) == -3 && abs(a.f) == 2.5 && min(a.i, 3) == 3 && max(a.i, 3) == 7',
    'upper(a.t) == "NAME" && lower(a.t) == "name" && uncapitalize(a.t) == "name"',
    'capitalize(trim(a.s)) == "Größe_x" && replace(a.s, " ", "$&") == "$&größe_x$&"',
    'substring(a.t, 1, 3) == "am" && substring(a.t, 0, -1) == "Nam" && length("😀x") == 2',
    'startsWith(a.t, "Na") && endsWith(a.t, "me") && contains(a.t, "am") && !contains(a.t, "x")',
    'first(a.tags) == "x" && last(split("a.b.c", ".")) == "c"',
    'contains(a.tags, "y") && !contains(a.tags, "xy") && length(a.tags) == 2',
    'matches(a.t, "[A-Z]\\w+") && !matches(a.t, "am") && matches(a.t, "(?i)name|x") && matches(a.s, ".\\pL+_x ")',
    'length("\\"\\\\\\n\\t") == 4 && "n" + a.i + true == "n7true"',
  ])('%s', (test) => {
    expect(forward(`forward where ${test}`, input)).toEqual({});
    expect(forward(`forward where !(${test})`, input)).toBeUndefined();
  });

  it('matches a regular expression that would backtrack forever', () => {
    const run = solver('forward where matches(a.s, "(a+)+(a|aa)*b")', 'forward');
    expect(run({ s: 'a'.repeat(20_000) })).toBeUndefined();
    expect(run({ s: `${'a'.repeat(20_000)}b` })).toEqual({});
  });

  it('gives up on a text that grows without bounds', () => {
    const nested = `${'replace('.repeat(20)}a.s${', "a", "aaaaaaaaaa")'.repeat(20)}`;
    expect(forward(`forward where b.s == ${nested}`, { s: 'a' })).toBeUndefined();
  });
});

describe('defaults', () => {
  it('fill what no equation gives, and only that', () => {
    const body = 'where b.s == a.s  default a.s = "x"  default a.t = b.s + "!"  default b.i = 1';
    expect(backward(body, { s: 'y' })).toEqual({ s: 'y', t: 'y!' });
    expect(forward(body, { s: 'y' })).toEqual({ s: 'y', i: 1 });
  });

  it('settle an equation with two unknowns, the first written first', () => {
    expect(backward('where b.i == a.i + a.j  default a.i = 1  default a.j = 2', { i: 9 })).toEqual({
      i: 1,
      j: 8,
    });
  });

  it('stand in for an inverse, and must satisfy the equation', () => {
    const body = 'where b.s == upper(a.s)  default a.s = lower(b.s)';
    expect(backward(body, { s: 'X' })).toEqual({ s: 'x' });
    expect(backward(body, { s: 'x' })).toBeUndefined();
  });

  it('of a rule win over inherited ones', () => {
    const body = 'default b.i = 1 default b.j = 1 } rule Own extends R { default b.i = 2';
    const { assignments } = deriveRules(compile(pairing(body)), 'forward')[1];
    expect(assignments.map(({ attribute, value }) => [attribute.name, value])).toEqual([
      ['i', { kind: 'literal', value: 2 }],
      ['j', { kind: 'literal', value: 1 }],
    ]);
  });
});

it('keeps a clause with a direction out of the other', () => {
  const body = 'forward where b.s == upper(a.s)  backward where a.s == b.s + "?"';
  expect(forward(body, { s: 'x' })).toEqual({ s: 'X' });
  expect(backward(body, { s: 'X' })).toEqual({ s: 'X?' });
});

it('reads options, also when they are given as text', () => {
  const run = (options) =>
    solver('where b.i == a.i + shift', 'backward', 'option shift = -1', options)({ i: 5 });
  expect([run({}), run({ shift: 2 }), run({ shift: '3' })]).toEqual([{ i: 6 }, { i: 3 }, { i: 2 }]);
  expect(() => run({ shift: 'x' })).toThrow(`The option 'shift' cannot be "x".`);
  expect(() => run({ shfit: 1 })).toThrow(expect.objectContaining({ hint: "Did you mean 'shift'?" }));
});
