import { expect, onTestFinished, test } from 'vitest';
import { diffSide, elementLog, previewMerge, Workspace, WORKTREE, type LiveHistory } from '../../../core';
import { encodeHistory } from '../../../core/workspace/export/file';
import { TestRepository, type Files } from '../repository';

const classes = (bodies: Record<string, string>): Files =>
  Object.fromEntries(
    Object.entries(bodies).map(([name, body]) => [`${name}.java`, `class ${name} { ${body} }`]),
  );

async function opened(repository: TestRepository) {
  const history = await (await Workspace.open(repository.root)).history({ cache: false });
  onTestFinished(() => history.dispose());
  return history;
}

/** The differences, which have to be the same in the source and in the class diagram. */
async function differences(history: LiveHistory, before = 'HEAD~1', after = 'HEAD') {
  const [a, b] = [await history.resolve(before), await history.resolve(after)];
  const [source, target] = (['source', 'target'] as const).map((side) =>
    diffSide(history.transformation, side, a, b).map(({ kind, before, path, name }) =>
      [kind, before && `${before.path}.${before.name}`, `${path}.${name}`]
        .filter(Boolean)
        .join(' ')
        .replaceAll('(default package).', ''),
    ),
  );
  expect(target).toEqual(source);
  return source;
}

const [OPEN, CLOSE] = ['{ door.unlock(); }', '{ door.lock(); }'];

test.each<[string, Record<string, string>, Record<string, string>, string[]]>([
  [
    'methods with one signature that are renamed and change places',
    { A: `void a() ${OPEN} void b() ${CLOSE}` },
    { A: `void close() ${CLOSE} void open() ${OPEN}` },
    ['renamed A.b A.close', 'renamed A.a A.open'],
  ],
  [
    'a method that calls itself, and is renamed and moved',
    {
      A: 'int f(int n) { return n * f(n - 1); } int g(int n) { return -n; }',
      B: 'int h(int n) { return n + n; }',
    },
    {
      A: 'int g(int n) { return -n; }',
      B: 'int h(int n) { return n + n; } int fact(int n) { return n * fact(n - 1); }',
    },
    ['moved A.f B.fact'],
  ],
  [
    'constants that move under other names',
    { A: 'static String a = "left", b = "right";', B: '' },
    { A: '', B: 'static String RIGHT = "right", LEFT = "left";' },
    ['moved A.a B.LEFT', 'moved A.b B.RIGHT'],
  ],
  [
    'a constant that moves with its name and gets another value',
    { A: 'static String RANGE_KEY = "a";', B: '' },
    { A: '', B: 'static String RANGE_KEY = "b";' },
    ['moved A.RANGE_KEY B.RANGE_KEY'],
  ],
  [
    'enum constants that are renamed and sorted',
    { A: 'enum E { X("x"), Y("y") }' },
    { A: 'enum E { DOWN("y"), RIGHT("x") }' },
    ['renamed A.E.Y A.E.DOWN', 'renamed A.E.X A.E.RIGHT'],
  ],
  [
    'unrelated methods without parameters',
    { A: 'boolean isHidden() { return key.isEmpty(); }', B: '' },
    { A: '', B: 'Map data() { return table.get(KEY); }' },
    ['removed A.isHidden', 'added B.data'],
  ],
  [
    'unrelated fields with an initializer that any might have',
    { A: 'List names = new ArrayList(); List others;', B: '' },
    { A: 'List others;', B: 'List steps = new ArrayList();' },
    ['removed A.names', 'added B.steps'],
  ],
])('a diff of %s', async (_, before, after, expected) => {
  const history = await opened(TestRepository.create(classes(before), classes(after)));
  expect(await differences(history)).toEqual(expected);
});

test('overloads are followed by their bodies', async () => {
  const history = await opened(
    TestRepository.create(
      classes({ A: `void f(int a) ${OPEN} void f(long a) ${CLOSE}` }),
      classes({ A: `void f(Key k) ${CLOSE} void f(Code c) ${OPEN}` }),
    ),
  );
  const [a, b] = [await history.resolve('HEAD~1'), await history.resolve('HEAD')];
  expect(diffSide(history.transformation, 'source', a, b).map((it) => [it.before?.id, it.id])).toEqual([
    ['A#f(int)', 'A#f(Code)'],
    ['A#f(long)', 'A#f(Key)'],
  ]);
});

test('a rename is followed by the body of its time, in commits that were loaded, followed or not yet made', async () => {
  const repository = TestRepository.create(classes({ A: `void a() ${CLOSE} void b() ${OPEN}` }));
  const live = await opened(repository);
  for (const body of [`void a() ${OPEN} void b() ${CLOSE}`, `void d() ${CLOSE} void c() ${OPEN}`]) {
    repository.commit(classes({ A: body }));
    await live.refresh();
  }
  for (const history of [live, await opened(repository)]) {
    expect(await differences(history)).toEqual(['renamed A.a A.c', 'renamed A.b A.d']);
    await history.setUnsaved('A.java', `class A { void open() ${OPEN} void close() ${CLOSE} }`);
    expect(await differences(history, 'HEAD', WORKTREE)).toEqual([
      'renamed A.d A.close',
      'renamed A.c A.open',
    ]);
    const log = elementLog(history.transformation, 'source', 'A#open()', { follow: true });
    expect(log.map(({ kind, element }) => `${kind} ${element.name}`)).toEqual([
      'renamed open',
      'renamed c',
      'created a',
    ]);
  }
});

test('edits of bodies are no difference, no log entry, no conflict and no change of a model', async () => {
  const version = (n: number) => classes({ A: `int a = g(${n}); void f() { g(${n}); } enum E { X(${n}) }` });
  const repository = TestRepository.create(version(0));
  repository.git('branch', 'other');
  repository.commit(version(1));
  repository.git('checkout', '--quiet', 'other');
  repository.commit(version(2));
  const history = await opened(repository);
  const { transformation } = history;
  const versions = [
    await history.resolve('main~1'),
    await history.resolve('main'),
    await history.resolve('other'),
  ];
  const [base, ours, theirs] = versions.map((it) => transformation.project(it, 'source'));
  const names = versions.map((it) => transformation.space.graph.name(it));

  expect(await differences(history, 'main', 'other')).toEqual([]);
  expect([ours, theirs]).toEqual([base, base]);
  expect(JSON.stringify(base)).not.toContain('fingerprint');
  expect(elementLog(transformation, 'source', 'A#f()').map(({ kind }) => kind)).toEqual(['created']);
  expect(previewMerge(history, names[1], names[2])).toMatchObject({ conflicts: [], violations: [] });
  const { ecore, xmi } = await encodeHistory(history, 'history.ecore');
  expect(ecore + Buffer.from(xmi).toString()).not.toContain('fingerprint');
  const { changes } = await history.setUnsaved('A.java', version(3)['A.java'] as string);
  expect(changes).toEqual([]);
});
