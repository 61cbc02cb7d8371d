import type { Difference } from '../analysis/diff/diff';
import { remarksOn } from '../analysis/wording';

type Remarkable = Parameters<typeof remarksOn>[0];

/**
 * What has happened to an element, for a narrow list that already names it: other names go without the
 * containers that they share with it, and signatures without its name.
 */
export function briefRemarks(difference: Remarkable): string {
  const { path, before } = difference;
  const unnamed = ({ name, signature }: Pick<Difference, 'name' | 'signature'>): string | undefined =>
    signature?.slice(name.length);
  const brief = {
    ...difference,
    signature: unnamed(difference),
    before: before && { ...before, signature: unnamed(before) },
  };
  return remarksOn(brief, (name) => relativeName(name, path)).join('; ');
}

/** Gives `visit.Visit` for `org.clinic.visit.Visit` and `org.clinic.owner`. It keeps at least two steps. */
function relativeName(name: string, path: string): string {
  const [steps, own] = [name.split('.'), path.split('.')];
  let shared = 0;
  while (shared < steps.length - 2 && steps[shared] === own[shared]) shared++;
  return steps.slice(shared).join('.');
}
