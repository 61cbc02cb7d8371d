import { setTimeout as sleep } from 'node:timers/promises';
import { PATIENCE } from './patience.mjs';

export { PATIENCE };

/** Repeats an attempt until it no longer throws. */
export async function eventually<T>(attempt: () => Promise<T> | T, patience = PATIENCE): Promise<T> {
  for (const deadline = Date.now() + patience; ; await sleep(100)) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}
