import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { discrepancies } from '../../core/engine/compare-with-reference';
import type { Delta, Step, VersionChange } from '../../core/engine/steps';
import { Transformation } from '../../core/engine/transformation';
import { InputError } from '../../core/errors';
import { inputSide } from '../../core/grammar/grammar';
import { comb, type ModelVersion } from '../../core/model/comb';
import { edgeId, type Model } from '../../core/model/model';
import { CASES, type Case } from './cases';
import { expectMaximalDerivation } from './derivation';
import { dice, edited, editFor, emptyModel, histories, seeded, type Dice } from './histories';

const OPERATIONS = [
  'edit',
  'edit',
  'edit',
  'branch',
  'merge',
  'sequence',
  'fail',
  'discard',
  'collect',
] as const;
const operation = fc.record({
  kind: fc.constantFrom(...OPERATIONS),
  a: fc.nat(99),
  b: fc.nat(99),
  rolls: fc.array(dice, { maxLength: 4 }),
});

/** A version's three graphs as sorted lines. */
type Picture = Record<'source' | 'corr' | 'target', string[]>;
const BLANK: Picture = { source: [], corr: [], target: [] };

const nodeLine = ({ id, type, attrs }: Model['nodes'][number]) => `${id}: ${type} ${JSON.stringify(attrs)}`;
const linkLine = ({ source, target }: { source: string; target: string }) => `${source} <-> ${target}`;

/** The engine beside a plain model of each version. */
class Simulation {
  readonly joint: Transformation;
  readonly models = new Map<string, Model>();
  private pictures = new Map<string, Picture>();
  private count = 0;

  constructor(
    private readonly subject: Case,
    history: ModelVersion[],
  ) {
    const { grammar, direction } = subject;
    this.joint = Transformation.run(grammar, comb(grammar[inputSide(direction)], history), { direction });
    for (const { name, model } of history) this.models.set(name, model);
    this.pictures = this.takePictures();
  }

  perform({ kind, a, b, rolls }: { kind: string; a: number; b: number; rolls: Dice[] }) {
    const { joint, models } = this;
    const { graph } = joint.space;
    const all = [...models.keys()];
    const leaves = all.filter((name) => graph.isLeaf(graph.get(name)));
    const [leaf, first, second] = [leaves[a % leaves.length], all[a % all.length], all[b % all.length]];
    const name = `n${this.count++}`;
    const branch = (parent: string): Step[] => {
      models.set(name, models.get(parent)!);
      return [{ kind: 'createVersion', name, parents: [parent] }, ...this.edits(name, rolls)];
    };
    let changes: VersionChange[] = [];
    if (kind === 'edit') changes = joint.apply(this.edits(leaf, rolls));
    if (kind === 'branch') changes = joint.apply(branch(first));
    if (kind === 'sequence')
      changes = joint.apply([...this.edits(leaf, rolls.toReversed()), ...branch(leaf)]);
    if (kind === 'merge' && first !== second) {
      changes = joint.apply([{ kind: 'merge', name, parents: [first, second] }]);
      models.set(name, joint.project(graph.get(name), inputSide(joint.direction)));
    }
    if (kind === 'fail') {
      const before = models.get(leaf)!;
      const steps = [...this.edits(leaf, rolls.toReversed()), ...branch(leaf)];
      expect(() => joint.apply([...steps, { kind: 'deleteNode', id: 'nowhere', version: name }])).toThrow(
        InputError,
      );
      models.set(leaf, before).delete(name);
    }
    if (kind === 'discard' && all.length > 1) {
      joint.discard(leaf);
      models.delete(leaf);
    }
    if (kind === 'collect') joint.space.collect();
    this.check(changes, kind === 'sequence' ? leaf : undefined);
  }

  private edits(version: string, rolls: Dice[]): Step[] {
    const { metamodel } = this.joint.input;
    return rolls.flatMap((roll) => {
      const model = this.models.get(version) ?? emptyModel(metamodel);
      const edit = editFor(metamodel, model, roll, this.subject.wellFormed);
      if (edit) this.models.set(version, edited(metamodel, model, edit));
      return edit ? { ...edit, version } : [];
    });
  }

  /** Each version is its old self plus the reported change, and obeys the law. */
  private check(changes: VersionChange[], editedParent?: string) {
    const { joint, models, pictures } = this;
    const { graph } = joint.space;
    expect(graph.list().map((version) => graph.name(version))).toEqual([...models.keys()]);
    this.pictures = this.takePictures();
    for (const [name, model] of models) {
      const version = graph.get(name);
      const parent = graph.parents(version).map((it) => graph.name(it))[0];
      const before =
        pictures.get(name) ?? (parent === editedParent ? this.pictures : pictures).get(parent) ?? BLANK;
      const change = changes.find((it) => it.version === name);
      expect(this.pictures.get(name)).toEqual(change ? changed(before, change) : before);
      this.checkLaw(name, model);
    }
  }

  private checkLaw(name: string, model: Model) {
    const { joint, subject } = this;
    const version = joint.space.graph.get(name);
    const found = discrepancies(joint, version, model);
    if (!subject.ambiguous) return expect(found).toEqual([]);
    // Any maximal sequence of applications will do.
    expect(found.filter((line) => line.startsWith(inputSide(joint.direction)))).toEqual([]);
    expectMaximalDerivation(joint, version);
  }

  private takePictures() {
    const { joint } = this;
    const { graph } = joint.space;
    const lines = ({ nodes, edges }: Model) => [...nodes.map(nodeLine), ...edges.map(edgeId)].sort();
    return new Map(
      graph.list().map((version) => [
        graph.name(version),
        {
          source: lines(joint.project(version, 'source')),
          corr: joint.correspondences(version).map(linkLine).sort(),
          target: lines(joint.project(version, 'target')),
        },
      ]),
    );
  }
}

function changed(before: Picture, { source, correspondences, target }: VersionChange): Picture {
  const patched = (lines: string[], removed: (line: string) => boolean, added: string[]) =>
    [...lines.filter((line) => !removed(line)), ...added].sort();
  const side = (lines: string[], delta: Delta) => {
    for (const node of delta.changedNodes) expect(lines).not.toContain(nodeLine(node));
    const ids = [...delta.removedNodes, ...delta.changedNodes.map(({ id }) => id)];
    return patched(
      lines,
      (line) => ids.some((id) => line.startsWith(`${id}: `)) || delta.removedEdges.map(edgeId).includes(line),
      [...[...delta.addedNodes, ...delta.changedNodes].map(nodeLine), ...delta.addedEdges.map(edgeId)],
    );
  };
  const { added, removed } = correspondences;
  return {
    source: side(before.source, source),
    corr: patched(before.corr, (line) => removed.map(linkLine).includes(line), added.map(linkLine)),
    target: side(before.target, target),
  };
}

describe.each(CASES)('$title', (subject) => {
  test('after any step, each version equals the reference and has changed as reported', () => {
    const metamodel = subject.grammar[inputSide(subject.direction)];
    const operations = fc.array(operation, { maxLength: 20, size: 'max' });
    fc.assert(
      fc.property(histories(metamodel, subject.wellFormed, 4), operations, (history, steps) => {
        const simulation = new Simulation(subject, history);
        for (const step of steps) simulation.perform(step);
      }),
      seeded(25),
    );
  });
});
