/** The paper's evaluation: its four strategies over growing prefixes of a history. */
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { OutputOrder } from '../../core/engine/order/triple-order';
import { Transformation } from '../../core/engine/transformation';
import type { Triple } from '../../core/engine/triple';
import type { Grammar } from '../../core/grammar/grammar';
import { comb } from '../../core/model/comb';
import { editsBetween } from '../../core/model/edits';
import { outline, proj } from '../../core/model/proj';
import { Workspace } from '../../core/workspace/workspace';
import { NO_VERSIONS } from '../../core/versions/sets';
import { duration, median, ratio, sum, table, timed, times, whole, type Options } from './measure';
import { plot } from './plot';
import { copyOf, emptyTransformation, inVersion, revisionsOf, type Revision } from './replay';

const PREFIXES = 5;
/** How many of the versions that each prefix adds are transformed alone. */
const SAMPLE = 10;
const ALONE = 'alone';

/** Collects each strategy's target for the sampled versions, and throws if two differ. */
class Agreement {
  private readonly digests = new Map<string, string>();

  constructor(readonly sample: ReadonlySet<string>) {}

  check(strategy: string, name: string, triple: Triple, held = name): void {
    if (!this.sample.has(name)) return;
    const version = triple.input.space.graph.get(held);
    const target = proj(
      triple.output,
      version,
      outline(triple.output, version, new OutputOrder(triple, version)),
    );
    const digest = createHash('sha256').update(JSON.stringify(target)).digest('hex');
    if ((this.digests.get(name) ?? digest) !== digest)
      throw new Error(`${strategy} has another result for ${name}.`);
    this.digests.set(name, digest);
  }
}

export async function run({ repo, plots }: Options): Promise<string> {
  const workspace = await Workspace.open(repo);
  const history = await workspace.history({ worktree: false });
  const joint = history.transformation;
  const { grammar } = joint;
  const revisions = await revisionsOf(history);
  const ends = [...new Set(times(PREFIXES, (i) => Math.ceil(((i + 1) * revisions.length) / PREFIXES)))];
  const segments = ends.map((end, i) => revisions.slice(ends[i - 1] ?? 0, end));
  const samples = segments.map((all) => [
    ...new Set(times(SAMPLE, (i) => all[Math.floor(((i + 0.5) * all.length) / SAMPLE)])),
  ]);
  const agreement = new Agreement(new Set(samples.flat().map(({ name }) => name)));
  const upTo = (each: readonly number[], counts = ends) => counts.map((end) => sum(each.slice(0, end)));

  const alone = samples.map(
    (sample, i) =>
      (sum(sample.map((it) => eachAlone(joint, it, agreement))) / sample.length) * segments[i].length,
  );
  const svmB = upTo(
    alone,
    times(ends.length, (i) => i + 1),
  );
  const mvmB: number[] = [];
  for (const end of ends)
    mvmB.push(await jointly(workspace, revisions.slice(0, end), samples[mvmB.length], agreement));
  const { copying, synchronizing } = copyAndSynchronize(joint, revisions, agreement);
  const svmI = upTo(copying.map((ms, i) => ms + synchronizing[i]));
  const mvmI = upTo(synchronizeJointly(grammar, revisions, agreement));
  await history.dispose();

  const line = (label: string, colour: string, ms: number[], dashed = false) => ({
    label,
    colour,
    dashed,
    points: ends.map((end, i) => [end, ms[i]] as const),
  });
  mkdirSync(plots, { recursive: true });
  const [batch, incremental] = [
    [line('each alone (SVM B)', '#b3540a', svmB, true), line('jointly (MVM B)', '#0b62a4', mvmB)],
    [line('copy, then sync (SVM I)', '#b3540a', svmI, true), line('multi-version (MVM I)', '#0b62a4', mvmI)],
  ];
  writeFileSync(join(plots, 'batch.svg'), plot('Transforming a history', batch));
  writeFileSync(join(plots, 'incremental.svg'), plot('Synchronizing it commit by commit', incremental));
  const rows = ends.map((end, i) => [
    whole(end),
    ...[svmB[i], mvmB[i]].map(duration),
    ratio(svmB[i], mvmB[i]),
    ...[svmI[i], mvmI[i]].map(duration),
    ratio(svmI[i], mvmI[i]),
  ]);
  return [
    table(['Versions', 'SVM B', 'MVM B', 'Ratio', 'SVM I', 'MVM I', 'Ratio'], rows),
    '',
    `SVM B is scaled up from ${agreement.sample.size} evenly spaced versions, on which all four strategies agree.`,
    `Of SVM I, ${duration(sum(copying))} is copying. The commits make ${whole(sum(revisions.map(({ edits }) => edits.length)))} edits.`,
  ].join('\n');
}

/** SVM B, without the time to project. */
function eachAlone(joint: Transformation, { name }: Revision, agreement: Agreement): number {
  const { grammar, space } = joint;
  const input = comb(grammar.source, [{ name, model: joint.project(space.graph.get(name), 'source') }]);
  globalThis.gc!();
  let result!: Transformation;
  const ms = timed(() => (result = Transformation.run(grammar, input)));
  agreement.check('SVM B', name, result.triple);
  return ms;
}

/** MVM B: the median of three runs over a model that holds just these commits. */
async function jointly(
  workspace: Workspace,
  prefix: Revision[],
  sample: Revision[],
  agreement: Agreement,
): Promise<number> {
  const inner = new Set(prefix.flatMap(({ parents }) => parents));
  const revs = prefix.flatMap(({ name }) => (inner.has(name) ? [] : name)).join(' ');
  const history = await workspace.history({ revs, worktree: false });
  const { grammar, input, triple } = history.transformation;
  for (const { name } of sample) agreement.check('MVM B', name, triple);
  const ms = median(times(3, () => (globalThis.gc!(), timed(() => Transformation.run(grammar, input)))));
  await history.dispose();
  return ms;
}

/** SVM I. One working model walks the tree of first parents; going back to where a branch starts is not timed. */
function copyAndSynchronize(joint: Transformation, revisions: readonly Revision[], agreement: Agreement) {
  const [copying, synchronizing] = [0, 0].map(() => revisions.map(() => 0));
  const indexOf = new Map(revisions.map(({ name }, i) => [name, i]));
  const { graph } = joint.space;
  const placed = (name: string | undefined) => {
    if (name === undefined) return { nodes: [], edges: [] };
    const [{ input }, version] = [joint, graph.get(name)];
    const { nodes, edges } = outline(input, version);
    return {
      nodes: nodes.map((node) => input.plainNode(node, version)),
      edges: edges.map((edge) => ({ ...input.plainEdge(edge), position: input.positionIn(edge, version) })),
    };
  };
  const holding = (name: string | undefined) => {
    const fresh = emptyTransformation(joint.grammar);
    fresh.applyQuietly([
      { kind: 'createVersion', name: ALONE },
      ...inVersion(ALONE, editsBetween(placed(undefined), placed(name))),
    ]);
    return fresh;
  };
  const isBloated = ({ input: { nodes } }: Transformation) =>
    nodes.presence.filter((set) => set !== NO_VERSIONS).length < 0.8 * (nodes.end - 1);
  let working = holding(undefined);
  let held: string | undefined;
  for (const version of graph.list().sort((a, b) => graph.enter[a] - graph.enter[b])) {
    const index = indexOf.get(graph.name(version))!;
    const { name, parents, edits } = revisions[index];
    if (held !== parents[0])
      working.applyQuietly(inVersion(ALONE, editsBetween(placed(held), placed(parents[0]))));
    // Rows that deletions have left empty would make each copy dearer than it need be.
    if (isBloated(working)) working = holding(parents[0]);
    let base!: Triple;
    const steps = inVersion(ALONE, edits);
    copying[index] = timed(() => (base = copyOf(working.triple)));
    synchronizing[index] = timed(() => working.applyQuietly(steps));
    if (parents.length > 0) agreement.check('The copy in SVM I', parents[0], base, ALONE);
    agreement.check('SVM I', name, working.triple, ALONE);
    held = name;
  }
  return { copying, synchronizing };
}

/** MVM I. */
function synchronizeJointly(
  grammar: Grammar,
  revisions: readonly Revision[],
  agreement: Agreement,
): number[] {
  const transformation = emptyTransformation(grammar);
  globalThis.gc!();
  const ms = revisions.map(({ name, parents, edits }) => {
    const steps = [{ kind: 'createVersion', name, parents } as const, ...inVersion(name, edits)];
    return timed(() => transformation.applyQuietly(steps));
  });
  for (const name of agreement.sample) agreement.check('MVM I', name, transformation.triple);
  return ms;
}
