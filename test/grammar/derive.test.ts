import { describe, expect, it } from 'vitest';
import java2uml from '../../core/formats/java/java2uml.tgg';
import { deriveConstraint, deriveRules } from '../../core/grammar/derive';
import { describeVariable } from '../../core/grammar/directed';
import { evaluator } from '../../core/grammar/evaluate';
import { compile, FAMILIES, pairing, problemsOf, SKETCH, VALUES } from './grammars';

const roles = ({ variables, created = [] }) =>
  [...variables, ...created].map((variable) => `${variable.role} ${describeVariable(variable)}`);
const names = (text: string, direction, options = {}) =>
  deriveRules(compile(text), direction, options).map(({ name }) => name);

describe('a rule that extends an abstract one', () => {
  it('goes forward', () => {
    expect(deriveRules(compile(SKETCH), 'forward').map(roles)).toEqual([
      [
        'translate member: FamilyMember',
        'translate family -father-> member',
        'context register: FamilyRegister',
        'context family: Family',
        'context people: PersonRegister',
        'context register -families-> family',
        'context register <-> people',
        'create person: Male',
        'create people -persons-> person',
        'create member <-> person',
      ],
    ]);
  });

  it('goes backward', () => {
    const [rule] = deriveRules(compile(SKETCH), 'backward');
    expect(roles(rule).filter((role) => !role.startsWith('context'))).toEqual([
      'translate person: Male',
      'translate people -persons-> person',
      'create member: FamilyMember',
      'create person <-> member',
      'create family -father-> member',
    ]);
    expect(rule.assignments.map(({ node, attribute }) => `${node.name}.${attribute.name}`)).toEqual([
      'member.name',
    ]);
  });

  it('joins several parents by the names of their nodes', () => {
    const text = `${VALUES}abstract rule P { source { ++ a: A } } abstract rule Q extends P { target { ++ b: B } }
      abstract rule S extends P { source { ++ a -next-> a } } rule R extends Q, S { ++ a <-> b }`;
    expect(deriveRules(compile(text), 'forward').map(roles)).toEqual([
      ['translate a: A', 'translate a -next-> a', 'create b: B', 'create a <-> b'],
    ]);
  });
});

it('runs a rule only where it translates something, its direction fits and its options hold', () => {
  const text = `${VALUES}option on = false
    rule Left { source { ++ a: A } }  rule Right { target { ++ b: B } }
    forward rule Forth { source { ++ a: A } target { ++ b: B } }
    rule Optional extends Left when on { }`;
  expect(names(text, 'forward')).toEqual(['Left', 'Forth']);
  expect(names(text, 'forward', { on: true })).toEqual(['Left', 'Forth', 'Optional']);
  expect(names(text, 'backward')).toEqual(['Right']);
  expect(() => names(`forward ${text}`, 'backward')).toThrow('only runs forward');
});

it('stores an edge with the containment, whichever of two opposites is written', () => {
  const text = `${FAMILIES}rule R { source { ++ m: FamilyMember -fatherInverse-> f: Family } }`;
  expect(roles(deriveRules(compile(text), 'forward')[0])).toContain('translate f -father-> m');
});

it('takes ignored context as it is', () => {
  const text = `${FAMILIES}ignore source Family rule R { source { f: Family\n++ f -sons-> m: FamilyMember } }`;
  expect(roles(deriveRules(compile(text), 'forward')[0])).toContain('given f: Family');
});

it('keeps nodes apart unless the rule allows otherwise', () => {
  const distinct = (more: string) =>
    deriveRules(compile(`${VALUES}rule R { source { a: A, c: A\n++ a -next-> c } ${more} }`), 'forward')[0]
      .distinct;
  expect(distinct('').map((pair) => pair.map(describeVariable))).toEqual([['c: A', 'a: A']]);
  expect(distinct('allow a == c')).toEqual([]);
});

describe('conditions', () => {
  const conditions = (body: string, direction) =>
    deriveRules(compile(pairing(body)), direction)[0].conditions.map(
      (condition) =>
        `${condition.kind}${condition.growing ? ' growing' : ''}: ${roles(condition).join(', ')}`,
    );

  it.each([
    'forbid source { a -next-> c: A }',
    'source { forbid { a -next-> c: A } }',
    'forbid { a -next-> c: A }',
  ])('say nothing about the edges of a node that is being created: %s', (body) => {
    expect(conditions(body, 'forward')).toEqual(['forbid: given c: A, given a -next-> c']);
    expect(conditions(body, 'backward')).toEqual([]);
  });

  it('grow with the output', () => {
    expect(conditions('forbid { c: B where c.s == a.s }', 'forward')).toEqual(['forbid growing: given c: B']);
  });

  it('wait for what they require of the output', () => {
    const [rule] = deriveRules(compile(pairing('require target { c: B }')), 'forward');
    expect(rule.conditions).toEqual([]);
    expect(rule.variables.filter(({ witness }) => witness).map(describeVariable)).toEqual(['c: B']);
  });
});

it('turns a constraint into a query with its message', () => {
  const grammar = compile(`${VALUES}constraint Loop on target "{b.s} has {b.i} {loops}" { b: B -next-> b }`);
  const query = deriveConstraint(grammar, grammar.constraints[0])!;
  expect(roles(query)).toEqual(['given b: B', 'given b -next-> b']);
  const message = evaluator(query.message, (read) => () => ({ s: 'x', i: 2 })[read.attribute.name]);
  expect(message(undefined)).toBe('x has 2 {loops}');
});

it('derives java2uml in both directions', () => {
  expect(names(java2uml, 'forward')).toContain('FieldToAssociation');
  expect(names(java2uml, 'backward')).toContain('FieldToAssociation');
});

describe('the same grammar, as people write and save it', () => {
  const derived = (text: string) => deriveRules(compile(text), 'forward').map(roles);
  it.each([
    ['with a byte-order mark and CRLF', `\ufeff${SKETCH.replaceAll('\n', '\r\n')}`],
    ['with CR', SKETCH.replaceAll('\n', '\r')],
    ['on one line', SKETCH.replaceAll('\n', ' ')],
    ['with tabs and no-break spaces', SKETCH.replaceAll('  ', '\t').replaceAll(': ', ':\u00a0')],
    ['with semicolons', SKETCH.replace(/([\w"}])\n/g, '$1;\n')],
    ['with comments', SKETCH.replaceAll('\n', ' // rule X {\n/* "\n======= */')],
    ['with braces on their own lines', SKETCH.replaceAll(' {', '\n{')],
  ])('%s', (_, text) => expect(derived(text)).toEqual(derived(SKETCH)));

  it('counts columns without the byte-order mark', () => {
    expect(problemsOf('\ufeffgrammar =')[0].place).toMatchObject({ line: 1, column: 9, endColumn: 10 });
  });

  it('reserves no word, and takes any script', () => {
    const text = `${VALUES}option when = true rule rule when when { source { ++ source: A -next-> where: A
      ++ where -next-> größe: A
      ++ rule: A -next-> 名前: A } where where.s == source.s }`;
    expect(
      derived(text)[0]
        .slice(0, 5)
        .join()
        .replaceAll(/translate |: A/g, ''),
    ).toBe('source,where,größe,rule,名前');
  });
});
