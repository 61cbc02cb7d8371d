import { spawnSync } from 'node:child_process';
import { devNull } from 'node:os';

export const hasSqlite = spawnSync('sqlite3', ['-version']).status === 0;

/** Runs a script on an empty database with foreign keys on, and gives the lines of its output. */
export function sqlite(script: string): string[] {
  const input = `PRAGMA foreign_keys = ON;\n${script}`;
  const { status, stdout, stderr } = spawnSync('sqlite3', ['-batch', '-bail', '-init', devNull, ':memory:'], {
    input,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(stderr);
  return stdout.split(/\r?\n/).filter(Boolean);
}
