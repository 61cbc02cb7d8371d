import { setTimeout as sleep } from 'node:timers/promises';

/** How long anything is waited for. It is generous, as it only matters when a test fails. */
export const PATIENCE = Number(process.env.MVTGG_PATIENCE ?? 90_000);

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
