import { describe, expect, it } from 'vitest';
import java2uml from '../../core/formats/java/java2uml.tgg';
import { deriveRules } from '../../core/grammar/derive';
import { compile, FAMILIES, marked, pairing, problemsOf, VALUES } from './grammars';

/** Expects one problem, where the `§` is, whose message and hint together have the given words. */
function expectProblem(source: string, words: string, severity = 'error', code?: string) {
  const { text, line, column } = marked(source);
  const problems = problemsOf(text).filter((problem) => !code || problem.code === code);
  expect(problems).toMatchObject([
    { severity, place: { file: 'g.tgg', line, column }, hint: expect.any(String) },
  ]);
  expect(`${problems[0].message} ${problems[0].hint}`).toContain(words);
}

const source = (body: string) => `${FAMILIES}rule R { source { ${body} } }`;

describe('a slip in the syntax', () => {
  it.each([
    ['where b.s §= a.s', "written with '=='"],
    ['where b.s ==§= a.s', "written with '=='"],
    ['§b.s == a.s', "starts with 'where'"],
    ['§matches(a.s, "x")', "starts with 'where'"],
    ['§wher b.s == a.s', "Did you mean 'where'?"],
    ['§sorce { c: A }', "Did you mean 'source'?"],
    ['where a.b §and b.b', "Write '&&'"],
    ['where §not a.b', "'!' for not"],
    ["where a.s == §'x'", 'double quotes'],
    ['where a.s == §“x”', 'double quotes'],
    ['where a.s == §"x', 'This text has no end.'],
    ['§/* note', 'This comment has no end.'],
    ['§# note', "starts with '//'"],
    ['where b.s == a.s§.toUpperCase()', 'no methods'],
    ['where b.s == a.next§.s', 'a -next-> other'],
    ['where upper(a.s §where a.b', "needs its ')'"],
    ['where a.i == §99999999999999999999', 'too large'],
    ['default a.s §== "x"', 'default node.attribute = value'],
    ['source { a §-> c: A }', 'a -reference-> b'],
    ['source { a §--next--> c: A }', 'a -reference-> b'],
    ['source { a §<-next- c: A }', 'points away'],
    ['source { a -next-> §++ c: A }', 'start of a path'],
    ['source { §+ c: A }', "marked with '++'"],
    ['source { §A c }', 'name: Type'],
    ['source { ++ §a }', 'stands alone'],
    ['source { c: A §{ s = "x" } }', 'where node.name'],
    ['source { c: A §<-> d: B }', 'by their names'],
    ['a <-> d§: B', 'by their names'],
    ['forbid §a -next-> a', 'forbid { a'],
    ['forward §source { c: A }', "can only stand before 'where'"],
    ['allow a§, b', 'allow a == b'],
  ])('%s', (body, words) => expectProblem(pairing(body), words));

  it.each([
    ['§', 'A grammar starts with'],
    ['§gramar g source left target right', "Did you mean 'grammar'?"],
    ['grammar my§-grammar source left target right', 'letters, digits and underscores'],
    ['grammar g source §Families.ecore target right', 'in quotes'],
    ['grammar g §target right source left', "Expected 'source'"],
    [`${VALUES}rule §{ }`, 'the name of the rule'],
    [`${VALUES}§rul R { }`, "Did you mean 'rule'?"],
    [`${VALUES}rule R §extend S { }`, "Did you mean 'extends'?"],
    [`${VALUES}  rule R §{ source { ++ a: A }\n  rule S extends R { }`, "'{' is not closed"],
    [`${VALUES}abstract rule R { } §}`, "has no '{'"],
    [`${VALUES}option §x`, 'option x = true'],
    [`${VALUES}constraint C §{ a: A }`, 'on source "What is wrong"'],
    [`${VALUES}§<<<<<<< HEAD\nrule R { }\n=======\n>>>>>>> other`, 'Git conflict markers'],
  ])('case %#', (text, words) => expectProblem(text, words));

  it('hides no mistake in another declaration', () => {
    const text = `${VALUES}rule R { = }\nrule S { source { ++ a: C } }\nrule T { ) }`;
    expect(problemsOf(text).map(({ code, place }) => `${code} ${place!.line}`)).toEqual([
      'syntax 2',
      'unknown-type 3',
      'syntax 4',
    ]);
  });
});

describe('an unknown name', () => {
  it.each([
    [source('++ f: §Famly'), "Did you mean 'Family'?"],
    [source('++ p: §Male'), 'a type of the target'],
    [source('++ f: Family -§son-> m: FamilyMember'), "Did you mean 'sons'?"],
    [source('++ f: Family -§name-> m: FamilyMember'), 'It is an attribute'],
    [source('++ f: Family where f.§nmae == ""'), "Did you mean 'name'?"],
    [source('++ f: Family where f.§sons == ""'), 'It is a reference'],
    [source('++ family: Family where §famly.name == ""'), "Did you mean 'family'?"],
    [source('++ f: Family -sons-> §member'), 'member: Type'],
    [
      'grammar g source java target right rule R { source { ++ d: Declaration -§access-> t: TypeAccess } }',
      'Its subtype FieldDecl',
    ],
    [pairing('where b.s == §uper(a.s)'), "Did you mean 'upper'?"],
    [pairing('where b.s == §$(a.s)'), "no function '$'"],
    [pairing('where a.color == §"gren"'), "Did you mean 'green'?"],
    [pairing('where b.color == map(a.i, 1: "red", 2: §"blue")'), "no 'blue'"],
    [pairing('where b.color == (a.b ? §"rot" : "green")'), "Did you mean 'red'?"],
    [pairing('where a.color == §red'), 'in quotes'],
    [pairing('where a.s != §null'), 'defined('],
    [pairing('when §strct', 'option strict = true'), "Did you mean 'strict'?"],
    [pairing('} rule Other extends §Bse {', 'abstract rule Base { }'), "Did you mean 'Base'?"],
    [pairing('', 'prefer R over §Missing'), "no rule 'Missing'"],
    [pairing('', 'ignore source §A.nxt'), "Did you mean 'next'?"],
    ['grammar g source §"Lost.ecore" target right', 'There is no Lost.ecore. Create it.'],
  ])('case %#', (text, words) => expectProblem(text, words));
});

describe('a type error', () => {
  it.each([
    ['where b.s == §a.i', 'b.s is a text, but a.i is an integer'],
    ['where b.s == §a.tags', 'a list of string values'],
    ['where §a.s', 'true or false is needed'],
    ['where b.i == §a.s * 2', 'a number is needed'],
    ['where b.s == upper(§a.tags)', 'Use join'],
    ['where b.s == join(§a.s, ",")', 'a list of texts'],
    ['where b.s == §upper(a.s, a.t)', 'upper(text)'],
    ['where §b.s == a.b ? "x" : "y"', 'in parentheses'],
    ['where a.b == §a', 'is a node, not a value'],
    ['where matches(a.s, §"(")', 'missing closing )'],
    ['where matches(a.s, §"(a)\\1")', 'back-references'],
    ['where matches(a.s, §a.t)', 'one text in quotes'],
    [`where matches(a.s, §"${'a{1000}'.repeat(9)}")`, 'too large'],
    ['default b.i = §"x"', 'b.i is an integer'],
    ['when §a.b', 'can only test options'],
    ['source { ++ a -next-> §b }', 'a node of the target'],
    ['source { c: A } §c <-> a', 'on the same side'],
    ['allow §a == b', 'can never be the same'],
  ])('%s', (body, words) => expectProblem(pairing(body), words));

  it.each([
    [source('++ f: Family -sons-> §g: Family'), "'sons' leads to FamilyMember"],
    [`${source('++ f: Family')} rule S extends R { source { f: §FamilyMember } }`, 'narrow it to a subtype'],
  ])('case %#', (text, words) => expectProblem(text, words));
});

describe('an ill-formed rule', () => {
  it.each([
    [pairing('source { §a: A }'), 'declared twice'],
    [pairing('} rule §R {'), "The rule 'R' is declared twice"],
    [pairing('source { c: A -§next-> a }'), "context, but the rule creates 'a'"],
    [pairing('§c: A'), "Put it in 'source"],
    [pairing('forbid source { §++ c: A }'), 'Only rules create'],
    [pairing('forbid source { §forbid { c: A } }'), 'cannot be nested'],
    [`${VALUES}rule §R { source { a: A } }`, 'creates nothing'],
    [`${VALUES}rule R extends §R { }`, 'extends itself'],
    [`${VALUES}constraint C on source §"{a.x}" { a: A }`, "no attribute 'x'"],
    [`${VALUES}constraint C on source "" { a: A §a <-> a }`, 'about one side'],
    [pairing('} rule S extends R {', '§prefer S over R'), "move 'S' up"],
    [
      `${VALUES}abstract rule P { source { ++ a: §C } } rule R extends P { } rule S extends P { }`,
      "no type 'C'",
    ],
  ])('case %#', (text, words) => expectProblem(text, words));
});

describe('a doubtful grammar', () => {
  it('names the value that one direction cannot compute, and still runs the other way', () => {
    const text = pairing('where §b.s == upper(a.s)');
    expectProblem(text, "Going backward, the rule 'R' cannot compute a.s", 'warning');
    const grammar = compile(marked(text).text);
    expect(deriveRules(grammar, 'forward')).toHaveLength(1);
    expect(() => deriveRules(grammar, 'backward')).toThrow('cannot compute a.s');
    expect(problemsOf(`forward ${marked(text).text}`)).toEqual([]);
  });

  it('is refused if it runs in no direction', () => {
    expect(() => compile(pairing('where upper(b.s) == upper(a.s)'))).toThrow('cannot compute');
    expectProblem(`forward ${pairing('where §b.s + b.t == a.s')}`, 'cannot compute b.s');
  });

  it('names an abstract type that would have to be created', () => {
    const text = `${FAMILIES}rule R { source { ++ m: FamilyMember } target { ++ §p: Person } }`;
    expectProblem(
      text,
      "Going forward, the rule 'R' would create 'p' of the abstract type Person",
      'warning',
      'abstract-type',
    );
  });

  it('names the types and references that no rule covers', () => {
    const head = 'forward grammar §g source "Families.ecore" target right\n';
    const rules = 'rule R { source { ++ f: Family -father-> m: FamilyMember } }';
    expectProblem(head + rules, 'no rule translates FamilyRegister, Family.sons.', 'warning');
    expect(problemsOf(marked(`${head}ignore source FamilyRegister, Family.sons ${rules}`).text)).toEqual([]);
  });

  it('names a correspondence that no rule creates', () => {
    const text = `${VALUES}rule R { source { a: A ++ a -next-> a } target { b: B } §a <-> b }`;
    expectProblem(text, 'between A and B', 'warning', 'unlinked');
  });

  it('names a required attribute that gets no value', () => {
    const text =
      'forward grammar g source left target keyed ignore source A.next rule R { source { ++ a: A } target { ++ §k: K } }';
    expectProblem(text, 'nothing gives k.key a value', 'warning');
    expect(problemsOf(marked(text).text.replace(/}$/, 'default k.key = "x" }'))).toEqual([]);
  });

  it("says that '++' marks one path only", () => {
    expectProblem(`${VALUES}rule R { source { ++ a: A, §c: A } }`, "'c' is context", 'warning', 'unmarked');
  });

  it('has nothing to say about java2uml', () => expect(problemsOf(java2uml)).toEqual([]));
});

describe('competing rules', () => {
  const two = (first: string, second: string, more = '') =>
    `forward ${VALUES}${more}\nrule R { source { ++ a: A ${first} } }\nrule §S { source { ++ a: A ${second} } }`;

  it.each([
    ['', ''],
    ['where a.i >= 1', 'where a.i <= 1'],
    ['where a.f > 1', 'where a.f < 1.1'],
    ['where a.f > 0.1 && a.f < 0.2', ''],
    ['where a.s != "x"', 'where a.s != "y"'],
    ['where a.s > "a" && a.s < "a "', ''],
    ['where a.i != 1', 'where a.i != 1'],
    ['where defined(a.i) && a.i != 1', ''],
    ['where a.i > 0', 'where startsWith(a.s, "x")'],
    ['forbid { a -next-> c: A where c.b }', '\nc: A\n++ a -next-> c'],
  ])('are reported: %s / %s', (first, second) => {
    expectProblem(two(first, second), "'S' can compete with 'R'", 'info');
  });

  it.each([
    ['where a.b', 'where !a.b'],
    ['where a.i > 1', 'where a.i <= 1'],
    ['where a.color == "red"', 'where a.color != "red"'],
    ['where defined(a.s)', 'where !defined(a.s)'],
    ['where matches(a.s, "x.*")', 'where !matches(a.s, "x.*")'],
    ['where a.i == a.j', 'where a.i != a.j'],
    ['forbid { a -next-> c: A }', '\nc: A\n++ a -next-> c'],
    ['forbid { a -next-> c: A }', 'require { a -next-> c: A }'],
    ['when fast', 'when !fast', 'option fast = true'],
    ['', '', 'prefer R over S'],
    ['', '', 'prefer first R, S'],
  ])('are not reported: %s / %s %s', (first, second, more?: string) => {
    expect(problemsOf(marked(two(first, second, more)).text)).toEqual([]);
  });

  it('are told apart by their containers', () => {
    const rule = (name: string) => `rule ${name} { source { f: Family\n++ f -${name}-> m: FamilyMember } }`;
    expect(problemsOf(FAMILIES + rule('father') + rule('sons')).map(({ code }) => code)).not.toContain(
      'competition',
    );
  });
});
