/** Synchronizations of the families example at two sizes, from reading the files to writing them. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createExample } from '../../core/workspace/examples';
import { syncFiles } from '../../core/workspace/sync';
import { Workspace } from '../../core/workspace/workspace';
import { duration, ratio, table, times, whole } from './measure';

const SIZES = [5_000, 50_000];
const MEMBERS = [
  ['Male', 'Al'],
  ['Female', 'Bea'],
  ['Male', 'Cy'],
  ['Female', 'Di'],
  ['Female', 'Di'],
];

export async function run(): Promise<string> {
  const [small, large] = [await measure(SIZES[0]), await measure(SIZES[1])];
  const rows = [...large].map(([step, ms]) => [
    step,
    duration(small.get(step)!),
    duration(ms),
    ratio(ms, small.get(step)!),
  ]);
  return table(['', ...SIZES.map((size) => `${whole(size)} persons`), 'Growth'], rows);
}

async function measure(persons: number): Promise<Map<string, number>> {
  const folder = mkdtempSync(join(tmpdir(), 'mvtgg-bench-'));
  const remove = (path: string) => rmSync(join(folder, path), { recursive: true });
  const edit = (path: string, old: RegExp, text: string) =>
    writeFileSync(join(folder, path), readFileSync(join(folder, path), 'utf8').replace(old, text));
  const lines = times(persons / MEMBERS.length, (i) =>
    MEMBERS.map(([type, name]) => `  <persons xsi:type="Persons:${type}" name="F${i}, ${name}"/>\n`),
  );
  const steps: Record<string, () => unknown> = {
    'Create the families': () => [
      edit('persons.xmi', / *<persons[^]*\/>\n/, lines.flat().join('')),
      remove('families.xmi'),
    ],
    'Create the persons': () => remove('persons.xmi'),
    'Find them in step, without a state': () => remove('.mvtgg'),
    'One change on each side': () => [
      edit('families.xmi', /"F7"/, '"G7"'),
      edit('persons.xmi', /F9, Al/, 'F8, Ed'),
    ],
    'Rename every family': () => edit('families.xmi', /name="F/g, 'name="H'),
    'Move every fifth person': () => edit('persons.xmi', /, Cy/g, 'x, Cy'),
  };
  try {
    await createExample('families', folder);
    const workspace = await Workspace.open(folder);
    const results = new Map<string, number>();
    for (const [step, prepare] of Object.entries(steps)) {
      prepare();
      const start = performance.now();
      const { conflicts } = await syncFiles(workspace);
      if (conflicts.length > 0) throw new Error(conflicts[0].message);
      results.set(step, performance.now() - start);
    }
    return results;
  } finally {
    remove('');
  }
}
