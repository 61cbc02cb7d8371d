import { randomBytes } from 'node:crypto';
import { mkdir, open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../errors';
import { reasonOf } from './system-error';

/**
 * Replaces a file in one step, so that it never holds half of the content. Its permissions stay, a link to it
 * stays a link, and missing folders are made.
 */
export async function writeAtomically(path: string, content: string | Uint8Array): Promise<void> {
  const file = await realpath(path).catch(() => path);
  const temporary = join(dirname(file), `.${basename(file).slice(0, 40)}.${randomBytes(6).toString('hex')}`);
  try {
    const old = await stat(file).catch(() => undefined);
    // A device or a pipe must not be replaced by a file, and a folder refuses with the right reason.
    if (old && !old.isFile()) return await writeFile(file, content);
    await mkdir(dirname(file), { recursive: true });
    await createDurably(temporary, content, old?.mode);
    await rename(temporary, file);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw new InputError(`Cannot write ${path}: ${reasonOf(error)}.`);
  }
}

/** Makes a new file, never through a link, and waits until it is on the disk. */
export async function createDurably(
  file: string,
  content: string | Uint8Array,
  mode?: number,
): Promise<void> {
  const handle = await open(file, 'wx');
  try {
    await handle.writeFile(content);
    if (mode !== undefined) await handle.chmod(mode);
    await handle.sync();
  } finally {
    await handle.close();
  }
}
