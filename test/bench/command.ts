/** `mvtgg transform` as a whole process, against the time that Git needs to hand over the same data. */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Workspace } from '../../core/workspace/workspace';
import {
  duration,
  heldBytes,
  median,
  megabytes,
  ratio,
  table,
  timed,
  times,
  whole,
  type Options,
} from './measure';

declare const ASSET_DIRECTORY: string;

const RUNS = 5;
/** Makes the command print its peak memory in kilobytes as it ends. */
const PEAK = `process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS))`;

function mvtgg(...args: string[]): { ms: number; peak: number } {
  const probe = join(__dirname, 'peak.cjs');
  writeFileSync(probe, PEAK);
  const start = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    ['--require', probe, join(ASSET_DIRECTORY, 'cli.js'), ...args],
    {
      encoding: 'utf8',
      stdio: ['ignore', 'ignore', 'pipe'],
    },
  );
  if (status !== 0 && status !== 1) throw new Error(stderr);
  return {
    ms: performance.now() - start,
    peak: 1024 * Number([...stderr.matchAll(/^peak (\d+)/gm)].at(-1)![1]),
  };
}

/** Lists what each commit changes, and reads each distinct Java blob. */
function readWithGit(repo: string): void {
  const git = (args: string[], input?: string) =>
    execFileSync('git', ['-C', repo, ...args], { input, maxBuffer: Infinity });
  const log = git([
    'log',
    '--branches',
    '--remotes',
    '--raw',
    '--no-renames',
    '--no-abbrev',
    '--diff-merges=first-parent',
    '--format=%H',
  ]);
  const blobs = new Set(
    [...log.toString('latin1').matchAll(/ ([0-9a-f]+) [AM]\t.*\.java"?$/gm)].map(([, blob]) => blob),
  );
  execFileSync('git', ['-C', repo, 'cat-file', '--batch'], {
    input: [...blobs].join('\n'),
    stdio: ['pipe', 'ignore', 'inherit'],
  });
}

export async function run({ repo }: Options): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), 'mvtgg-bench-'));
  mvtgg('example', 'families', folder);
  mvtgg('-C', repo, 'transform');
  // They take turns, so that a machine whose speed drifts slows all of them alike.
  const rounds = times(RUNS, () => ({
    git: timed(() => readWithGit(repo)),
    cold: mvtgg('-C', repo, 'transform', '--no-cache'),
    warm: mvtgg('-C', repo, 'transform'),
    apply: mvtgg('-C', folder, 'apply', 'families.xmi'),
    node: timed(() => spawnSync(process.execPath, ['-e', ''])),
  }));
  rmSync(folder, { recursive: true });
  const [git, node] = (['git', 'node'] as const).map((key) => median(rounds.map((it) => it[key])));
  const [cold, warm, apply] = (['cold', 'warm', 'apply'] as const).map((key) => rounds.map((it) => it[key]));

  const history = await (await Workspace.open(repo)).history({ cache: false });
  const held = heldBytes();
  const { space, source, ruleApplications } = history.transformation;
  await history.dispose();

  const row = (label: string, runs: typeof cold, base: number, name: string) => {
    const ms = median(runs.map((it) => it.ms));
    return [
      label,
      duration(ms),
      `${ratio(ms, base)} ${name}`,
      megabytes(Math.max(...runs.map(({ peak }) => peak))),
    ];
  };
  return [
    table(
      ['Whole process', 'Time', 'Ratio', 'Peak memory'],
      [
        ['Git, listing the changes and reading the blobs', duration(git), '', ''],
        row('`transform --no-cache`', cold, git, 'Git'),
        row('`transform`, warm cache', warm, git, 'Git'),
        ['Node, doing nothing', duration(node), '', ''],
        row('`apply` on the families example', apply, node, 'Node'),
      ],
    ),
    '',
    `${whole(space.graph.size)} versions, ${whole(source.nodes.size)} source nodes and ${whole(ruleApplications)} rule applications hold ${megabytes(held)} of heap and buffers.`,
  ].join('\n');
}
