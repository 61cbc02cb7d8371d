// Runs the benchmarks in test/bench, each in a process of its own, and prints their tables.
// Usage: npm run bench -- [--repo DIR] [--plots DIR] [NAME...]
import { mkdirSync, rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { root, run, runNode } from './project.mjs';

/** These measure a repository: the given one, or else a synthetic history. */
const ON_REPOSITORY = ['strategies', 'command', 'edits', 'analysis'];
const ON_GENERATED_MODELS = ['families', 'scaling', 'shapes', 'formats', 'synchronization'];

const { values, positionals } = parseArgs({
  options: { repo: { type: 'string' }, plots: { type: 'string' } },
  allowPositionals: true,
});
const known = [...ON_REPOSITORY, ...ON_GENERATED_MODELS];
const unknown = positionals.find((name) => !known.includes(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark '${unknown}'. Choose from ${known.join(', ')}.`);
  process.exit(2);
}
const names = positionals.length > 0 ? positionals : values.repo ? ON_REPOSITORY : known;
const given = (path) => path && resolve(process.env.INIT_CWD ?? '.', path);
const scratch = join(root, 'out', `bench-${process.pid}`);
const options = { repo: given(values.repo), plots: given(values.plots) ?? join(root, 'out/plots') };
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

async function call(module, expression) {
  const outfile = join(scratch, `${module}.cjs`);
  await build({
    stdin: {
      contents: `import * as it from './${module}'; ${expression};`,
      resolveDir: join(root, 'test/bench'),
    },
    outfile,
    bundle: true,
    platform: 'node',
    mainFields: ['module', 'main'],
    loader: { '.tgg': 'text' },
    define: { ASSET_DIRECTORY: JSON.stringify(join(root, 'dist')), 'import.meta.url': '__filename' },
  });
  const env = { ...process.env, MVTGG_CACHE_DIR: join(scratch, 'cache') };
  run(process.execPath, ['--expose-gc', '--max-old-space-size=8192', outfile], { env });
}

runNode('scripts/build.mjs');
mkdirSync(scratch, { recursive: true });
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
if (!options.repo && names.some((name) => ON_REPOSITORY.includes(name))) {
  options.repo = join(scratch, 'synthetic.git');
  await call('synthetic', `it.createRepository(${JSON.stringify(options.repo)})`);
}
for (const name of names) {
  console.log(`\n## ${name}\n`);
  await call(name, `it.run(${JSON.stringify(options)}).then(console.log)`);
}
