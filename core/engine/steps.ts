import { InputError } from '../errors';
import type { Edit } from '../model/edits';
import type { ModelEdge, ModelNode } from '../model/model';
import { suggest } from '../suggest';

/** A change to the history of the model that is transformed. */
export type Step =
  /** The version starts out equal to its first parent. */
  | { kind: 'createVersion'; name: string; parents?: readonly string[] }
  /**
   * The version starts out with what each parent has changed since their common ancestor. A deletion wins
   * over a change, and of two values the earlier parent's.
   */
  | { kind: 'merge'; name: string; parents: readonly string[] }
  /** Only a version without children can be edited. */
  | (Edit & { version: string });

const OF_EDGE = ['version', 'type', 'source', 'target'];
const TEXTS: Readonly<Record<Step['kind'], readonly string[]>> = {
  createVersion: ['name'],
  merge: ['name'],
  createNode: ['version', 'id', 'type'],
  deleteNode: ['version', 'id'],
  setAttribute: ['version', 'id', 'name'],
  createEdge: OF_EDGE,
  moveEdge: OF_EDGE,
  deleteEdge: OF_EDGE,
};

/** Refuses what the compiler would have, for callers in JavaScript. */
export function checkShape(step: Step): void {
  if (!Object.hasOwn(TEXTS, step.kind)) {
    throw new InputError(`There is no step of the kind '${step.kind}'.`, {
      hint: suggest(String(step.kind), Object.keys(TEXTS)),
    });
  }
  const missing = TEXTS[step.kind].find((key) => typeof step[key as keyof Step] !== 'string');
  if (missing) throw new InputError(`A step of the kind '${step.kind}' needs a text as its '${missing}'.`);
}

/** How one version of a model has changed. A node with a new type is both removed and added. */
export interface Delta {
  readonly addedNodes: ModelNode[];
  /** With their new attributes. */
  readonly changedNodes: ModelNode[];
  readonly removedNodes: string[];
  readonly addedEdges: ModelEdge[];
  readonly removedEdges: ModelEdge[];
}

/** Joins a node of the source with one of the target, by their ids. */
export interface Correspondence {
  readonly source: string;
  readonly target: string;
}

/** How one version has changed. A new version is compared with its first parent. */
export interface VersionChange {
  readonly version: string;
  readonly source: Delta;
  readonly correspondences: { readonly added: Correspondence[]; readonly removed: Correspondence[] };
  readonly target: Delta;
}
