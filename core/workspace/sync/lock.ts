import { readFile, rm, writeFile } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';
import { InputError } from '../../errors';
import { reasonOf } from '../../node/system-error';

const PAUSE = 100;
const MAX_PAUSES = 100;

/** Runs some work while no other process does under the same lock. The lock of a dead process is taken over. */
export async function withLock<Result>(file: string, work: () => Promise<Result>): Promise<Result> {
  for (let pauses = 0; !(await take(file)); pauses++) {
    const holder = await holderOf(file);
    if (pauses === MAX_PAUSES) {
      throw new InputError(`Another synchronization is writing, in process ${holder}.`, {
        hint: `If there is none, delete ${file}.`,
      });
    }
    // A lock that was only just made does not name its holder yet.
    const isAbandoned = holder > 0 ? !isRunning(holder) : pauses > 0;
    if (isAbandoned) await removeAbandoned(file, holder);
    else await setTimeout(PAUSE);
  }
  try {
    return await work();
  } finally {
    await rm(file, { force: true });
  }
}

async function holderOf(file: string): Promise<number> {
  return Number(await readFile(file, 'utf8').catch(() => ''));
}

/** A second lock guards this. Otherwise one waiting process could remove the lock that another has just taken over. */
function removeAbandoned(file: string, holder: number): Promise<void> {
  return withLock(`${file}.takeover`, async () => {
    if ((await holderOf(file)) === holder) await rm(file, { force: true }).catch(() => {});
  });
}

async function take(file: string): Promise<boolean> {
  try {
    await writeFile(file, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw new InputError(`Cannot write ${file}: ${reasonOf(error)}.`);
  }
}

/** A process synchronizes one pair at a time, so a lock with its own id is left over from before. */
function isRunning(id: number): boolean {
  try {
    return id !== process.pid && process.kill(id, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
