/** Reading and transforming a synthetic history, and ones with ten times the versions or the elements. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Workspace } from '../../core/workspace/workspace';
import { duration, heldBytes, median, megabytes, ratio, table, whole } from './measure';
import { createRepository, type Size } from './synthetic';

/** The first is one where the commits make most of the model, and the other where its first version does. */
const PAIRS: Size[][] = [
  [2000, 20_000].map((commits) => ({ commits, classes: 300 })),
  [2000, 20_000].map((classes) => ({ commits: 200, classes })),
];

async function measure(size: Size) {
  const folder = mkdtempSync(join(tmpdir(), 'mvtgg-bench-'));
  createRepository(folder, size);
  const runs = [];
  for (let i = 0; i < 3; i++) runs.push(await loadOnce(folder));
  rmSync(folder, { recursive: true });
  return (['read', 'transform', 'bytes'] as const).map((key) => median(runs.map((it) => it[key])));
}

async function loadOnce(folder: string) {
  const before = heldBytes();
  const history = await (await Workspace.open(folder)).history({ cache: false });
  const bytes = heldBytes() - before;
  await history.dispose();
  return { ...history.ms, bytes };
}

export async function run(): Promise<string> {
  const rows: string[][] = [];
  for (const pair of PAIRS) {
    const [small, large] = [await measure(pair[0]), await measure(pair[1])];
    const cells = (it: number[]) => [duration(it[0]), duration(it[1]), megabytes(it[2])];
    const label = ({ commits, classes }: Size) =>
      `${whole(commits)} commits, ${whole(classes)} classes at first`;
    rows.push(
      [label(pair[0]), ...cells(small)],
      [label(pair[1]), ...cells(large).map((cell, i) => `${cell} (${ratio(large[i], small[i])})`)],
    );
  }
  return table(['History', 'Reading', 'Transforming', 'Memory held'], rows);
}
