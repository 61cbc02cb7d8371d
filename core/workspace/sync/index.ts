import { InputError } from '../../errors';
import { CONFIGURATION_FILE, type Declared } from '../configuration/transformations';
import type { Workspace } from '../workspace';
import { overridesIn, planSync, type SyncPlan, type SyncRequest } from './plan';
import { Store } from './store';
import { storeAddress } from './store-address';

export { planSync, type PlacedConflict, type PlannedFile, type SyncPlan, type SyncRequest } from './plan';

/** The transformations that name a file to keep in step. */
export async function synchronizable(workspace: Workspace): Promise<Declared[]> {
  const all = await workspace.transformations();
  return all.filter(
    ({ direction, source, target }) => (direction === 'backward' ? source : target) !== undefined,
  );
}

export function nothingToSynchronize(): InputError {
  return new InputError('No transformation has a target file to synchronize.', {
    hint: `Give one a "source" and a "target" in ${CONFIGURATION_FILE}, or try: mvtgg example families DIR`,
  });
}

/** Finishes a synchronization that was cut off between its writes. Returns the files that were still to write. */
export async function recoverSync(workspace: Workspace, request: SyncRequest = {}): Promise<string[]> {
  return new Store(storeAddress(workspace, await workspace.setup(overridesIn(request)))).recover();
}

/** Writes the files and the state of a plan without conflicts. A file that has changed since is not overwritten. */
export async function applySync(plan: SyncPlan): Promise<void> {
  const { address, files, record } = plan;
  if (record !== undefined) await new Store(address).commit(files, record);
}

/** Brings the two sides of a transformation into step, unless there are conflicts, and says what it did. */
export async function syncFiles(
  workspace: Workspace,
  request: SyncRequest = {},
): Promise<SyncPlan & { recovered: string[] }> {
  const recovered = await recoverSync(workspace, request);
  const plan = await planSync(workspace, request);
  await applySync(plan);
  return { ...plan, recovered };
}
