/** The analyses of a whole history, against doing the same version by version and merge by merge. */
import { checkHistory, SIDES } from '../../core/analysis/check/check';
import { constraintsOn, violationsOf } from '../../core/analysis/check/constraints';
import type { History } from '../../core/analysis/history';
import { checkMerges } from '../../core/merge/check/check-merges';
import { previewMerge } from '../../core/merge/preview';
import { diffSide } from '../../core/analysis/diff/sides';
import { comb } from '../../core/model/comb';
import { Workspace } from '../../core/workspace/workspace';
import type { Model } from '../../core/model/model';
import type { Version } from '../../core/versions/graph';
import { asHistory, historyOf } from '../analysis/boxes';
import {
  duration,
  median,
  quantile,
  ratio,
  seededRandom,
  sum,
  table,
  timed,
  times,
  whole,
  type Options,
} from './measure';

const CHECKED_ALONE = 20;
const PAIRS = 60;
const TIPS = 100;
const BRANCHES = 1000;

export async function run({ repo }: Pick<Options, 'repo'>): Promise<string> {
  const history = await (await Workspace.open(repo)).history();
  try {
    return table(
      ['', 'Time', 'Against'],
      [...checks(history), ...diffs(history), ...merges(history), manyBranches()],
    );
  } finally {
    await history.dispose();
  }
}

/** Versions spread evenly over the history. */
function spread(versions: readonly Version[], count: number): Version[] {
  return [...new Set(times(count, (i) => versions[Math.floor(((i + 0.5) * versions.length) / count)]))];
}

/** The baseline is the same checker on a model of one version. Projecting that is not counted. */
function checks({ transformation }: History): string[][] {
  const { grammar, space } = transformation;
  let findings: ReturnType<typeof checkHistory> = [];
  const joint = timed(() => (findings = checkHistory(asHistory(transformation))));
  const sample = spread(space.graph.list(), CHECKED_ALONE);
  const alone = sample.flatMap((version) =>
    SIDES.map((side) => {
      const model = comb(grammar[side], [{ name: 'alone', model: transformation.project(version, side) }]);
      const constraints = constraintsOn(grammar, side, transformation.options);
      let found = 0;
      const ms = timed(() => (found = violationsOf(model, constraints, model.space.sets.all).length));
      const expected = findings.filter(
        (it) => it.side === side && space.sets.has(it.versions, version),
      ).length;
      if (found !== expected)
        throw new Error(`${space.graph.name(version)} has ${found} findings alone, not ${expected}.`);
      return ms;
    }),
  );
  const each = (sum(alone) / sample.length) * space.graph.size;
  return [
    [`check each projection (${sample.length} sampled and scaled up)`, duration(each), ''],
    [
      `check ${whole(space.graph.size)} versions at once (${whole(findings.length)} findings)`,
      duration(joint),
      `${ratio(each, joint)} faster`,
    ],
  ];
}

function diffs({ transformation }: History): string[][] {
  const versions = transformation.space.graph.list();
  const random = seededRandom(1);
  const pairs = [
    [versions[0], versions.at(-1)!],
    ...times(PAIRS - 1, () => times(2, () => versions[random(versions.length)])),
  ];
  return SIDES.flatMap((side) => {
    let most = 0;
    const diff = ([a, b]: Version[]) =>
      timed(() => (most = Math.max(most, diffSide(transformation, side, a, b).length)));
    // The first round lets the compiler settle.
    pairs.forEach(diff);
    const samples = pairs.map(diff);
    return [
      [`diff of the ${side}, median of ${PAIRS} random pairs`, duration(median(samples)), ''],
      [`diff of the ${side}, 95th percentile`, duration(quantile(samples, 0.95)), ''],
      [`diff of the ${side}, slowest (up to ${whole(most)} differences)`, duration(Math.max(...samples)), ''],
    ];
  });
}

/** A repository has few open branches, so the parents of its past merges stand in for more. */
function merges(history: History): string[][] {
  const { graph } = history.transformation.space;
  const pairs = graph
    .list()
    .map((version) => graph.parents(version))
    .filter(({ length }) => length === 2);
  if (pairs.length === 0) return [];
  const tips = [...new Set(pairs.flat())].slice(-TIPS);
  let found = 0;
  const joint = timed(() => (found = checkMerges(history, { tips }).length));
  const previews = pairs
    .slice(-5)
    .map(([a, b]) => [graph.name(a), graph.name(b)])
    .map(([ours, theirs]) =>
      timed(() => history.transformation.discard(previewMerge(history, ours, theirs).version)),
    );
  return [
    [`check --merges among ${tips.length} tips (${whole(found)} findings)`, duration(joint), ''],
    [`merge preview, median of ${previews.length}`, duration(median(previews)), ''],
  ];
}

/** A branch off each commit of a main line. Each changes one box and adds one, and a few delete or use one. */
function manyBranches(): string[] {
  const random = seededRandom(1);
  const box = (id: string, size?: number) => ({
    id,
    type: 'Box',
    attrs: { name: id, ...(size && { size }) },
  });
  let main: Model = { metamodel: 'Boxes', nodes: times(BRANCHES, (i) => box(`b${i}`)), edges: [] };
  const versions = times(BRANCHES, (i) => {
    main = { ...main, nodes: [...main.nodes, box(`main${i}`)] };
    const [other, own] = [`b${random(BRANCHES)}`, box(`new${i}`)];
    const nodes = main.nodes
      .filter(({ id }) => i % 10 !== 0 || id !== other)
      .map((it) => (it.id === `b${i}` ? box(it.id, 1) : it));
    const edges = i % 10 === 5 ? [{ type: 'next', source: own.id, target: other }] : [];
    return [
      { name: `main${i}`, parents: i === 0 ? [] : [`main${i - 1}`], model: main },
      { name: `branch${i}`, parents: [`main${i}`], model: { ...main, nodes: [...nodes, own], edges } },
    ];
  });
  const history = historyOf(versions.flat());
  let found = 0;
  const ms = timed(() => (found = checkMerges(history).length));
  const merges = whole((BRANCHES * (BRANCHES - 1)) / 2);
  return [
    `check --merges, generated: ${whole(BRANCHES)} branches, ${merges} merges (${found} findings)`,
    duration(ms),
    '',
  ];
}
