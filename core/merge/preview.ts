import { InputError } from '../errors';
import { inputSide } from '../grammar/grammar';
import { editsBetween, type Edit } from '../model/edits';
import type { Model } from '../model/model';
import type { MultiVersionModel } from '../model/multi-version';
import { proj } from '../model/proj';
import type { Version } from '../versions/graph';
import { SIDES } from '../analysis/check/check';
import { constraintsOn } from '../analysis/check/constraints';
import { partyOf, type Choices, type Conflict, type Finding, type Party } from '../analysis/findings';
import { WORKTREE, type GitMerge, type History } from '../analysis/history';
import { versionsBetween } from './models-between';
import { ModelMerge, ownViolations, type Picks } from './model-merge';
import { MergeOutcome } from './outcome';
import { baseOf, VersionState } from './three-way/state';
import { counted, versionLabel } from '../analysis/wording';

/** A merge that exists only in memory. Versions are given by name. */
export interface MergePreview {
  /** The temporary version. */
  readonly version: string;
  readonly ours: string;
  readonly theirs: string;
  /** The latest common ancestors. */
  readonly bases: readonly string[];
  /** On the side that is read. */
  readonly conflicts: readonly Conflict[];
  /** What is wrong with the merge as it is shown, and with neither of the two versions. */
  readonly violations: readonly Finding[];
}

function previewName(ours: string, theirs: string): string {
  return `merge:${ours}+${theirs}`;
}

/**
 * Adds the merge of two versions to the history, in place of an earlier preview of it, and synchronizes it
 * incrementally. `transformation.discard(preview.version)` takes it away again.
 * @param prefer The side for the conflicts that `choices` leaves open.
 */
export function previewMerge(
  history: History,
  ours: string,
  theirs: string,
  choices: Choices = {},
  prefer?: Party,
): MergePreview {
  const { transformation } = history;
  const { graph } = transformation.space;
  const [a, b] = [graph.get(ours), graph.get(theirs)];
  if (a === b) {
    throw new InputError(`Both sides of the merge are ${versionLabel(history, a)}.`, {
      hint: 'Name two different versions.',
    });
  }
  const name = previewName(ours, theirs);
  if (graph.find(name) !== undefined) transformation.discard(name);
  const bases = graph.latestCommonAncestors(a, b);
  const { conflicts, edits } = mergeVersions(transformation.input, a, b, bases, {
    labels: { ours: versionLabel(history, a), theirs: versionLabel(history, b) },
    choose: (id) => (Object.hasOwn(choices, id) ? choices[id] : prefer),
    side: inputSide(transformation.direction),
  });
  transformation.apply([
    { kind: 'createVersion', name, parents: [ours, theirs] },
    ...edits.map((edit) => ({ ...edit, version: name })),
  ]);
  const violations = SIDES.flatMap((side) => {
    const constraints = constraintsOn(transformation.grammar, side, transformation.options);
    return ownViolations(transformation[side], graph.get(name), constraints, side);
  });
  return { version: name, ours, theirs, bases: bases.map((base) => graph.name(base)), conflicts, violations };
}

/** What Git finds in a merge, in a sentence that leaves the files to the caller. */
export function describeGitMerge({ clean, files }: GitMerge): string {
  if (clean) return 'Git merges the files without conflicts';
  return `Git has conflicts${files.length > 0 ? ` in ${counted(files.length, 'file')}` : ''}`;
}

/** The two commits that Git is merging in the work tree, if it is. */
export function mergeInProgress({ transformation }: History): { ours: string; theirs: string } | undefined {
  const { graph } = transformation.space;
  const worktree = graph.find(WORKTREE);
  const parents = worktree === undefined ? [] : graph.parents(worktree).map((parent) => graph.name(parent));
  return parents.length === 2 ? { ours: parents[0], theirs: parents[1] } : undefined;
}

function mergeVersions(
  model: MultiVersionModel,
  a: Version,
  b: Version,
  bases: readonly Version[],
  options: Picks,
): { conflicts: Conflict[]; edits: Edit[] } {
  const { metamodel, space } = model;
  // A metamodel with proxies comes from Ecore, and the merge driver follows renames in its models.
  if (metamodel.spec.proxyAttribute !== undefined && bases.length === 1) {
    const [base, ours, theirs] = [bases[0], a, b].map((version) => proj(model, version));
    const between = (party: Party): Model[] => versionsBetween(model)(bases[0], party === 'ours' ? a : b);
    const outcome = new ModelMerge(metamodel, { base, ours, theirs }, { between }).outcome(options);
    return { conflicts: outcome.conflicts, edits: editsBetween(ours, outcome.model) };
  }
  const [ours, theirs] = [a, b].map((version) => new VersionState(space, version));
  const outcome = new MergeOutcome(
    model,
    { ours, theirs, base: baseOf(space, bases) },
    { ...options, choose: (id) => partyOf(options.choose?.(id)) },
  );
  return { conflicts: outcome.conflicts, edits: outcome.edits() };
}
