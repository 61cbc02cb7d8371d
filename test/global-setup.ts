import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Builds dist/, which holds the command and the workers that tests run. */
export default function setup(): void {
  const script = fileURLToPath(new URL('../scripts/build.mjs', import.meta.url));
  // A bundle that fails says so here and fails the tests that need it; the others still run.
  spawnSync(process.execPath, [script], { stdio: 'inherit' });
}
