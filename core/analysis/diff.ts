import type { ReadingOptions } from '../formats/diagram/version-reading';
import { compareIds } from '../model/model';
import type { MultiVersionModel } from '../model/multi-version';
import type { NodeId } from '../model/nodes';
import type { Version } from '../versions/graph';
import { sameValue, type Value } from '../versions/values';
import type { Whereabouts } from './naming';
import { pairVersions, type End } from './pairing';

export { fullName, type Whereabouts } from './naming';

/** An attribute's values, or the names of the elements that a reference or a containment has lost and gained. */
export interface FeatureChange {
  readonly feature: string;
  readonly kind: 'attribute' | 'reference' | 'contents';
  readonly before?: Value;
  readonly after?: Value;
}

/** What happened to one element. The fields of `Whereabouts` are from the later version, unless it is removed. */
export interface Difference extends Whereabouts {
  /** An element that is both moved and renamed counts as moved. A new type is a change. */
  readonly kind: 'added' | 'removed' | 'changed' | 'moved' | 'renamed';
  /** For an element that both versions hold, how the earlier one has it. */
  readonly before?: Whereabouts;
  /** Without the new name itself, and what follows from it. */
  readonly changes: readonly FeatureChange[];
  /** How many members and other parts came or went with it, and are not listed themselves. */
  readonly parts: number;
}

/**
 * The differences between two versions of a model, sorted by path and name. What only follows from a rename
 * or a move, such as the new ids of the contents and the references to them, is left out.
 *
 * @param before None stands for the empty model.
 * @param rank Orders the lists of a model whose edges have no positions.
 */
export function diffVersions(
  model: MultiVersionModel,
  before: Version | undefined,
  after: Version,
  rank?: ReadingOptions['rank'],
): Difference[] {
  const { delta, old, now } = pairVersions(model, before, after, { rank });
  const kept = [...delta.changed.map((node) => [node, node] as const), ...old.partners];
  return [
    ...unpaired(old, delta.removed, 'removed'),
    ...unpaired(now, delta.added, 'added'),
    ...kept.flatMap(([a, b]) => compared(old, a, now, b) ?? []),
  ].sort((a, b) => compareIds(a.path, b.path) || compareIds(a.name, b.name) || compareIds(a.id, b.id));
}

function unpaired(end: End, nodes: readonly NodeId[], kind: 'added' | 'removed'): Difference[] {
  const parts = new Map<NodeId, number>();
  const inner: NodeId[] = [];
  for (const node of nodes) {
    if (end.standsOut(node)) parts.set(node, 0);
    else if (end.isUnpaired(node)) inner.push(node);
  }
  for (const node of inner) {
    const container = end.reading.container(node)!;
    if (parts.has(container)) parts.set(container, parts.get(container)! + 1);
  }
  return [...parts].map(([node, count]) => ({ kind, ...end.whereabouts(node), changes: [], parts: count }));
}

/** What sets a node of the later version apart from its earlier self, if anything does. */
export function compared(old: End, a: NodeId, now: End, b: NodeId): Difference | undefined {
  const counterpart = (node: NodeId | undefined): NodeId | undefined => old.partners.get(node!) ?? node;
  const moved =
    counterpart(old.reading.container(a)) !== now.reading.container(b) ||
    (old.list(a) !== now.list(b) && old.reading.type(a) === now.reading.type(b));
  const renamed = old.name(a) !== now.name(b);
  const retyped = old.reading.type(a) !== now.reading.type(b);
  const changes = [...attributeChanges(old, a, now, b), ...referenceChanges(old, a, now, b)];
  if (!moved && !renamed && !retyped && changes.length === 0) return undefined;
  const kind = moved ? 'moved' : renamed ? 'renamed' : 'changed';
  return { kind, ...now.whereabouts(b), before: old.whereabouts(a), changes, parts: 0 };
}

function attributeChanges(old: End, a: NodeId, now: End, b: NodeId): FeatureChange[] {
  const { model } = now.reading;
  const changes: FeatureChange[] = [];
  for (const { name: feature, technical } of model.typeOf(b).attributes.values()) {
    if (technical || !model.typeOf(a).attributes.has(feature)) continue;
    const [before, after] = [old.reading.value(a, feature), now.reading.value(b, feature)];
    if (sameValue(before, after)) continue;
    const follows =
      (a !== b || old.name(a) !== now.name(b)) && old.unnamed(a, before) === now.unnamed(b, after);
    if (!follows) changes.push({ feature, kind: 'attribute', before, after });
  }
  return changes;
}

function referenceChanges(old: End, a: NodeId, now: End, b: NodeId): FeatureChange[] {
  const { partners } = old;
  const references = new Set([...old.reading.references(a), ...now.reading.references(b)]);
  return [...references].flatMap(({ name: feature, containment }): FeatureChange[] => {
    if (containment) return [];
    const olds = old.reading.targets(a, feature);
    const news = now.reading.targets(b, feature);
    const [kept, current] = [new Set(olds.map((node) => partners.get(node) ?? node)), new Set(news)];
    const lost = olds
      .filter((node) => !current.has(partners.get(node) ?? node))
      .map((it) => old.fullName(it));
    const gained = news.filter((node) => !kept.has(node)).map((it) => now.fullName(it));
    if (lost.length === 0 && gained.length === 0) return [];
    return [{ feature, kind: 'reference', before: lost, after: gained }];
  });
}
