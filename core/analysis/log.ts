import type { Transformation } from '../engine/transformation';
import { otherSide, type Side } from '../grammar/grammar';
import type { MultiVersionModel } from '../model/multi-version';
import type { NodeId } from '../model/nodes';
import type { Version } from '../versions/graph';
import { NO_VERSIONS, type VersionSet } from '../versions/sets';
import { compared, turnover, type Difference, type Ends, type FeatureChange } from './diff/diff';
import { namingsOf, type ElementLocation } from '../notation/naming';
import { pairVersions } from './diff/pairing';
import { pairingOptions } from './diff/sides';
import { Lifetimes } from './lifetimes';

/** What one version did to an element. */
export interface LogEntry {
  readonly version: Version;
  readonly kind: 'created' | 'changed' | 'renamed' | 'moved' | 'deleted';
  /** As that version has it or, if it is deleted there, as it last was. */
  readonly element: ElementLocation;
  readonly before?: ElementLocation;
  readonly changes: readonly FeatureChange[];
  /** The rule that made or translated the element. */
  readonly rule?: string;
  /** What that application of the rule has on the other side. */
  readonly counterparts: readonly ElementLocation[];
}

export interface LogOptions {
  /** Whether to go on where a rename or a move gave the element another id. Each such place costs a diff. */
  readonly follow?: boolean;
}

/**
 * The versions that created, changed and deleted an element, newest first. A merge counts only for what none
 * of its parents had done. It looks only at versions where a set or a value of the element changes.
 */
export function elementLog(
  transformation: Transformation,
  side: Side,
  ids: string | readonly string[],
  { follow = false }: LogOptions = {},
): LogEntry[] {
  return new Log(transformation, side, follow).of([ids].flat());
}

type Happening = Pick<LogEntry, 'kind' | 'before' | 'changes'>;

class Log {
  private readonly model: MultiVersionModel;
  private readonly lifetimes: Lifetimes;
  private readonly entries = new Map<string, LogEntry>();
  private readonly lineage = new Set<string>();
  private readonly naming: ReturnType<typeof namingsOf>;
  private readonly opposite: ReturnType<typeof namingsOf>;

  constructor(
    private readonly transformation: Transformation,
    private readonly side: Side,
    private readonly follow: boolean,
  ) {
    this.model = transformation[side];
    this.lifetimes = new Lifetimes(transformation.space);
    this.naming = namingsOf(this.model);
    this.opposite = namingsOf(transformation[otherSide(side)]);
  }

  of(ids: readonly string[]): LogEntry[] {
    const { model, lifetimes } = this;
    const { sets, graph } = model.space;
    for (const id of ids) this.lineage.add(id);
    for (const id of this.lineage) {
      const rows = model.nodes.find(id);
      const presence = sets.intersect(sets.unionOf(rows.map((row) => model.nodes.presence[row])), sets.all);
      if (presence === NO_VERSIONS) continue;
      const holders = (version: Version): Version[] =>
        graph.parents(version).filter((parent) => sets.has(presence, parent));
      for (const version of lifetimes.began(presence)) this.began(id, version);
      for (const version of lifetimes.ended(presence)) this.ended(id, holders(version)[0], version);
      for (const version of this.candidates(rows)) {
        if (!graph.isDiscarded(version) && sets.has(presence, version))
          this.kept(id, holders(version), version);
      }
    }
    return [...this.entries.values()].sort((a, b) => lifetimes.compare(b.version, a.version));
  }

  private began(id: string, version: Version): void {
    const node = this.model.find(id, version)!;
    const parent = this.model.space.graph.parents(version).at(0);
    if (parent === undefined || !this.follows(parent, version, 'now', node)) {
      this.note(version, node, version, { kind: 'created', changes: [] });
    }
  }

  private ended(id: string, parent: Version, version: Version): void {
    const node = this.model.find(id, parent)!;
    if (!this.follows(parent, version, 'old', node)) {
      this.note(version, node, parent, { kind: 'deleted', changes: [] });
    }
  }

  /** Notes that a node has only changed its id between two versions, if it has. */
  private follows(parent: Version, version: Version, own: 'old' | 'now', node: NodeId): boolean {
    if (!this.follow) return false;
    const options = pairingOptions(this.transformation, this.side, parent, version);
    const ends = pairVersions(this.model, parent, version, { ...options, byId: true });
    const partner = ends.pairs[own].partner(node) as NodeId | undefined;
    if (partner === undefined || partner === node) return false;
    const [a, b] = own === 'old' ? [node, partner] : [partner, node];
    this.lineage.add(this.model.nodes.id(partner));
    const carried: Happening = { kind: 'moved', before: ends.old.location(a), changes: [] };
    this.note(version, b, version, happening(ends, a, b) ?? carried);
    return true;
  }

  private kept(id: string, parents: readonly Version[], version: Version): void {
    const node = this.model.find(id, version)!;
    const all = parents.map((parent) =>
      happening(
        { old: this.naming(parent), now: this.naming(version), partners: new Map() },
        this.model.find(id, parent)!,
        node,
      ),
    );
    const own = all.reduce((a, b) => a && b && common(a, b, this.model.typeOf(node).name), all.at(0));
    if (own) this.note(version, node, version, own);
  }

  /** The versions where anything about some nodes, or their nameless parts, differs from the first parent. */
  private candidates(rows: readonly NodeId[]): Set<Version> {
    const { model } = this;
    const { sets, timelines } = model.space;
    const turning = new Set<VersionSet>();
    const versions = new Set<Version>();
    const visit = (node: NodeId, withParts: boolean): void => {
      turning.add(model.nodes.presence[node]);
      for (const attribute of model.typeOf(node).attributes.values()) {
        for (const version of timelines.changesOf(model.cell(node, attribute))) versions.add(version);
      }
      for (const edge of model.edgesInto(node)) {
        if (model.referenceOf(edge).containment) turning.add(model.edges.presence[edge]);
      }
      for (const edge of model.edgesFrom(node)) {
        turning.add(model.edges.presence[edge]);
        const { containment, upper } = model.referenceOf(edge);
        if (withParts && containment && upper === 1) visit(model.edges.target[edge], false);
      }
    };
    for (const row of rows) visit(row, true);
    for (const set of turning) for (const flip of sets.flips(set) as Iterable<Version>) versions.add(flip);
    return versions;
  }

  private note(version: Version, node: NodeId, holder: Version, { kind, before, changes }: Happening): void {
    const application = this.transformation.applicationOf(this.side, node, holder);
    const naming = this.opposite(holder);
    const others = new Set(application?.[otherSide(this.side)].map((other) => naming.named(other)));
    this.entries.set(`${version} ${node}`, {
      version,
      kind,
      element: this.naming(holder).location(node),
      before,
      changes,
      rule: application?.rule,
      counterparts: [...others].map((other) => naming.location(other)),
    });
  }
}

/** Unlike in a diff, what an element contains counts as a part of it. */
function happening(ends: Ends, a: NodeId, b: NodeId): Happening | undefined {
  const difference = compared(ends, a, b) as (Difference & Happening) | undefined;
  const changes = [...(difference?.changes ?? []), ...contentChanges(ends, a, b)];
  if (!difference && changes.length === 0) return undefined;
  return { kind: difference?.kind ?? 'changed', before: ends.old.location(a), changes };
}

function contentChanges(ends: Ends, a: NodeId, b: NodeId): FeatureChange[] {
  const { old, now } = ends;
  return now.reading.references(b).flatMap(({ name: feature, containment, upper }): FeatureChange[] => {
    if (!containment) return [];
    const [lost, gained] = turnover(ends, a, b, feature);
    if (lost.length + gained.length > 0) {
      const [before, after] = [
        lost.map((it) => old.notation.name(it)),
        gained.map((it) => now.notation.name(it)),
      ];
      return [{ feature, kind: 'contents', before, after }];
    }
    const part = upper === 1 ? now.reading.targets(b, feature).at(0) : undefined;
    if (part === undefined || !now.isNameless(part)) return [];
    const inner = compared(ends, old.reading.targets(a, feature)[0], part)?.changes ?? [];
    return inner.map((change) => ({ ...change, feature: `${feature}.${change.feature}` }));
  });
}

/** The changes that a merge commit has against both of its parents. */
function common(a: Happening, b: Happening, type: string): Happening | undefined {
  const changes = a.changes.flatMap((change): FeatureChange[] => {
    const other = b.changes.find(({ feature }) => feature === change.feature);
    if (!other || change.kind === 'attribute') return other ? [change] : [];
    const [before, after] = (['before', 'after'] as const).map((end) => {
      const names = new Set(other[end] as readonly string[]);
      return (change[end] as readonly string[]).filter((name) => names.has(name));
    });
    return before.length + after.length > 0 ? [{ ...change, before, after }] : [];
  });
  const kind = a.kind === b.kind ? a.kind : 'changed';
  const retyped = a.before?.type !== type && b.before?.type !== type;
  if (kind !== 'changed' || retyped) return { kind, before: a.before, changes };
  return changes.length > 0 ? { kind, changes } : undefined;
}
