import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Burst } from '../../extension/burst';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** A burst whose job takes some milliseconds, and the times at which the job began. */
function timed(duration: number, longest?: number) {
  const [origin, starts] = [Date.now(), [] as number[]];
  const job = () => {
    starts.push(Date.now() - origin);
    return new Promise<void>((resolve) => setTimeout(resolve, duration));
  };
  return { burst: new Burst(job, longest), starts };
}

async function request(burst: Burst, times: number, every: number, quiet: number) {
  for (let i = 0; i < times; i++) {
    burst.request(quiet);
    await vi.advanceTimersByTimeAsync(every);
  }
  await vi.advanceTimersByTimeAsync(10_000);
}

test('a burst runs the job once, after its last request', async () => {
  const { burst, starts } = timed(1);
  await request(burst, 5, 10, 50);
  expect(starts).toEqual([90]);
});

test('a burst that goes on does not put off the job for ever', async () => {
  const { burst, starts } = timed(1, 95);
  await request(burst, 12, 10, 50);
  expect(starts).toEqual([95, 160]);
});

test('requests during the job run it once more, afterwards', async () => {
  const { burst, starts } = timed(100);
  await request(burst, 4, 20, 5);
  expect(starts).toEqual([5, 105]);
});

test('a disposed burst runs nothing', async () => {
  const { burst, starts } = timed(1);
  burst.request(5);
  burst.dispose();
  await request(burst, 1, 10, 5);
  expect(starts).toEqual([]);
});
