import { describe, expect, it } from 'vitest';
import { BUILT_IN_GRAMMARS, builtInMetamodel } from '../../core/formats/built-in-languages';
import { pictureAt } from '../../core/language/picture';
import type { Form } from '../../core/language/protocol';
import { outline } from '../../core/language/symbols';
import { layOut, NODE_HEIGHT } from '../../webview/rule/layout';
import { pairing, SKETCH, VALUES } from '../grammar/grammars';
import { editing } from './sources';

function draw(text: string) {
  const { source, position } = editing(text);
  return pictureAt(source, position.line);
}

const parts = ({ nodes, edges, clauses }: Form) => [
  ...nodes.map(({ mark, condition = '', name, type }) => `${mark}${condition} ${name}: ${type}`),
  ...edges.map(
    ({ mark, condition = '', from, to, reference = '' }) =>
      `${mark}${condition} ${nodes[from].name} -${reference}- ${nodes[to].name}`,
  ),
  ...clauses.map(({ keyword, condition = '', text }) => `${keyword}${condition} ${text}`),
];

describe('the rule under the cursor', () => {
  const { forms, ...head } = draw(SKETCH.replace('-father', '§-father')).picture!;

  it('has all that it inherits', () => {
    expect(head).toEqual({
      kind: 'rule',
      name: 'Father',
      ancestors: ['MemberToPerson'],
      source: 'Families',
      target: 'Persons',
    });
    expect(parts(forms.rule)).toEqual([
      'context register: FamilyRegister',
      'context family: Family',
      'create member: FamilyMember',
      'context people: PersonRegister',
      'create person: Male',
      'context register -families- family',
      'create people -persons- person',
      'context register -- people',
      'create member -- person',
      'create family -father- member',
      'where person.name == family.name + ", " + member.name',
    ]);
  });

  it('translates the source going forward', () => {
    expect(parts(forms.forward!)).toEqual(
      expect.arrayContaining([
        'translated family: Family',
        'translate member: FamilyMember',
        'translate family -father- member',
        'context people: PersonRegister',
        'create person: Male',
        'set person.name := family.name + ", " + member.name',
      ]),
    );
  });

  it('solves its equation going backward', () => {
    expect(parts(forms.backward!)).toEqual(
      expect.arrayContaining([
        'translate person: Male',
        'create member: FamilyMember',
        'set member.name := □ in person.name == family.name + ", " + □',
      ]),
    );
  });
});

it('numbers conditions alike in all forms, and drops those that a direction does not have', () => {
  const { forms } = draw(pairing('§forbid { a -next-> c: A where c.b } forbid { b -next-> c: B }')).picture!;
  const conditions = (form: Form) => parts(form).filter((part) => /^\w+\d/.test(part));
  expect(conditions(forms.forward!)).toEqual(['forbid1 c: A', 'forbid1 a -next- c', 'where1 c.b']);
  expect(conditions(forms.backward!)).toEqual(['forbid2 c: B', 'forbid2 b -next- c']);
  expect(conditions(forms.rule)).toHaveLength(5);
});

it('writes a solved equation with the parentheses that it needs', () => {
  const { forms } = draw(pairing('§where b.f == a.f * 9 / 5 + 32 && b.i == map(a.s, "x": 1)')).picture!;
  expect(parts(forms.backward!)).toEqual(
    expect.arrayContaining(['set a.f := (b.f - 32) * 5 / 9', 'set a.s := map(b.i, 1: "x")']),
  );
});

it('says why a rule does not run in a direction', () => {
  const remarks = (text: string) => draw(text).picture!.forms.backward!.remarks;
  expect(remarks(pairing('§where b.s == upper(a.s)'))).toEqual([
    "Going backward, the rule 'R' cannot compute a.s.",
  ]);
  expect(remarks(`${VALUES}§rule R { source { ++ a: A } }`)[0]).toContain('no ++ in the target');
  expect(remarks(`forward ${pairing('§')}`)).toEqual(['The grammar only runs forward.']);
});

it('draws a sound rule beside a broken one, and names the error of a broken one', () => {
  expect(draw(`${pairing('§')}\nrule S { = }`).picture?.name).toBe('R');
  expect(draw(`rule S { = }${pairing('§')}`).notice).toContain("Line 1: Expected 'grammar'");
  expect(draw(pairing('§where a.x', 'rule S { = }'))).toEqual({ notice: "Line 4: A has no attribute 'x'." });
  expect(draw(`${VALUES}§`)).toEqual({ notice: 'The grammar has no rules yet.' });
});

it.each([...BUILT_IN_GRAMMARS])(
  'lays out all of %s with no line behind a node and no label on one',
  (_, text) => {
    const source = { text, file: 'g.tgg', resolve: ({ name }) => builtInMetamodel(name) };
    const drawable = outline(source).filter(({ kind }) => kind === 'rule' || kind === 'constraint');
    const label = ({ reference = '' }) => 7 * reference.length + 20;
    for (const { name, place } of drawable.filter((_, i) => i % 2 === 0)) {
      const { picture } = pictureAt(source, place.line);
      expect(picture!.name).toBe(name);
      for (const form of Object.values(picture!.forms)) {
        const { boxes, routes, left, right } = layOut(form, { node: () => 120, label });
        const covered = ([x1, y1], [x2, y2]) =>
          boxes.filter(
            ({ x, y, width }) =>
              Math.max(x1, x2) > x &&
              Math.min(x1, x2) < x + width &&
              Math.max(y1, y2) > y &&
              Math.min(y1, y2) < y + NODE_HEIGHT,
          );
        for (const {
          points,
          edge,
          label: [x, y],
        } of routes) {
          expect(points.slice(1).flatMap((point, i) => covered(points[i], point))).toEqual([]);
          expect(covered([x - label(edge) / 2, y - 8], [x + label(edge) / 2, y + 8])).toEqual([]);
          expect(points.every(([x]) => x > left && x < right)).toBe(true);
        }
      }
    }
  },
);
