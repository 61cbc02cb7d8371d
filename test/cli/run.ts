import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { GIT_ENVIRONMENT, temporaryFolder } from '../node/repository';

export const COMMAND = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

export interface Outcome {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs the built command within a test, with a cache of its own. */
export function mvtgg(
  args: readonly string[],
  options: { cwd?: string; env?: NodeJS.ProcessEnv } = {},
): Outcome {
  const env = { ...process.env, ...GIT_ENVIRONMENT, MVTGG_CACHE_DIR: temporaryFolder(), ...options.env };
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
    cwd: options.cwd,
    env,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  return { status, stdout, stderr };
}
