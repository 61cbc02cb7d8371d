import type { Step } from '../../core/engine/steps';
import { Transformation } from '../../core/engine/transformation';
import { NodeIndexes } from '../../core/engine/matching/indexes';
import type { Triple } from '../../core/engine/triple';
import type { Grammar } from '../../core/grammar/grammar';
import type { Edit } from '../../core/model/edits';
import { Metamodel } from '../../core/model/metamodel';
import { MultiVersionModel } from '../../core/model/multi-version';
import { VersionedFiles } from '../../core/node/files/versioned';
import type { LiveHistory } from '../../core/workspace/history/live-history';
import { Pipeline } from '../../core/workspace/history/pipeline';
import { VersionSpace } from '../../core/versions/space';

/** A commit as the engine sees it: the edits against its first parent. */
export interface Revision {
  readonly name: string;
  readonly parents: readonly string[];
  readonly edits: Edit[];
}

/** Reads a history's commits once, so that timing them needs neither Git nor the parser. */
export async function revisionsOf({ setup, pipeline: batch }: LiveHistory): Promise<Revision[]> {
  const pipeline = await Pipeline.run(
    setup,
    new VersionedFiles(batch.files.repository, batch.files.selection),
    batch.contents,
  );
  const revisions: Revision[] = [];
  const apply = pipeline.transformation.applyQuietly.bind(pipeline.transformation);
  pipeline.transformation.applyQuietly = (steps) => {
    for (const step of steps) {
      if ('version' in step) revisions.at(-1)!.edits.push(step);
      else revisions.push({ name: step.name, parents: step.parents ?? [], edits: [] });
    }
    return apply(steps);
  };
  await pipeline.addCommits([...batch.files.commits.values()], {});
  await pipeline.reader.dispose();
  if (revisions.length !== batch.files.commits.size) throw new Error('Some commits were not recorded.');
  return revisions;
}

export function inVersion(version: string, edits: readonly Edit[]): Step[] {
  return edits.map((edit) => ({ ...edit, version }));
}

/** A transformation of no versions at all. */
export function emptyTransformation(grammar: Grammar): Transformation {
  return Transformation.run(grammar, new MultiVersionModel(grammar.source, new VersionSpace()));
}

/**
 * A copy of the three graphs and their bookkeeping that later edits do not reach. It is a cheap one: columns are
 * copied as blocks of memory, and texts, the table that interns them, metamodels, rules and caches are shared.
 */
export function copyOf(triple: Triple): Triple {
  const { space } = triple.input;
  const shared = [triple.rules, space['holders'], space.sets['memo']];
  const copies = new Map<unknown, unknown>(shared.map((it) => [it, it]));
  const copy = (value: unknown): unknown => {
    if (
      typeof value !== 'object' ||
      value === null ||
      value instanceof Metamodel ||
      value instanceof NodeIndexes
    )
      return value;
    if (copies.has(value)) return copies.get(value);
    if (value instanceof Int32Array || value instanceof Float64Array) return value.slice();
    if (value instanceof Map || value instanceof Set) return value;
    if (Array.isArray(value)) return typeof value[0] === 'object' ? value.map(copy) : value.slice();
    const twin = Object.create(Object.getPrototypeOf(value));
    copies.set(value, twin);
    for (const [key, field] of Object.entries(value)) twin[key] = copy(field);
    return twin;
  };
  return copy(triple) as Triple;
}
