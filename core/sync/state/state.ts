import type { Side } from '../../grammar/grammar';
import type { Model } from '../../model/model';

/** The pattern of a rule, as far as it is needed to follow an application when the grammar has changed. */
export interface RuleShape {
  readonly rule: string;
  readonly nodes: readonly {
    readonly name: string;
    readonly side: Side;
    readonly type: string;
    readonly created: boolean;
  }[];
  /** With indexes into `nodes`. A correspondence has no reference. */
  readonly edges: readonly {
    readonly reference?: string;
    readonly source: number;
    readonly target: number;
    readonly created: boolean;
  }[];
}

/** Two models that are in step, and how. It is plain data, and survives `JSON.stringify` if its values do. */
export interface SyncState {
  readonly source: Model;
  readonly target: Model;
  /** Changes when the rules or the options do, unless only the choice among rules changes. */
  readonly grammar: string;
  readonly shapes: readonly RuleShape[];
  /**
   * Each is the index of a shape, and then for each node of that shape an index into the nodes of its side.
   * An application comes after those that it needs as context.
   */
  readonly applications: readonly (readonly number[])[];
}
