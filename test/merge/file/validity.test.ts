import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { checkMerges } from '../../../core/merge/check/check-merges';
import { previewMerge } from '../../../core/merge/preview';
import { readMetamodel } from '../../../core/formats/ecore/to-metamodel';
import { FileMerge, type Language } from '../../../core/merge/file/file-merge';
import { mergeTexts } from '../../../core/workspace/merge/git-merge-file';
import { ecoreFormat } from '../../../core/formats/ecore/format';
import { defaultLanguage } from '../../../core/workspace/merge/metamodel-lookup';
import { ecore, ecoreHistory } from '../../analysis/ecore';
import { TestRepository, type Files } from '../../node/repository';
import { notes, NOTES_ECORE } from './notes';

const EMF_CHECK = process.env.MVTGG_EMF_CHECK;
const ECORE = defaultLanguage(ecoreFormat);
const type = (name: string): string =>
  `eType="ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//${name}"`;
const classifier = (kind: string, head: string, ...members: string[]): string =>
  `<eClassifiers xsi:type="ecore:${kind}" ${head}>${members.join('\n')}</eClassifiers>`;
const state = (...literals: string[]): string =>
  classifier('EEnum', 'name="State"', ...literals.map((it) => `<eLiterals ${it}/>`));
const a = (...members: string[]): string => classifier('EClass', 'name="A"', ...members);
const attribute = (rest: string): string =>
  `<eStructuralFeatures xsi:type="ecore:EAttribute" name="x" ${rest}/>`;
const operation = (name: string, ...parameters: string[]): string =>
  `<eOperations name="${name}">${parameters.map((it) => `<eParameters ${it}/>`).join('')}</eOperations>`;
const subpackage = (name: string): string =>
  `<eSubpackages name="${name}" nsURI="urn:inner" nsPrefix="${name}"/>`;
const [GOOD, TEXT, NUMBER] = ['name="good"', `name="p" ${type('EString')}`, `name="p" ${type('EInt')}`];
const [STOP, GO] = ['name="stop" value="1"', 'name="go" value="2"'];
const pair = (first: string, second: string): string[] => [
  `A: b -> B eOpposite="#//B/a"${first}`,
  `B: a -> A eOpposite="#//A/b"${second}`,
];
const MANY = ' upperBound="-1"';

async function merge(texts: string[], language: Language = ECORE) {
  const [base, ours, theirs] = texts.map((text) => Buffer.from(text));
  const labels = { ours: 'ours', theirs: 'theirs' };
  const { bytes, open, violations } = await new FileMerge('m', { base, ours, theirs }, language, {
    mergeTexts,
    labels,
  }).result();
  return { bytes, rules: [...open, ...violations].map(({ constraint, kind }) => constraint ?? kind) };
}

/** The rule, and the classifiers of the base, ours and theirs. */
const CASES: [string, string[], string[], string[]][] = [
  ['UniqueEnumeratorValues', [state(GOOD)], [state(GOOD, STOP)], [state(GOOD, 'name="worn" value="1"')]],
  ['UniqueEnumeratorLiterals', [state(GOOD)], [state(GOOD, STOP)], [state(GOOD, `${GO} literal="stop"`)]],
  ['UniqueEnumeratorNames', [state(GOOD)], [state(GOOD, STOP)], [state(GOOD, 'name="STOP" value="2"')]],
  ['UniqueClassifierNames', ['A'], ['A', 'LineItem'], ['A', 'LINE_ITEM']],
  ['UniqueNsURIs', ['A'], ['A', subpackage('one')], ['A', subpackage('two')]],
  ['UniqueFeatureNames', ['A', 'B < A', 'C < B'], ['A: x', 'B < A', 'C < B'], ['A', 'B < A', 'C < B: x']],
  ['UniqueFeatureNames', ['A'], ['A: dueDate'], ['A: due_date']],
  ['FeatureHidesInherited', ['A', 'B < A'], ['A: x', 'B < A'], ['A', 'B < A: x']],
  ['AtMostOneID', ['A', 'B < A'], ['A: x iD="true"', 'B < A'], ['A', 'B < A: y iD="true"']],
  ['NoCircularSuperTypes', ['A < B', 'B', 'C'], ['A < B', 'B < C', 'C'], ['A < B', 'B', 'C < A']],
  [
    'InterfaceIsAbstract',
    [classifier('EClass', 'name="A" abstract="true"')],
    [classifier('EClass', 'name="A" abstract="true" interface="true"')],
    [a()],
  ],
  [
    'UniqueOperationSignatures',
    [a(operation('run', TEXT))],
    [a(operation('run', NUMBER))],
    [a(operation('run', TEXT), operation('run', `name="q" ${type('EInt')}`))],
  ],
  ['DisjointFeatureAndOperationSignatures', [a()], [a(attribute(type('EInt')))], [a(operation('getX'))]],
  [
    'ConsistentBounds',
    [a(operation('run', TEXT + MANY))],
    [a(operation('run', `${TEXT} lowerBound="3"${MANY}`))],
    [a(operation('run', `${TEXT} upperBound="2"`))],
  ],
  [
    'ValidDefaultValueLiteral',
    [state(GOOD, STOP), a(attribute('eType="#//State"'))],
    [state(GOOD), a(attribute('eType="#//State"'))],
    [state(GOOD, STOP), a(attribute('eType="#//State" defaultValueLiteral="stop"'))],
  ],
  ['ValidDefaultValueLiteral', ['A: x'], ['A: x defaultValueLiteral="none"'], [a(attribute(type('EInt')))]],
  [
    'ConsistentTransient',
    [classifier('EDataType', 'name="T" instanceClassName="int"'), a()],
    [classifier('EDataType', 'name="T" instanceClassName="int" serializable="false"'), a()],
    [classifier('EDataType', 'name="T" instanceClassName="int"'), a(attribute('eType="#//T"'))],
  ],
  [
    'ConsistentUnique',
    [`A: b -> A${MANY}`],
    [`A: b -> A${MANY} unique="false"`],
    [`A: b -> A${MANY} containment="true"`],
  ],
  [
    'ConsistentKeys',
    ['A: x', 'B < A', 'C: b -> B'],
    ['A: x', 'B', 'C: b -> B'],
    ['A: x', 'B < A', 'C: b -> B eKeys="#//A/x"'],
  ],
  [
    'ConsistentContainer',
    pair(' containment="true"', ''),
    pair(' containment="true"', ' lowerBound="1"'),
    [...pair(' containment="true"', ''), 'C: b -> B containment="true"'],
  ],
  [
    'ConsistentOpposite',
    ['A: b -> B', 'B: a -> A'],
    ['A: b -> B transient="true"', 'B: a -> A'],
    pair('', ''),
  ],
  ['SeveralContainers', pair('', ''), pair(' containment="true"', ''), pair('', MANY)],
];

/** The rules with cases that EMF only warns of, or lets pass. */
const NO_ERRORS = [
  'UniqueEnumeratorValues',
  'UniqueEnumeratorNames',
  'UniqueClassifierNames',
  'UniqueFeatureNames',
  'ValidDefaultValueLiteral',
];

describe('a merge of two valid Ecore files', () => {
  it.each(CASES)('breaks %s, and says so once', async (rule, ...sides) => {
    expect((await merge(sides.map((it) => ecore(...it)))).rules).toEqual([rule]);
  });

  it.each(CASES.filter(([rule]) => rule !== 'UniqueOperationSignatures'))(
    'breaks %s in the check of merges and in the preview too',
    (rule, ...sides) => {
      const [base, ours, theirs] = sides.map((it) => ecore(...it));
      const history = ecoreHistory({ base, 'ours < base': ours, 'theirs < base': theirs });
      const found = [
        checkMerges(history, { side: 'source' }),
        previewMerge(history, 'ours', 'theirs').violations,
      ];
      for (const findings of found) expect(findings.map(({ constraint }) => constraint)).toContain(rule);
    },
  );

  it.skipIf(!EMF_CHECK)('breaks each rule for EMF too (needs MVTGG_EMF_CHECK)', async () => {
    const cases = CASES.filter(([rule]) => !NO_ERRORS.includes(rule));
    const [sides, merges]: Files[] = [{}, {}];
    for (const [i, [rule, ...classes]] of cases.entries()) {
      const texts = classes.map((it) => ecore(...it));
      sides[`${rule}-${i}-ours.ecore`] = texts[1];
      sides[`${rule}-${i}-theirs.ecore`] = texts[2];
      merges[`${rule}-${i}.ecore`] = (await merge(texts)).bytes;
    }
    // One call takes all files, because each starts a JVM.
    const verdict = (files: Files) => {
      const { root: cwd } = new TestRepository().write(files);
      return spawnSync(EMF_CHECK!, ['valid', ...Object.keys(files)], { cwd, encoding: 'utf8' }).stdout;
    };
    expect(verdict(sides)).toBe(`${2 * cases.length} passed, 0 failed\n`);
    expect(verdict(merges)).toMatch(new RegExp(`^0 passed, ${cases.length} failed$`, 'm'));
  });

  it.each<[string, string[], string[], string[]]>([
    ['literals with different values', [state(GOOD)], [state(GOOD, STOP)], [state(GOOD, GO)]],
    ['literals that are not numbered', [state(GOOD)], [state(GOOD, 'name="a"')], [state(GOOD, 'name="b"')]],
    ['overloads', [a()], [a(operation('run', TEXT))], [a(operation('run', NUMBER))]],
    ['a fault that one side has', ['A: x, y'], ['A: x iD="true", y iD="true"'], ['A: x, y', 'B < A']],
    ['a fault in a renamed class', ['A: ab, aB, c'], ['B: ab, aB, c'], ['A: ab, aB, c, d']],
  ])('is clean with %s', async (_, ...sides) => {
    expect((await merge(sides.map((it) => ecore(...it)))).rules).toEqual([]);
  });
});

it('a merge that gives two elements one ID is a finding', async () => {
  const text = NOTES_ECORE.replace('name="tag"', 'name="tag" iD="true"');
  const metamodel = readMetamodel('notes.ecore', () => Buffer.from(text));
  const texts = ['a#one', 'a#one b#two', 'a#one c#two'].map((words) =>
    notes(words).replace(/text="(\w)"/g, 'xmi:id="$1" text="$1"'),
  );
  expect((await merge(texts, { metamodel, constraints: [], side: 'source' })).rules).toEqual(['UniqueID']);
});
