import { describe, expect, test, vi } from 'vitest';
import { discrepancies } from '../../core/engine/compare-with-reference';
import { Transformation } from '../../core/engine/transformation';
import { comb } from '../../core/model/comb';
import { CASES, FIELDS, grammarOf, NESTING, treeGrammar } from './cases';
import { sketch, transformed } from './sketch';

const fields = grammarOf(FIELDS);
const ORDER = 'Order: ClassDecl; item: FieldDecl; t: TypeAccess; Order -declaration-> item; item -access-> t';
const RESOLVED = `${ORDER}; Item: ClassDecl; t -type-> Item`;

describe("the paper's example", () => {
  const { joint, lines, version } = transformed(fields, {
    v1: ORDER,
    'v2 < v1': RESOLVED,
    'v3 < v2': RESOLVED,
  });

  test('a field is an attribute in one version and an association in the next', () => {
    expect(lines('v1')).toEqual([
      'Order~Class.cls: Class Order',
      'item~Attribute.attribute: Attribute item',
      'Order~Class.cls -attributes-> item~Attribute.attribute',
    ]);
    expect(lines('v2')).toEqual([
      'Item~Class.cls: Class Item',
      'Order~Class.cls: Class Order',
      'item~Association.association: Association item',
      'Order~Class.cls -associations-> item~Association.association',
      'item~Association.association -to-> Item~Class.cls',
    ]);
  });

  test('an application that holds in several versions is made once', () => {
    expect(joint.ruleApplications).toBe(4);
  });

  test('a node leads to its counterparts and its rule', () => {
    const field = joint.source.find('item', version('v3'))!;
    const [association] = joint.counterparts('source', field, version('v3'));
    expect(joint.target.nodes.id(association)).toBe('item~Association.association');
    expect(joint.counterparts('target', association, version('v3'))).toEqual([field]);
    expect(joint.applicationOf('target', association, version('v3'))).toMatchObject({
      rule: 'Association',
      target: [association],
    });
    expect(joint.applicationOf('source', field, version('v1'))?.rule).toBe('Attribute');
  });

  test('the correspondence graph joins the two sides', () => {
    expect(lines('v1', 'corr').slice(0, 3)).toEqual([
      'Order <-> Order~Class.cls: Correspondence Class',
      'source:Order: ClassDecl Order',
      'target:Order~Class.cls: Class Order',
    ]);
  });

  test('the check of the law notices a difference', () => {
    expect(discrepancies(joint, version('v1'), sketch(fields, RESOLVED))).toContain(
      'target: only the version alone has item~Association.association -to-> Item~Class.cls',
    );
  });

  test('it also notices another value, and another order of a list', () => {
    const renamed = discrepancies(
      joint,
      version('v1'),
      sketch(fields, ORDER.replace('FieldDecl', 'FieldDecl name=it')),
    );
    expect(renamed).toContain(
      'target: only the joint result has item~Attribute.attribute: Attribute {"name":"item"}',
    );
    const [nodes, tree] = ['r: Folder; a: File; b: File', treeGrammar(NESTING)];
    const sorted = transformed(tree, { v: `${nodes}; r -items-> a; r -items-> b` });
    expect(
      discrepancies(sorted.joint, sorted.version('v'), sketch(tree, `${nodes}; r -items-> b; r -items-> a`)),
    ).toContain('source: only the version alone has r -items-> b (edge 1)');
  });

  test('a field typed by its own class gives an association', () => {
    expect(transformed(fields, { v: `${ORDER}; t -type-> Order` }).lines('v')).toContain(
      'item~Association.association -to-> Order~Class.cls',
    );
  });
});

test('derived lists have the order of what they come from, in each version', () => {
  const nodes = 'r: Folder; a: File; b: File; c: File';
  const { lines } = transformed(treeGrammar(NESTING), {
    v1: `${nodes}; r -items-> c; r -items-> a; r -items-> b`,
    'v2 < v1': `${nodes}; r -items-> b; r -items-> c; r -items-> a`,
  });
  const order = (name: string) =>
    lines(name)
      .slice(1, 4)
      .map((line) => line[0])
      .join('');
  expect([order('v1'), order('v2')]).toEqual(['cab', 'bca']);
});

test('long lists are joined through an index, with the same result', () => {
  const { grammar } = CASES.find(({ title }) => title.includes('own output'))!;
  const files = (shift: number) =>
    Array.from(
      { length: 120 },
      (_, i) => `f${i}: File name=g${(i + shift) % 3}/${i % 7}/m size=${(i * shift) % 50}`,
    ).join(';');
  const { joint, version } = transformed(grammar, { v1: files(1), 'v2 < v1': files(2) });
  expect(discrepancies(joint, version('v1'), sketch(grammar, files(1)))).toEqual([]);
  expect(discrepancies(joint, version('v2'), sketch(grammar, files(2)))).toEqual([]);

  const twins = treeGrammar(`rule Home { source { ++ f: Folder } target { ++ b: Box } ++ f <-> b }
    rule Single { source { f: Folder  ++ f -items-> i: File } target { ++ d: Dot }
      forbid source { f -items-> twin: File  where twin.name == i.name } }`);
  const folder = `r: Folder; ${Array.from({ length: 60 }, (_, i) => `f${i}: File name=n${i}; r -items-> f${i}`).join(';')}`;
  const live = transformed(twins, { v: folder });
  const rename = (value: string) =>
    live.joint.apply([{ kind: 'setAttribute', version: 'v', id: 'f1', name: 'name', value }])[0].target;
  expect(rename('n59').removedNodes.sort()).toEqual(['f1~Single.d', 'f59~Single.d']);
  expect(rename('new').addedNodes).toHaveLength(2);
});

test.each([
  ['many namesakes', 'i -uses-> home: Folder -items-> twin: File  where twin.name == i.name'],
  ['a large container', 'all: Folder -items-> i  all -items-> home: Folder -uses-> i'],
])('a short list is walked instead of %s', (_, pattern) => {
  const grammar = treeGrammar(
    `rule Any { source { ++ i: File } target { ++ d: Dot } require source { ${pattern} } }`,
  );
  const size = 300;
  const each = (i: number) =>
    `a${i}: File name=x; b${i}: File name=x; h${i}: Folder; r -items-> a${i}; r -items-> h${i}; ` +
    `a${i} -uses-> h${i}; h${i} -uses-> a${i}; h${i} -items-> b${i}`;
  const model = sketch(grammar, `r: Folder; ${Array.from({ length: size }, (_, i) => each(i)).join(';')}`);
  const input = comb(grammar.source, [{ name: 'v', model }]);
  const looks = vi.spyOn(input.space.sets, 'intersect');
  const joint = Transformation.run(grammar, input);
  expect(looks.mock.calls.length).toBeLessThan(20 * size);
  expect(joint.output.nodes.size).toBe(size);
});

describe('what stays untranslated', () => {
  const grammar = treeGrammar(`
    rule Root { source { ++ f: Folder } target { ++ b: Box } ++ f <-> b  where f.size < 5
      forbid source { f -uses-> other: File } }
    rule Leaf { source { f: Folder  ++ f -items-> i: File } target { b: Box  ++ b -shapes-> d: Dot }
      f <-> b  where d.size == toInt(i.name) }`);
  const reasons = (text: string) => {
    const { joint, version } = transformed(grammar, { v: text });
    return joint.untranslated().map((it) => `${it.id}: ${joint.explain(it, version('v')).reason}`);
  };

  test('is listed with its versions, and the rest is kept', () => {
    const { joint, names, lines } = transformed(grammar, {
      v1: 'r: Folder',
      'v2 < v1': 'r: Folder; x: File',
      'v3 < v1': 'r: Folder',
    });
    expect(joint.untranslated().map(({ id, versions }) => [id, names(versions)])).toEqual([['x', ['v2']]]);
    expect(lines('v2')).toEqual(['r~Root.b: Box']);
  });

  test.each([
    [
      'x: File name=1',
      'x: The rule Leaf comes nearest, but it needs f -items-> i with f: Folder, and there is none.',
    ],
    ['r: Folder size=7', 'r: The rule Root comes nearest, but f.size < 5 does not hold.'],
    [
      'r: Folder size=7; x: File name=1x; r -items-> x',
      'x: The rule Leaf comes nearest, but no value solves d.size == toInt(i.name).',
    ],
    [
      'r: Folder; x: File; r -uses-> x',
      "r: The rule Root comes nearest, but the pattern of its 'forbid' in line 4 is there.",
    ],
    ['r: Folder; s: Folder; r -uses-> s', 'r -uses-> s: No rule translates Folder -uses-> Folder.'],
  ])('has a reason: %s', (text, reason) => {
    expect(reasons(text)).toContain(reason);
  });

  test('names the context that is missing', () => {
    const { joint, version } = transformed(fields, { v: 'f: FieldDecl; t: TypeAccess; f -access-> t' });
    expect(joint.explain(joint.untranslated()[0], version('v')).reason).toMatch(
      /needs owner -declaration-> field/,
    );
    const cycle = transformed(treeGrammar(NESTING), {
      v: 'a: Folder; b: Folder; a -items-> b; b -items-> a',
    });
    expect(cycle.joint.explain(cycle.joint.untranslated()[0], cycle.version('v'))).toEqual({
      rule: 'Branch',
      reason: "The rule Branch comes nearest, but its context home ('b') is not translated.",
    });
  });
});

describe('competing matches', () => {
  const RULES = `rule Big { source { ++ i: File } target { ++ b: Box } where i.size > 1 }
    rule Any { source { ++ i: File } target { ++ d: Dot } }`;
  const history = { v1: 'x: File size=1', 'v2 < v1': 'x: File size=2' };
  const reported = ({ joint, names }: ReturnType<typeof transformed>) =>
    joint
      .ambiguities()
      .map(
        ({ id, winner, loser, versions }) => `${id}: ${winner} over ${loser} in ${names(versions).join()}`,
      );

  test('go to the earlier rule, and are reported with their versions', () => {
    const result = transformed(treeGrammar(RULES), history);
    expect([result.lines('v1'), result.lines('v2')]).toEqual([['x~Any.d: Dot'], ['x~Big.b: Box']]);
    expect(reported(result)).toEqual(['x: Big over Any in v2']);
  });

  test('are not reported if the grammar states the preference', () => {
    expect(reported(transformed(treeGrammar(`${RULES} prefer Big over Any`), history))).toEqual([]);
  });

  test('of one rule go to the first in the file', () => {
    const rules = `rule Top { source { ++ f: Folder } target { ++ b: Box } ++ f <-> b }
      rule Adopt { source { f: Folder  ++ i: File } target { b: Box  ++ b -shapes-> d: Dot } f <-> b }`;
    const versions = { v1: 'q: Folder; x: File', 'v2 < v1': 'q: Folder; p: Folder; x: File' };
    const result = transformed(treeGrammar(rules), versions);
    expect(result.lines('v2')).toContain('p~Top.b -shapes-> x~Adopt.d');
    expect(reported(result)).toEqual(['x: Adopt over Adopt in v2']);
    expect(reported(transformed(treeGrammar(`${rules} prefer first Adopt`), versions))).toEqual([]);
  });
});

test('a run can be cancelled', () => {
  const input = comb(fields.source, [{ name: 'v', model: sketch(fields, ORDER) }]);
  expect(() =>
    Transformation.run(fields, input, { signal: AbortSignal.abort(new Error('stopped')) }),
  ).toThrow('stopped');
});
