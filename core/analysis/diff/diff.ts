import { formatValue } from '../../notation/notation';
import type { Elements } from '../../identity/elements';
import { withoutName } from '../../identity/features';
import type { Pairs } from '../../identity/pairs';
import { NO_EDGE } from '../../model/edges';
import type { Reference } from '../../model/metamodel';
import { compareIds } from '../../model/model';
import type { MultiVersionModel } from '../../model/multi-version';
import { NO_NODE, type NodeId } from '../../model/nodes';
import type { Version } from '../../versions/graph';
import { sameValue, type Value } from '../../versions/values';
import { append } from '../../lists';
import type { Naming, ElementLocation } from '../../notation/naming';
import { pairVersions, type PairingOptions } from './pairing';
import { signaturesIn, type Signature } from './signatures';

/** An attribute's values, or the names of the elements that a reference or a containment has lost and gained. */
export interface FeatureChange {
  readonly feature: string;
  readonly kind: 'attribute' | 'reference' | 'contents';
  readonly before?: Value;
  readonly after?: Value;
}

/** What happened to one element. The fields of `ElementLocation` are from the later version, unless it is removed. */
export interface Difference extends ElementLocation, Signature {
  /** An element that is both moved and renamed counts as moved. A new type is a change. */
  readonly kind: 'added' | 'removed' | 'changed' | 'moved' | 'renamed';
  /** For an element that both versions hold, how the earlier one has it. */
  readonly before?: ElementLocation & Signature;
  /** For a removed element whose container has been moved or renamed: the path that it would have now. */
  readonly laterPath?: string;
  /** Without the new name itself, and what follows from it. */
  readonly changes: readonly FeatureChange[];
  /** How many members and other parts came or went with it, and are not listed themselves. */
  readonly parts: number;
}

export interface DiffOptions {
  /** Gives operations their `signature`, which doubles the time of a large diff. */
  readonly signatures?: boolean;
}

/** Two versions, and the later node for each earlier one that has changed its id. */
export interface Ends {
  readonly old: Naming;
  readonly now: Naming;
  readonly partners: ReadonlyMap<NodeId, NodeId>;
  /** Says which nodes have no partner. It is needed where one id can stand for another element in each version. */
  readonly pairs?: Pairs;
}

/**
 * The differences between two versions of a model, sorted by their later path and name. What only follows from a rename
 * or a move, such as the new ids of the contents and the references to them, is left out.
 *
 * @param before None stands for the empty model.
 */
export function diffVersions(
  model: MultiVersionModel,
  before: Version | undefined,
  after: Version,
  options?: PairingOptions & DiffOptions,
): Difference[] {
  const ends = pairVersions(model, before, after, options);
  const { delta, pairs, partners } = ends;
  const byPath = new Map<string, Difference[]>();
  const note = (difference: Difference): void =>
    append(byPath, difference.laterPath ?? difference.path, difference);
  const signatures = options?.signatures
    ? { old: signaturesIn(ends.old), now: signaturesIn(ends.now) }
    : undefined;
  const notePair = (a: NodeId, b: NodeId): void => {
    const found = compared(ends, a, b);
    if (!found) return;
    note(
      signatures
        ? { ...found, ...signatures.now(b), before: { ...found.before!, ...signatures.old(a) } }
        : found,
    );
  };
  listUnpaired(pairs.old, ends.old, 'removed', (node, found) => {
    const laterPath = partners.size === 0 ? found.path : laterPathOf(ends, node, found.path);
    note(Object.assign(found, signatures?.old(node), laterPath === found.path ? undefined : { laterPath }));
  });
  listUnpaired(pairs.now, ends.now, 'added', (node, found) =>
    note(Object.assign(found, signatures?.now(node))),
  );
  const changed = new Set(delta.changed);
  // A node has changed too if it still refers to an id that now stands for another element.
  for (const node of ends.counted) {
    if (partners.get(node) === node) continue;
    for (const other of ends.now.reading.referrers(node)) if (delta.of(other) !== 'added') changed.add(other);
  }
  for (const node of changed) if (pairs.old.serial(node) === 0) notePair(node, node);
  for (const [a, b] of partners) notePair(a, b);
  return [...byPath.keys()]
    .sort()
    .flatMap((path) =>
      byPath.get(path)!.sort((a, b) => compareIds(a.name, b.name) || compareIds(a.id, b.id)),
    );
}

/** A part that comes or goes with its container, such as a member of a class, is only counted. */
function listUnpaired(
  elements: Elements,
  naming: Naming,
  kind: 'added' | 'removed',
  note: (node: NodeId, difference: Difference) => void,
): void {
  const { tree } = elements;
  const isPart: (boolean | undefined)[] = [];
  const parts = new Map<number, number>();
  const listed: NodeId[] = [];
  for (let i = 0; i < tree.open.length; i++) {
    const node = tree.open[i] as NodeId;
    if (!elements.isUnpaired(node)) continue;
    const type = tree.type(node);
    const container = tree.container(node);
    isPart[type.index] ??= naming.notation.role(node) === 'part';
    if (!isPart[type.index] || !elements.isUnpaired(container)) listed.push(node);
    else if (elements.nameAttribute(type)?.name === 'name')
      parts.set(container, (parts.get(container) ?? 0) + 1);
  }
  for (const node of listed) {
    const { id, type, name, path, list } = naming.location(node);
    note(node, { kind, id, type, name, path, list, changes: [], parts: parts.get(node) ?? 0 });
  }
}

/** The path of a removed node, as it is called after its container has been moved or renamed. */
function laterPathOf({ old, now, partners }: Ends, node: NodeId, path: string): string {
  const container = old.reading.container(node);
  const successor = container === undefined ? undefined : partners.get(container);
  return successor === undefined || path === '' ? path : now.fullName(successor);
}

/** What sets a node of the later version apart from its earlier self, if anything does. */
export function compared(ends: Ends, a: NodeId, b: NodeId): Difference | undefined {
  const { old, now } = ends;
  const { nodes, edges } = now.reading.model;
  const [from, to] = [old.reading.containment(a), now.reading.containment(b)];
  const retyped = nodes.type[a] !== nodes.type[b];
  const moved =
    from === NO_EDGE || to === NO_EDGE
      ? from !== to
      : successorOf(ends, edges.source[from]) !== edges.source[to] ||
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
  return { kind, ...now.location(b), before: old.location(a), changes, parts: 0 };
}

function successorOf({ partners, pairs }: Ends, node: NodeId): NodeId {
  return partners.get(node) ?? (pairs?.old.isUnpaired(node) ? NO_NODE : node);
}

/** The targets that a reference has lost and gained. */
export function turnover(ends: Ends, a: NodeId, b: NodeId, feature: string): [NodeId[], NodeId[]] {
  const { old, now } = ends;
  const olds = old.reading.targets(a, feature);
  const news = now.reading.targets(b, feature);
  const successors = olds.map((node) => successorOf(ends, node));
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
    if (names && withoutName(formatValue(before), names[0]) === withoutName(formatValue(after), names[1]))
      continue;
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
