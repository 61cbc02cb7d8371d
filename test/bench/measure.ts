/** What the benchmarks share: clocks, scales and tables. */

export interface Options {
  readonly repo: string;
  /** The folder for plots. */
  readonly plots: string;
}

/** The milliseconds that some work takes. */
export function timed(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

export function quantile(samples: readonly number[], share: number): number {
  return samples.toSorted((a, b) => a - b)[Math.min(samples.length - 1, Math.floor(samples.length * share))];
}

export const median = (samples: readonly number[]) => quantile(samples, 0.5);

export const sum = (samples: readonly number[]) => samples.reduce((total, sample) => total + sample, 0);

export const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, i) => make(i));

/** The bytes that objects and their buffers hold after a full collection. */
export function heldBytes(): number {
  // A buffer is counted until the collection after the one that finds it unused.
  for (let i = 0; i < 3; i++) globalThis.gc!();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

const rounded = (value: number) =>
  Number(value.toPrecision(3)).toLocaleString('en-US', { maximumFractionDigits: 3 });

export const duration = (ms: number) => (ms >= 1000 ? `${rounded(ms / 1000)} s` : `${rounded(ms)} ms`);
export const megabytes = (bytes: number) => `${rounded(bytes / 1e6)} MB`;
export const ratio = (a: number, b: number) => `${rounded(a / b)}×`;
export const whole = (count: number) => count.toLocaleString('en-US');

export function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  return [head, head.map((_, i) => (i === 0 ? '---' : '--:')), ...rows]
    .map((row) => `| ${row.join(' | ')} |`)
    .join('\n');
}

/** Whole numbers below a bound, the same on every run. */
export function seededRandom(seed: number): (bound: number) => number {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}
