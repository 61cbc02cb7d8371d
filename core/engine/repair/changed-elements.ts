import type { EdgeId } from '../../model/edges';
import type { MultiVersionModel } from '../../model/multi-version';
import type { NodeId } from '../../model/nodes';
import type { Version } from '../../versions/graph';
import { NO_VERSIONS } from '../../versions/sets';
import type { Holder } from '../../versions/space';

interface Elements {
  readonly nodes: Set<NodeId>;
  readonly edges: Set<EdgeId>;
}

/**
 * For each version, the elements in which it may differ from its first parent. It is built for the first merge
 * and then kept current, so that a merge costs what its branches have changed.
 */
export class ChangedElements implements Holder {
  private rows?: Map<Version, Record<keyof Elements, number[]>>;
  /** What it has gained since it was built. */
  weight = 0;

  constructor(private readonly model: MultiVersionModel) {
    model.space.hold(this);
  }

  note(version: Version, kind: keyof Elements, row: number): void {
    if (!this.rows) return;
    if (!this.rows.has(version)) this.rows.set(version, { nodes: [], edges: [] });
    this.rows.get(version)![kind].push(row);
    this.weight++;
  }

  /** At least the elements in which a version differs from any of the bases. Without a base, all that it has. */
  since(bases: readonly Version[], version: Version): Elements {
    const { graph } = this.model.space;
    const rows = this.rows ?? this.build();
    const found: Elements = { nodes: new Set(), edges: new Set() };
    const walks: [from: Version, other?: Version][] = bases.length === 0 ? [[version]] : [];
    for (const base of bases) walks.push([version, base], [base, version]);
    for (const [from, other] of walks) {
      for (
        let at: Version | undefined = from;
        at !== undefined && (other === undefined || !graph.inherits(other, at));
        at = graph.parents(at).at(0)
      ) {
        for (const node of rows.get(at)?.nodes ?? []) found.nodes.add(node as NodeId);
        for (const edge of rows.get(at)?.edges ?? []) found.edges.add(edge as EdgeId);
      }
    }
    return found;
  }

  sweep(): void {
    this.rows = undefined;
    this.weight = 0;
  }

  private build(): NonNullable<ChangedElements['rows']> {
    const { model } = this;
    const { sets, timelines } = model.space;
    this.rows = new Map();
    for (const kind of ['nodes', 'edges'] as const) {
      const { presence, end } = model[kind];
      for (let row = 1; row < end; row++) {
        if (presence[row] === NO_VERSIONS) continue;
        for (const version of sets.flips(presence[row]) as Iterable<Version>) this.note(version, kind, row);
        const attributes = kind === 'nodes' ? model.typeOf(row as NodeId).attributes.values() : undefined;
        const cells = attributes
          ? Array.from(attributes, (it) => model.cell(row as NodeId, it))
          : [model.position(row as EdgeId)];
        for (const cell of cells)
          for (const version of timelines.changesOf(cell)) this.note(version, kind, row);
      }
    }
    this.weight = 0;
    return this.rows;
  }
}
