import type { Progress, Task } from '../core/task';

/** Work that ends sooner shows no progress. */
const DELAY = 300;
const INTERVAL = 80;
const BAR = 20;
const CLEAR_LINE = '\r\x1b[K';

/** Runs work, and shows its progress on one line of the terminal, which is cleared afterwards. */
export async function withProgress<T>(work: (task: Task) => T | Promise<T>): Promise<T> {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === 'dumb') return work({});
  let due = performance.now() + DELAY;
  let drawn = false;
  const onProgress = (progress: Progress): void => {
    if (performance.now() < due) return;
    [due, drawn] = [performance.now() + INTERVAL, true];
    stderr.write(CLEAR_LINE + describe(progress).slice(0, (stderr.columns || 80) - 1));
  };
  try {
    return await work({ onProgress });
  } finally {
    if (drawn) stderr.write(CLEAR_LINE);
  }
}

function describe({ phase, done, total }: Progress): string {
  if (done === undefined || !total) return `${phase}…`;
  const filled = Math.round(BAR * Math.min(done / total, 1));
  return `${'█'.repeat(filled)}${'░'.repeat(BAR - filled)} ${phase} ${done}/${total}`;
}
