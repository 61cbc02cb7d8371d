import { notationFor } from '../formats/diagram';
import { VersionReading, type ReadingOptions } from '../formats/diagram/version-reading';
import { compareIds } from '../model/model';
import type { MultiVersionModel } from '../model/multi-version';
import type { NodeId } from '../model/nodes';
import type { Version } from '../versions/graph';
import { sameValue, type Value } from '../versions/values';
import { NodeDelta } from './delta';
import { End, Pairing } from './pairing';

/** An element as one version has it. */
export interface Whereabouts {
  readonly id: string;
  readonly type: string;
  readonly name: string;
  /** The names of its containers, joined by dots; empty for a root. */
  readonly path: string;
  /** The containment that holds it. */
  readonly list?: string;
}

/** An attribute's values, or the full names of the elements that a reference has lost and gained. */
export interface FeatureChange {
  readonly feature: string;
  readonly kind: 'attribute' | 'reference';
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
  const delta = new NodeDelta(model, before, after);
  const end = (version: Version, own: 'added' | 'removed'): End => {
    const reading = new VersionReading(model, version, { rank });
    return new End(reading, notationFor(model.metamodel, reading), (node) => delta.of(node) === own);
  };
  const [old, now] = [new Namer(end(before ?? after, 'removed')), new Namer(end(after, 'added'))];
  new Pairing(old.end, now.end, delta).run();
  const kept = [...delta.changed.map((node) => [node, node] as const), ...old.end.partners];
  return [
    ...unpaired(old, delta.removed, 'removed'),
    ...unpaired(now, delta.added, 'added'),
    ...kept.flatMap(([a, b]) => compared(old, a, now, b) ?? []),
  ].sort((a, b) => compareIds(a.path, b.path) || compareIds(a.name, b.name) || compareIds(a.id, b.id));
}

/** The path and the name together, such as `shop.Order.total`. */
export function fullName({ path, name }: Pick<Whereabouts, 'path' | 'name'>): string {
  return path === '' ? name : `${path}.${name}`;
}

class Namer {
  private readonly fullNames = new Map<NodeId | undefined, string>([[undefined, '']]);

  constructor(readonly end: End) {}

  fullName(node: NodeId | undefined): string {
    const chain = new Set<NodeId>();
    let outer = node;
    for (; !this.fullNames.has(outer) && !chain.has(outer!); outer = this.end.reading.container(outer!)) {
      chain.add(outer!);
    }
    let path = this.fullNames.get(outer) ?? '';
    for (const inner of [...chain].reverse()) {
      this.fullNames.set(inner, (path = fullName({ path, name: this.end.name(inner) })));
    }
    return path;
  }

  whereabouts(node: NodeId): Whereabouts {
    const { end } = this;
    return {
      id: end.reading.model.nodes.id(node),
      type: end.reading.type(node),
      name: end.name(node),
      path: this.fullName(end.reading.container(node)),
      list: end.list(node),
    };
  }
}

function unpaired(namer: Namer, nodes: readonly NodeId[], kind: 'added' | 'removed'): Difference[] {
  const { end } = namer;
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
  return [...parts].map(([node, count]) => ({ kind, ...namer.whereabouts(node), changes: [], parts: count }));
}

function compared(old: Namer, a: NodeId, now: Namer, b: NodeId): Difference | undefined {
  const counterpart = (node: NodeId | undefined): NodeId | undefined => old.end.partners.get(node!) ?? node;
  const moved =
    counterpart(old.end.reading.container(a)) !== now.end.reading.container(b) ||
    (old.end.list(a) !== now.end.list(b) && old.end.reading.type(a) === now.end.reading.type(b));
  const renamed = old.end.name(a) !== now.end.name(b);
  const retyped = old.end.reading.type(a) !== now.end.reading.type(b);
  const changes = [...attributeChanges(old.end, a, now.end, b), ...referenceChanges(old, a, now, b)];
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

function referenceChanges(old: Namer, a: NodeId, now: Namer, b: NodeId): FeatureChange[] {
  const { partners } = old.end;
  const references = new Set([...old.end.reading.references(a), ...now.end.reading.references(b)]);
  return [...references].flatMap(({ name: feature, containment }): FeatureChange[] => {
    if (containment) return [];
    const olds = old.end.reading.targets(a, feature);
    const news = now.end.reading.targets(b, feature);
    const [kept, current] = [new Set(olds.map((node) => partners.get(node) ?? node)), new Set(news)];
    const lost = olds
      .filter((node) => !current.has(partners.get(node) ?? node))
      .map((it) => old.fullName(it));
    const gained = news.filter((node) => !kept.has(node)).map((it) => now.fullName(it));
    if (lost.length === 0 && gained.length === 0) return [];
    return [{ feature, kind: 'reference', before: lost, after: gained }];
  });
}
