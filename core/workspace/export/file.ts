import { closeSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../errors';
import { writeExport } from './write';
import { EXPORT_URI } from './type-graph';
import { decodeText } from '../../formats/text/decode';
import type { LiveHistory } from '../history/live-history';
import { Workspace } from '../workspace';

/** How far into an export, or into its metamodel, the namespace is sure to be. */
const HEAD_BYTES = 4096;

/**
 * A history in the paper's encoding, with the files of its grammar in it.
 * @param ecoreFile The name under which the metamodel will be beside the XMI.
 */
export async function encodeHistory(
  history: LiveHistory,
  ecoreFile: string,
): Promise<{ ecore: string; xmi: Uint8Array }> {
  const { setup } = history;
  const { load } = await Workspace.open(setup.root);
  const files = new Map<string, string>();
  for (const path of setup.files) {
    const bytes = load(path);
    if (bytes) files.set(path, decodeText(bytes, path).text);
  }
  return history.exclusive(() => writeExport(history, { grammar: setup.declared.grammar, files }, ecoreFile));
}

/** Throws if there is a file at a path that has something else in it than an earlier export. */
export function requireReplaceable(path: string): void {
  const head = Buffer.alloc(HEAD_BYTES);
  try {
    const file = openSync(path, 'r');
    try {
      if (readSync(file, head) === 0 || head.includes(EXPORT_URI)) return;
    } finally {
      closeSync(file);
    }
  } catch {
    // There is no such file, or else writing it will fail and say why.
    return;
  }
  throw new InputError(`The export would replace ${path}, which is not from an earlier export.`, {
    hint: 'Choose another name with --out.',
  });
}
