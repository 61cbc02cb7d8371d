import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Edit } from '../../../core/model/edits';
import { edgeId, type Model } from '../../../core/model/model';
import type { Version } from '../../../core/versions/graph';
import { commits } from './arbitraries';
import { loaded, Project, type Files } from './project';

/** A version as edits see it. It takes only edits that fit. */
class Copy {
  constructor(
    readonly nodes = new Map<string, { type: string; attrs: object }>(),
    readonly positions = new Map<string, number>(),
  ) {}

  static of(model: Model) {
    const lengths = new Map<string, number>();
    const positions = model.edges.map((edge): [string, number] => {
      const list = `${edge.source} ${edge.type}`;
      lengths.set(list, (lengths.get(list) ?? -1) + 1);
      return [edgeId(edge), edge.type === 'types' ? 0 : lengths.get(list)!];
    });
    return new Copy(
      new Map(model.nodes.map(({ id, type, attrs }) => [id, { type, attrs }])),
      new Map(positions),
    );
  }

  after(edits: Edit[]) {
    const { nodes, positions } = structuredClone(this);
    for (const edit of edits) {
      const exists = 'id' in edit ? nodes.has(edit.id) : positions.has(edgeId(edit));
      expect(exists, JSON.stringify(edit)).toBe(!edit.kind.startsWith('create'));
      if (edit.kind === 'createNode') nodes.set(edit.id, { type: edit.type, attrs: { ...edit.attrs } });
      else if (edit.kind === 'deleteNode') nodes.delete(edit.id);
      else if (edit.kind === 'setAttribute')
        Object.assign(nodes.get(edit.id)!.attrs, { [edit.name]: edit.value });
      else if (edit.kind === 'deleteEdge') positions.delete(edgeId(edit));
      else positions.set(edgeId(edit), edit.position!);
    }
    return new Copy(nodes, positions);
  }
}

test('loading, updating and reading alone agree on random histories', async () => {
  const property = fc.asyncProperty(commits, fc.nat(4), async (history, loadedCount) => {
    const [whole, live] = [new Project(), new Project()];
    const versions: Version[] = [];
    const parentOf = (i: number): Version | undefined => versions[Math.max(0, i - 1 - history[i].parent)];
    history.forEach(({ changes }, i) => versions.push(whole.commit(changes, parentOf(i))));
    await whole.reader.load();
    for (const version of versions) expect(whole.at(version)).toEqual(await whole.reader.readAlone(version));

    const copies = new Map<Version | undefined, Copy>([[undefined, new Copy()]]);
    for (let i = 0; i < loadedCount; i++) live.commit(history[i].changes, i > 0 ? parentOf(i) : undefined);
    await live.reader.load();
    for (const version of live.space.graph.list()) copies.set(version, Copy.of(live.at(version)));
    for (let i = loadedCount; i < history.length; i++) {
      const parent = i > 0 ? parentOf(i) : undefined;
      const version = live.commit({}, parent);
      let copy = copies.get(parent)!;
      // A detour through other contents, which no version keeps.
      const paths = Object.keys(history[i].changes);
      const detour = Object.fromEntries(paths.map((path, j) => [path, Object.values(history[j].changes)[0]]));
      for (const changes of [detour, history[i].changes]) {
        copy = copy.after(await live.reader.update(version, live.change(version, changes)));
      }
      expect(copy).toEqual(Copy.of(whole.at(versions[i])));
      copies.set(version, copy);
      if (i % 3 === 0) live.space.collect();
    }
    await Promise.all([whole.reader.dispose(), live.reader.dispose()]);
  });
  await fc.assert(property, { seed: 2, numRuns: Number(process.env.MVTGG_RUNS ?? 100) });
});

async function editsFor(files: Files, changes: Partial<Files>) {
  const { project, version, reader } = await loaded(files);
  project.asked.length = 0;
  const edits = await reader.update(version, project.change(version, changes));
  return { edits, asked: project.asked };
}

test('a changed body or comment gives no edits, and only that file is read', async () => {
  const { edits, asked } = await editsFor(
    { 'A.java': 'class A { void f() {} }', 'B.java': 'class B { A a; }' },
    { 'A.java': '/** New. */ class A { void f() { g(); } }' },
  );
  expect(edits).toEqual([]);
  expect(asked).toHaveLength(1);
});

test('a new supertype reaches the files of heirs that did not change', async () => {
  const files = {
    'Top.java': 'class Top { class In {} }',
    'Mid.java': 'class Mid {}',
    'Low.java': 'class Low extends Mid { In f; }',
  };
  const { edits } = await editsFor(files, { 'Mid.java': 'class Mid extends Top {}' });
  expect(edits).toContainEqual({
    kind: 'createEdge',
    type: 'type',
    source: 'Low#f:type',
    target: 'Top.In',
    position: 0,
  });
});

test('several changes to one file count as one', async () => {
  const { project, version, reader } = await loaded({ 'A.java': 'class A {}' });
  const changes = ['class B {}', 'final class A {}'].flatMap((text) =>
    project.change(version, { 'A.java': text }),
  );
  expect(await reader.update(version, changes)).toEqual([
    { kind: 'setAttribute', id: 'A', name: 'final', value: true },
  ]);
});

test('ten thousand edits leave nothing behind', async () => {
  const { project, version, reader } = await loaded({ 'A.java': 'class A { B b; }' });
  let heaviest = 0;
  for (let i = 0; i < 10_000; i++) {
    await reader.update(
      version,
      project.change(version, { 'B.java': `class B { class C${i} {} D${i} f; }` }),
    );
    project.space.collectIfDue();
    heaviest = Math.max(heaviest, project.space.weight);
  }
  expect(heaviest).toBeLessThan(5000);
  project.space.collect();
  expect(project.space.weight).toBeLessThan(50);
});

test('the files of a discarded version are forgotten', async () => {
  const { project, version, reader } = await loaded({ 'A.java': 'class A {}' });
  project.space.collect();
  const { weight } = project.space;
  const preview = project.commit({}, version);
  await reader.update(preview, project.change(preview, { 'B.java': 'class B { int' }));
  expect(reader.problems()).toHaveLength(1);
  project.space.graph.discard(preview);
  expect(reader.problems()).toEqual([]);
  project.space.collect();
  expect(project.space.weight).toBe(weight);
});
