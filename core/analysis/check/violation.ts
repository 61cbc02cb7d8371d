import type { Reference } from '../../model/metamodel';
import type { NodeId } from '../../model/nodes';
import type { VersionSet } from '../../versions/sets';
import type { ViolationKind } from '../findings';
import type { Naming } from '../../notation/naming';

/** A fault of a multi-version model, with all versions that have it. */
export interface Violation {
  readonly kind: ViolationKind;
  readonly constraint?: string;
  /** Set if a reference has too many or too few targets. */
  readonly bound?: { readonly reference: Reference; readonly limit: 'lower' | 'upper' };
  readonly versions: VersionSet;
  /** Puts it into words for one of those versions. */
  describe(naming: Naming): { readonly message: string; readonly nodes: readonly NodeId[] };
}
