// Runs test/e2e/NAME.ts, which drives VS Code and is not a test.
// Usage: node test/e2e/rig/launch.mjs NAME [ARGUMENT...]
// The file exports `main(installation, args)`.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { root } from '../../../scripts/project.mjs';

const [name, ...args] = process.argv.slice(2);
// Inside the project, so that the bundle finds node_modules.
const outfile = join(root, 'out', `launch-${process.pid}.mjs`);
await build({
  stdin: {
    contents: `export * from './${name}'; export { install, uninstall } from './rig/installation';`,
    resolveDir: join(root, 'test/e2e'),
  },
  outfile,
  bundle: true,
  platform: 'node',
  format: 'esm',
  packages: 'external',
});
const { main, install, uninstall } = await import(pathToFileURL(outfile).href).finally(() => rm(outfile));

const installation = await install();
try {
  await main(installation, args);
} finally {
  await uninstall(installation);
}
