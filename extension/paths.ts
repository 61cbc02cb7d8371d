import { isAbsolute, join } from 'node:path';
import { pathWithin } from '../core/node/paths';

/**
 * Translates between the engine's paths and the editor's files. The engine counts from a root, which may lie
 * above the open folder, and the editor may reach that folder through a symbolic link.
 */
export class Paths {
  /**
   * @param folder The open folder, as the editor spells it.
   * @param prefix The path from the root to that folder.
   */
  constructor(
    readonly folder: string,
    readonly root: string,
    readonly prefix: string,
  ) {}

  pathOf(file: string): string | undefined {
    const inner = pathWithin(this.folder, file);
    if (inner === undefined) return pathWithin(this.root, file);
    return [this.prefix, inner].filter((part) => part !== '').join('/');
  }

  fileOf(path: string): string {
    const file = isAbsolute(path) ? path : join(this.root, path);
    const inner = pathWithin(join(this.root, this.prefix), file);
    return inner === undefined ? file : join(this.folder, inner);
  }
}
