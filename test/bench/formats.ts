import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readModel, writeModel } from '../../core/formats/model-files';
import { shop, SHOP_ECORE, shopMetamodel } from '../formats/model-files/fixtures';
import { duration, heldBytes, megabytes, ratio, seededRandom, table, times, whole } from './measure';

declare const ASSET_DIRECTORY: string;

const metamodel = shopMetamodel();

/** Items in groups of ten, with values, positional references and references by ID. 1,000 of them take 0.2 MB. */
function catalogue(count: number): string {
  const random = seededRandom(1);
  const [groups, tags] = [count / 10, 100];
  const own = (i: number) =>
    `name="item ${i}" price="${random(10_000) / 100}" count="${random(500)}" size="X L" label="Shelf ${random(99)}, row ${random(9)}" ` +
    `next="//@items.${random(groups)}/@parts.${random(9)}" tags="t${random(tags)}"`;
  const part = (i: number) =>
    `    <parts ${own(i)}>\n      <notes>Delivered on day ${random(365)} &amp; checked</notes>\n    </parts>\n`;
  const group = (i: number) => `  <items ${own(i)}>\n${times(9, part).join('')}  </items>\n`;
  return shop([...times(groups, group), ...times(tags, (i) => `  <tags code="t${i}"/>\n`)].join(''));
}

const SHAPES: [title: string, size: number, text: (size: number) => string, format?: string][] = [
  ['XMI', 27_000, catalogue],
  ['JSON', 10_000, catalogue, 'json'],
  [
    'one container',
    10_000,
    (size) => shop(times(size, (i) => `<items name="same" next="//@items.${size - 1 - i}"/>\n`).join('')),
  ],
  [
    'one chain',
    1000,
    (size) => shop(`<items>${'<parts name="a">\n'.repeat(size)}${'</parts>'.repeat(size)}</items>`),
  ],
];

/** The text that a regular expression has last matched stays in memory, until it matches another. */
function settledBytes(): number {
  /./.test('.');
  return heldBytes();
}

/** The most memory that `mvtgg convert` takes for a file. */
function peakBytes(bytes: Uint8Array): number {
  const folder = mkdtempSync(join(tmpdir(), 'mvtgg-'));
  try {
    const probe = "process.on('exit', () => console.log(process.resourceUsage().maxRSS * 1024));";
    for (const [name, content] of Object.entries({
      model: bytes,
      'shop.ecore': SHOP_ECORE,
      'probe.cjs': probe,
    }))
      writeFileSync(join(folder, name), content);
    const args = [
      '--require',
      './probe.cjs',
      join(ASSET_DIRECTORY, 'cli.js'),
      'convert',
      'model',
      '--out',
      'copy',
    ];
    // A child's peak starts at the size of its parent, so a small process goes between.
    const relay = `child_process.execFileSync(process.execPath, ${JSON.stringify(args)}, { stdio: 'inherit' })`;
    return Number(execFileSync(process.execPath, ['-e', relay], { cwd: folder, encoding: 'utf8' }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function measure(text: string, format: string) {
  const toBytes = (it: string) => [{ path: 'model', bytes: Buffer.from(it) }];
  const files = toBytes(
    format === 'xmi' ? text : writeModel(readModel(toBytes(text), metamodel).model, metamodel, format),
  );
  const once = () => {
    const before = settledBytes();
    const start = performance.now();
    const { model, problems } = readModel(files, metamodel);
    const read = performance.now() - start;
    if (problems.length > 0) throw new Error(problems[0].message);
    const held = settledBytes() - before;
    const restart = performance.now();
    writeModel(model, metamodel, format);
    return { read, write: performance.now() - restart, held, nodes: model.nodes.length };
  };
  const runs = times(3, once);
  const best = (key: 'read' | 'write' | 'nodes') => Math.min(...runs.map((it) => it[key]));
  return {
    bytes: files[0].bytes.length,
    nodes: best('nodes'),
    read: best('read'),
    write: best('write'),
    // The first run may still free what the shape before has left.
    held: runs.at(-1)!.held,
    peak: peakBytes(files[0].bytes),
  };
}

/** Reads and writes files of several shapes, each at two sizes. Times are the best of three runs. */
export async function run(): Promise<string> {
  const rows = SHAPES.flatMap(([title, size, text, format = 'xmi']) => {
    const [small, large] = [size, 10 * size].map((it) => measure(text(it), format));
    return [
      ...[small, large].map((it) => [
        `${title}, ${whole(it.nodes)} nodes`,
        megabytes(it.bytes),
        duration(it.read),
        duration(it.write),
        megabytes(it.held),
        megabytes(it.peak),
      ]),
      [
        'ratio',
        ...(['bytes', 'read', 'write', 'held', 'peak'] as const).map((key) => ratio(large[key], small[key])),
      ],
    ];
  });
  return table(['', 'File', 'Read', 'Write', 'Model in memory', 'Peak of `convert`'], rows);
}
