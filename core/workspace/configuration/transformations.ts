import { join, posix, win32 } from 'node:path';
import { InputError, type Place } from '../../errors';
import { BUILT_IN_GRAMMARS } from '../../formats/built-in-languages';
import { decodeText } from '../../formats/text/decode';
import { Lines, quoted } from '../../formats/text/lines';
import type { Direction } from '../../grammar/grammar';
import type { Scalar } from '../../versions/values';
import { pathWithin, realPath, withSlashes } from '../../node/paths';
import { checkShape } from './shape';

export const CONFIGURATION_FILE = 'mvtgg.json';

/** A transformation before its grammar is read, as plain data. Paths start at the workspace's root. */
export interface Declared {
  readonly name: string;
  /** The name of a built-in grammar, or a path. */
  readonly grammar: string;
  /** A path or a glob. */
  readonly source?: string;
  readonly target?: string;
  readonly exclude?: readonly string[];
  readonly direction?: Direction;
  readonly options?: Readonly<Record<string, Scalar>>;
  /** Where it is written, if it comes from a configuration. */
  readonly places?: Readonly<Record<'grammar' | 'source' | 'target' | 'direction' | 'options', Place>>;
}

/**
 * Reads `mvtgg.json`. No path in the result leads out of the workspace.
 * @param file Its path from the root.
 * @param root The workspace's folder on disk, unless the files come from a commit.
 */
export function readConfiguration(bytes: Uint8Array, file: string, root?: string): Declared[] {
  const { entries, placeOf } = checkShape(new Lines(decodeText(bytes, file).text, file));
  const names = new Set<string>();
  return entries.map((entry, index) => {
    const place = (...path: PropertyKey[]): Place => placeOf('transformations', index, ...path);
    const path = (written: string, ...key: PropertyKey[]): string =>
      confined(written, posix.dirname(file), root, place(...key));
    const name = entry.name ?? posix.basename(withSlashes(entry.grammar), '.tgg');
    if (names.size === names.add(name).size) {
      throw new InputError(`Two transformations have the name ${quoted(name)}.`, {
        place: place('name'),
        hint: 'Give each a "name" of its own.',
      });
    }
    const source = entry.source && path(entry.source, 'source');
    const target = entry.target && path(entry.target, 'target');
    if (source !== undefined && source === target) {
      throw new InputError('The source and the target are the same file.', { place: place('target') });
    }
    return {
      name,
      grammar: BUILT_IN_GRAMMARS.has(entry.grammar) ? entry.grammar : path(entry.grammar, 'grammar'),
      source,
      target,
      exclude: entry.exclude?.map((glob, i) => path(glob, 'exclude', i)),
      direction: entry.direction,
      options: entry.options,
      places: {
        grammar: place('grammar'),
        source: place('source'),
        target: place('target'),
        direction: place('direction'),
        options: place('options'),
      },
    };
  });
}

/** The path from the root for one that is written in a folder. */
function confined(written: string, folder: string, root: string | undefined, place: Place): string {
  const refusal = (why: string, hint: string): InputError =>
    new InputError(`The path ${quoted(written)} ${why}.`, { place, hint });
  const hint = `Paths start at the folder of ${CONFIGURATION_FILE}, and stay in its repository.`;
  if (written.includes('\0')) throw refusal('has a null character', hint);
  if (win32.isAbsolute(written) || /^[a-z]:/i.test(written)) throw refusal('is absolute', hint);
  const path = posix.join(folder, withSlashes(written)).replace(/\/$/, '');
  if (path === '..' || path.startsWith('../')) throw refusal('leads out of the workspace', hint);
  const real = root === undefined ? path : pathWithin(root, realPath(join(root, path)));
  if (real === undefined) throw refusal('leads out of the workspace through a symbolic link', hint);
  if ([path, real].some((name) => /(^|\/)\.git(\/|$)/i.test(name))) {
    throw refusal("leads into Git's own folder", 'Choose a path in the working tree.');
  }
  return path;
}
