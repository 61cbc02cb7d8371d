import { InputError } from '../../errors';
import type { Lines } from './lines';

/** The error for a text that does not parse because Git left a conflict in it, if it did. */
export function conflictIn(lines: Lines): InputError | undefined {
  const marker = /^(?:<{7,}|>{7,}|\|{7,})(?: .*)?$|^={7}$/m.exec(lines.text);
  if (!marker) return undefined;
  return new InputError('The file has Git conflict markers.', {
    place: lines.place(marker.index, marker.index + marker[0].length),
    hint: 'Resolve the merge conflict, and remove the lines with <<<<<<<, ======= and >>>>>>>.',
  });
}
