import { join, posix } from 'node:path';
import { InputError } from '../../errors';
import { inputSide, SIDES } from '../../grammar/grammar';
import { isGlob } from '../../node/files/pattern';
import { realPath } from '../../node/paths';
import { CONFIGURATION_FILE } from '../configuration/transformations';
import type { Setup } from '../setup';
import type { Workspace } from '../workspace';
import type { StoreAddress } from './store';

/** Which files a transformation's synchronization may write, and where it keeps its state. */
export function storeAddress({ root, isBare, configurationFile }: Workspace, setup: Setup): StoreAddress {
  if (isBare) throw new InputError('A bare repository has no files to synchronize.');
  const { name, declared, pattern, direction } = setup;
  const paths = SIDES.flatMap((side) => {
    if (side === inputSide(direction)) return pattern.single ?? [];
    const path = declared[side];
    if (path !== undefined && !isGlob(path)) return path;
    throw new InputError(`The transformation ${name} has no ${side} file to synchronize.`, {
      place: declared.places?.[side],
      hint: `Name one XMI or JSON file as "${side}" in ${CONFIGURATION_FILE}.`,
    });
  });
  if (new Set(paths.map((path) => realPath(join(root, path)))).size < paths.length) {
    throw new InputError('The source and the target are the same file.', { place: declared.places?.target });
  }
  return { root, folder: posix.dirname(configurationFile ?? '.'), name, paths };
}
