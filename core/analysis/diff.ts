import { NO_EDGE } from '../model/edges';
import type { Reference } from '../model/metamodel';
import { compareIds } from '../model/model';
import type { MultiVersionModel } from '../model/multi-version';
import type { NodeId } from '../model/nodes';
import type { Version } from '../versions/graph';
import { sameValue, type Value } from '../versions/values';
import { append } from '../lists';
import type { Naming, Whereabouts } from './naming';
import { pairVersions, type PairingOptions } from './pairing';
import { withoutName, type Stock } from './stock';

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

/** Two versions, and the later node for each earlier one that has changed its id. */
export interface Ends {
  readonly old: Naming;
  readonly now: Naming;
  readonly partners: ReadonlyMap<NodeId, NodeId>;
}

/**
 * The differences between two versions of a model, sorted by path and name. What only follows from a rename
 * or a move, such as the new ids of the contents and the references to them, is left out.
 *
 * @param before None stands for the empty model.
 */
export function diffVersions(
  model: MultiVersionModel,
  before: Version | undefined,
  after: Version,
  options?: PairingOptions,
): Difference[] {
  const { delta, old, now } = pairVersions(model, before, after, options);
  const ends = { old: old.naming, now: now.naming, partners: old.partners };
  const byPath = new Map<string, Difference[]>();
  const note = (difference?: Difference): void => difference && append(byPath, difference.path, difference);
  listUnpaired(old, 'removed', note);
  listUnpaired(now, 'added', note);
  for (const node of delta.changed) note(compared(ends, node, node));
  for (const [a, b] of old.partners) note(compared(ends, a, b));
  return [...byPath.keys()]
    .sort()
    .flatMap((path) =>
      byPath.get(path)!.sort((a, b) => compareIds(a.name, b.name) || compareIds(a.id, b.id)),
    );
}

function listUnpaired(stock: Stock, kind: 'added' | 'removed', note: (difference: Difference) => void): void {
  const { nodes, naming } = stock;
  const parts = new Int32Array(naming.reading.model.nodes.end);
  const listed: NodeId[] = [];
  for (const node of nodes) {
    if (stock.standsOut(node)) listed.push(node);
    else if (stock.isUnpaired(node) && stock.hasName(node)) parts[stock.container(node)]++;
  }
  for (const node of listed) {
    const { id, type, name, path, list } = naming.whereabouts(node);
    note({ kind, id, type, name, path, list, changes: [], parts: parts[node] });
  }
}

/** What sets a node of the later version apart from its earlier self, if anything does. */
export function compared(ends: Ends, a: NodeId, b: NodeId): Difference | undefined {
  const { old, now, partners } = ends;
  const { nodes, edges } = now.reading.model;
  const [from, to] = [old.reading.containment(a), now.reading.containment(b)];
  const retyped = nodes.type[a] !== nodes.type[b];
  const moved =
    from === NO_EDGE || to === NO_EDGE
      ? from !== to
      : (partners.get(edges.source[from]) ?? edges.source[from]) !== edges.source[to] ||
        (edges.type[from] !== edges.type[to] && !retyped);
  const names = now.isNameless(b) ? undefined : ([old.name(a), now.name(b)] as const);
  const renamed = names?.[0] !== names?.[1];
  const changes = attributeChanges(ends, a, b, a !== b || renamed ? names : undefined);
  const references = now.reading.references(b);
  for (const reference of retyped ? new Set([...old.reading.references(a), ...references]) : references) {
    const change = reference.containment ? undefined : referenceChange(ends, a, b, reference);
    if (change) changes.push(change);
  }
  if (!moved && !renamed && !retyped && changes.length === 0) return undefined;
  const kind = moved ? 'moved' : renamed ? 'renamed' : 'changed';
  return { kind, ...now.whereabouts(b), before: old.whereabouts(a), changes, parts: 0 };
}

/** The targets that a reference has lost and gained. */
export function turnover(
  { old, now, partners }: Ends,
  a: NodeId,
  b: NodeId,
  feature: string,
): [NodeId[], NodeId[]] {
  const olds = old.reading.targets(a, feature);
  const news = now.reading.targets(b, feature);
  const successors = olds.map((node) => partners.get(node) ?? node);
  if (olds.length === news.length && successors.every((node, i) => node === news[i])) return [[], []];
  const [kept, current] = [new Set(successors), new Set(news)];
  return [olds.filter((_, i) => !current.has(successors[i])), news.filter((node) => !kept.has(node))];
}

/** @param names The node's names in both versions, if its name or its id has changed. */
function attributeChanges(
  { old, now }: Ends,
  a: NodeId,
  b: NodeId,
  names?: readonly [string, string],
): FeatureChange[] {
  const { model } = now.reading;
  const changes: FeatureChange[] = [];
  const earlier = model.typeOf(a);
  for (const attribute of model.typeOf(b).attributes.values()) {
    const { name: feature, technical, owner } = attribute;
    if (technical || !earlier.attributes.has(feature)) continue;
    if (
      earlier.isA(owner) &&
      model.cell(a, attribute) >= 0 &&
      model.cell(a, attribute) === model.cell(b, attribute)
    )
      continue;
    const [before, after] = [old.reading.value(a, feature), now.reading.value(b, feature)];
    if (sameValue(before, after)) continue;
    if (names && withoutName(before, names[0]) === withoutName(after, names[1])) continue;
    changes.push({ feature, kind: 'attribute', before, after });
  }
  return changes;
}

function referenceChange(
  ends: Ends,
  a: NodeId,
  b: NodeId,
  { name: feature }: Reference,
): FeatureChange | undefined {
  const [lost, gained] = turnover(ends, a, b, feature);
  if (lost.length + gained.length === 0) return undefined;
  const [before, after] = [
    lost.map((it) => ends.old.fullName(it)),
    gained.map((it) => ends.now.fullName(it)),
  ];
  return { feature, kind: 'reference', before, after };
}
