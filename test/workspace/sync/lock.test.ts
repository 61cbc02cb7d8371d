import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { withLock } from '../../../core/workspace/sync/lock';

const deadProcess = () => String(spawnSync(process.execPath, ['-e', '']).pid);

function abandonedLock() {
  const folder = mkdtempSync(join(tmpdir(), 'mvtgg-lock-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'lock');
  writeFileSync(file, deadProcess());
  return { folder, file, guard: `${file}.takeover` };
}

test('the lock of a dead process is taken over, also if another has died while doing that', async () => {
  const { folder, file, guard } = abandonedLock();
  writeFileSync(guard, deadProcess());
  expect(await withLock(file, async () => readFileSync(file, 'utf8'))).toBe(String(process.pid));
  expect(readdirSync(folder)).toEqual([]);
});

test('a lock that another process has just taken over is left to it', async () => {
  const { file, guard } = abandonedLock();
  const other = String(process.ppid);
  const events: string[] = [];
  writeFileSync(guard, other);
  const waiting = withLock(file, async () => events.push('ours'));
  await setTimeout(150);
  writeFileSync(file, other);
  rmSync(guard);
  await setTimeout(250);
  events.push('theirs');
  rmSync(file);
  await waiting;
  expect(events).toEqual(['theirs', 'ours']);
});
