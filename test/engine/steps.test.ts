import { describe, expect, test, vi } from 'vitest';
import type { Step } from '../../core/engine/steps';
import { FIELDS, grammarOf, NESTING, treeGrammar } from './cases';
import { transformed } from './sketch';

const nesting = treeGrammar(NESTING);
const TREE = 'r: Folder; s: Folder; x: File; r -items-> s; s -items-> x';
const NOTHING = { addedNodes: [], changedNodes: [], removedNodes: [], addedEdges: [], removedEdges: [] };

describe('an edit', () => {
  test('of a value updates the target in place, also where the value has travelled on', () => {
    const { joint, lines } = transformed(nesting, { v1: TREE, 'v2 < v1': TREE });
    const old = lines('v1');
    const [change] = joint.apply([
      { kind: 'setAttribute', version: 'v2', id: 'r', name: 'name', value: 'top' },
    ]);
    expect(change.target).toEqual({
      ...NOTHING,
      changedNodes: [
        { id: 'r~Root.b', type: 'Box', attrs: { name: 'top', size: 0 } },
        { id: 's~Branch.s', type: 'Box', attrs: { name: 'top/s' } },
      ],
    });
    expect(change.correspondences).toEqual({ added: [], removed: [] });
    expect(lines('v1')).toEqual(old);
  });

  test('that deletes undoes what depended on it, and translates again what that covered', () => {
    const text =
      'A: ClassDecl; B: ClassDecl; f: FieldDecl; t: TypeAccess; A -declaration-> f; f -access-> t; t -type-> B';
    const { joint } = transformed(grammarOf(FIELDS), { v: text });
    const [{ target, correspondences }] = joint.apply([{ kind: 'deleteNode', version: 'v', id: 'B' }]);
    expect(target.removedNodes.sort()).toEqual(['B~Class.cls', 'f~Association.association']);
    expect(correspondences.added).toEqual([{ source: 'f', target: 'f~Attribute.attribute' }]);
  });

  test.each<[Step, string]>([
    [
      { kind: 'deleteNode', version: 'v1', id: 'x' },
      "Version 'v1' cannot be edited, because 'v2' builds on it.",
    ],
    [{ kind: 'deleteNode', version: 'v9', id: 'x' }, "There is no version 'v9'."],
    [{ kind: 'deleteNode', version: 'v2', id: 'y' }, "Version 'v2' has no node 'y'."],
    [{ kind: 'createNode', version: 'v2', id: 'x', type: 'Folder' }, "Version 'v2' already has a node 'x'."],
    [{ kind: 'createNode', version: 'v2', id: 'y', type: 'Item' }, 'abstract type'],
    [{ kind: 'setAttribute', version: 'v2', id: 'x', name: 'size', value: 'big' }, 'cannot have "big"'],
    [{ kind: 'createEdge', version: 'v2', type: 'items', source: 's', target: 'x' }, 'already has the edge'],
    [
      { kind: 'createEdge', version: 'v2', type: 'uses', source: 's', target: 'x', position: NaN },
      'is not a number',
    ],
    [
      { kind: 'deleteEdge', version: 'v2', type: 'uses', source: 's', target: 'x' },
      'has no edge s -uses-> x',
    ],
    [{ kind: 'deleteNodes' } as never, "There is no step of the kind 'deleteNodes'."],
    [{ kind: 'createNode', version: 'v2', type: 'File' } as never, "needs a text as its 'id'"],
    [{ kind: 'createVersion' } as never, "needs a text as its 'name'"],
    [{ kind: 'createVersion', name: 'v1' }, "There already is a version 'v1'."],
    [{ kind: 'merge', name: 'm', parents: ['v1', 'v1'] }, 'needs two different parents'],
  ])('is refused with its cause, and takes the steps before it back: %j', (step, message) => {
    const { joint, lines } = transformed(nesting, { v1: TREE, 'v2 < v1': TREE });
    const before = [lines('v2', 'source'), lines('v2'), joint.space.graph.size];
    const first: Step = { kind: 'deleteEdge', version: 'v2', type: 'items', source: 'r', target: 's' };
    expect(() =>
      joint.apply([first, { kind: 'createVersion', name: 'side', parents: ['v1'] }, step]),
    ).toThrow(message);
    expect([lines('v2', 'source'), lines('v2'), joint.space.graph.size]).toEqual(before);
  });

  test('looks at nothing but its surroundings', () => {
    const wide = `r: Folder; ${Array.from({ length: 2000 }, (_, i) => `f${i}: File; r -items-> f${i}`).join(';')}`;
    const { joint } = transformed(nesting, { v: wide });
    const looks = [vi.spyOn(joint.space.sets, 'intersect'), vi.spyOn(joint.space.sets, 'has')];
    joint.apply([
      { kind: 'createNode', version: 'v', id: 'new', type: 'File' },
      { kind: 'createEdge', version: 'v', type: 'items', source: 'r', target: 'new' },
      { kind: 'setAttribute', version: 'v', id: 'f7', name: 'size', value: 3 },
      { kind: 'deleteNode', version: 'v', id: 'f8' },
    ]);
    expect(looks.reduce((sum, { mock }) => sum + mock.calls.length, 0)).toBeLessThan(300);
  });
});

describe('a merge', () => {
  const merged = (base: string, ours: string, theirs: string, grammar = nesting) => {
    const result = transformed(grammar, { base, 'ours < base': ours, 'theirs < base': theirs });
    const [change] = result.joint.apply([{ kind: 'merge', name: 'm', parents: ['ours', 'theirs'] }]);
    return { ...result, change, source: result.lines('m', 'source') };
  };

  test('has the changes of both sides, and makes no application twice', () => {
    const ours = `${TREE}; a: File; r -items-> a`.replace('x: File', 'x: File size=1');
    const theirs = `${TREE}; b: File; s -items-> b`.replace('x: File', 'x: File name=y');
    const { source, change, joint } = merged(TREE, ours, theirs);
    expect(source.slice(0, 5)).toEqual([
      'r: Folder r',
      's: Folder s',
      'x: File y 1',
      'b: File b',
      'a: File a',
    ]);
    expect(change.target.addedNodes.map(({ id }) => id)).toEqual(['b~Leaf.s']);
    expect(joint.ruleApplications).toBe(5);
  });

  test('lets a deletion win, whichever side has made it', () => {
    const grown = `${TREE}; b: File; s -items-> b; r -uses-> x`;
    expect(merged(TREE, 'r: Folder', grown).source).toEqual(['r: Folder r']);
    expect(merged(TREE, grown, 'r: Folder').source).toEqual(['r: Folder r']);
  });

  test('keeps the first parent’s value and container where both have changed them', () => {
    const nodes = 'r: Folder; s: Folder; t: Folder; r -items-> s; r -items-> t';
    const { source } = merged(
      `${nodes}; x: File; r -items-> x`,
      `${nodes}; x: File size=1; s -items-> x`,
      `${nodes}; x: File size=2; t -items-> x`,
    );
    expect(source.filter((line) => line.includes('x'))).toEqual(['x: File x 1', 's -items-> x']);
  });

  test('reuses the choice that a parent has made, and drops one that is no longer valid', () => {
    const grammar = treeGrammar(`rule Top { source { ++ f: Folder } target { ++ b: Box } ++ f <-> b }
      rule Adopt { source { f: Folder  ++ i: File } target { b: Box  ++ b -shapes-> d: Dot } f <-> b }`);
    expect(merged('q: Folder', 'q: Folder; p: Folder', 'q: Folder; x: File', grammar).lines('m')).toContain(
      'q~Top.b -shapes-> x~Adopt.d',
    );
    expect(merged('q: Folder', 'p: Folder', 'q: Folder; x: File', grammar).lines('m')).toContain(
      'p~Top.b -shapes-> x~Adopt.d',
    );
  });
});

test('ten thousand edits and discarded versions leave nothing behind', () => {
  const { joint } = transformed(nesting, { v1: TREE, 'v2 < v1': TREE });
  const { space } = joint;
  const rows = () =>
    joint.input.nodes.end + joint.output.edges.end + joint.triple.applications.end + space.sets.count;
  const peaks = [0, 0];
  for (let i = 0; i < 10_000; i++) {
    const version = i % 2 ? 'v2' : 'scratch';
    joint.apply([
      ...(i % 2 ? [] : [{ kind: 'createVersion', name: version, parents: ['v1'] } as const]),
      { kind: 'createNode', version, id: `n${i}`, type: 'File', attrs: { name: `name ${i}` } },
      { kind: 'createEdge', version, type: 'items', source: 's', target: `n${i}` },
      { kind: 'setAttribute', version, id: 'r', name: 'name', value: `root ${i}` },
    ]);
    if (i % 2) joint.apply([{ kind: 'deleteNode', version, id: `n${i}` }]);
    else joint.discard(version);
    const half = Number(i >= 2000);
    peaks[half] = Math.max(peaks[half], space.weight + rows());
  }
  expect(peaks[1]).toBeLessThan(1.1 * peaks[0]);
});
