import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkGrammar } from '../../core/grammar/compile';
import { deriveRules } from '../../core/grammar/derive';
import { GrammarError } from '../../core/grammar/grammar';
import { damaged } from './damaged';
import { pairing, problemsOf, resolve, VALUES } from './grammars';

function expectGrammarOrLocatedError(text: string) {
  const { grammar, problems } = checkGrammar(text, 'g.tgg', resolve);
  expect(problems.some(({ severity }) => severity === 'error')).toBe(grammar === undefined);
  const lines = text.split(/\r\n?|\n/);
  for (const { place, hint, message } of problems) {
    expect(place!.file).toBe('g.tgg');
    expect(place!.column).toBeGreaterThan(0);
    expect(place!.column).toBeLessThanOrEqual(lines[place!.line! - 1].length + 1);
    expect(hint).toBeTruthy();
    expect(`${message} ${hint}`).not.toMatch(/\bundefined\b|\[object/);
  }
  for (const direction of grammar ? (['forward', 'backward'] as const) : []) {
    try {
      deriveRules(grammar!, direction);
    } catch (error) {
      expect(error).toBeInstanceOf(GrammarError);
    }
  }
}

it('a damaged grammar compiles or gives located errors', () => {
  fc.assert(fc.property(damaged, expectGrammarOrLocatedError), {
    seed: 4,
    numRuns: Number(process.env.MVTGG_RUNS ?? 600),
  });
});

it('so does any expression', () => {
  const attribute = fc.constantFrom(...'s t i f b color tags'.split(' '));
  const { expression } = fc.letrec<{ expression: string }>((tie) => ({
    expression: fc.oneof(
      { depthSize: 'small' },
      fc.tuple(fc.constantFrom('a', 'b'), attribute).map((parts) => parts.join('.')),
      fc.constantFrom('0', '2.5', '""', '"red"', '"(a*)*"', 'true'),
      fc
        .tuple(
          tie('expression'),
          fc.constantFrom(...'== != < + - * / % ?? && ||'.split(' ')),
          tie('expression'),
        )
        .map((parts) => `(${parts.join(' ')})`),
      fc
        .tuple(
          fc.constantFrom(...'! - toInt toString defined map split join matches substring'.split(' ')),
          fc.array(tie('expression'), { minLength: 1, maxLength: 3 }),
        )
        .map(([name, args]) => `${name}(${args.join()})`),
    ),
  }));
  fc.assert(
    fc.property(attribute, expression, (name, value) =>
      expectGrammarOrLocatedError(pairing(`where b.${name} == ${value}`)),
    ),
    { seed: 5, numRuns: Number(process.env.MVTGG_RUNS ?? 1500) },
  );
});

describe('an excessive grammar is refused', () => {
  const times = (count: number, piece: (i: number) => string) =>
    Array.from({ length: count }, (_, i) => piece(i)).join('\n');
  it.each([
    ['nested too deeply', pairing(`where ${'('.repeat(100_000)}`)],
    ['nested too deeply', pairing(`where ${'!'.repeat(100_000)}true`)],
    ['nested too deeply', pairing(`where ${'a.b ? true : '.repeat(10_000)}true`)],
    ['nested too deeply', pairing('source {'.repeat(100_000))],
    ['too long', pairing(`where b.i == 1${' + 1'.repeat(100_000)}`)],
    ['no end', pairing('/* '.repeat(300_000))],
    ['no end', pairing(`"${'\\"'.repeat(400_000)}`)],
    ['more than 1000000 characters', ' '.repeat(2_000_000)],
    ['more than 500 nodes', pairing(`source { ${times(10_000, (i) => `n${i}: A`)} }`)],
    ['more than 1000 rules', VALUES + times(20_000, (i) => `rule R${i} { }`)],
    ['extends more than 50', VALUES + times(900, (i) => `abstract rule R${i} extends R${i + 1} { }`)],
    [
      'cannot compute',
      `forward ${pairing(`target { ${times(60, (i) => `++ n${i}: B`)} } where n0.i == a.i ${times(59, (i) => `where n${i + 1}.i == n${i}.i * n${i}.i`)}`)}`,
    ],
  ])('%#: %s', (words, text) => {
    expect(problemsOf(text)[0]).toMatchObject({ severity: 'error', message: expect.stringContaining(words) });
  });
});
