import type { Side } from '../grammar/grammar';
import type { EdgeId } from '../model/edges';
import { editsBetween, type Edit } from '../model/edits';
import type { Model, ModelNode } from '../model/model';
import type { MultiVersionModel } from '../model/multi-version';
import type { NodeId } from '../model/nodes';
import { sameValue } from '../versions/values';
import type { Conflict } from '../analysis/findings';
import { ConflictWriter, type Labels } from './describe';
import { Resolution, type Chooser } from './three-way/resolution';
import type { Merge } from './three-way/state';

export interface MergeOptions {
  readonly labels?: Labels;
  readonly choose?: Chooser;
  /** The side that the conflicts are said to be on. */
  readonly side?: Side;
}

/** One merge in a multi-version model, with its conflicts settled. It is good until the model is next edited. */
export class MergeOutcome {
  readonly conflicts: Conflict[];
  private readonly resolution: Resolution;
  /** The index of each edge in its list, for the lists that are not as ours has them. */
  private readonly positions = new Map<EdgeId, number>();

  constructor(
    private readonly model: MultiVersionModel,
    private readonly merge: Merge,
    { labels = { ours: 'ours', theirs: 'theirs' }, choose, side = 'source' }: MergeOptions = {},
  ) {
    this.resolution = new Resolution(model, merge, { choose });
    for (const { edges } of this.resolution.lists) edges.forEach((edge, i) => this.positions.set(edge, i));
    const writer = new ConflictWriter(model);
    this.conflicts = this.resolution.decisions.map(({ conflict: graphConflict, ...decision }) => ({
      ...writer.describe(graphConflict, merge, labels),
      side,
      ...decision,
    }));
  }

  /** The whole merged model. */
  plain(): Model {
    const { model } = this;
    const { draft } = this.resolution;
    const { source, type } = model.edges;
    const edges = draft.edges
      .filter((edge) => draft.hasEdge(edge))
      .sort((a, b) => source[a] - source[b] || type[a] - type[b] || this.position(a) - this.position(b));
    return {
      metamodel: model.metamodel.name,
      nodes: draft.nodes.filter((node) => draft.keeps(node)).map((node) => this.node(node)),
      edges: edges.map((edge) => model.plainEdge(edge)),
    };
  }

  /** The edits that turn ours into the merge. */
  edits(): Edit[] {
    const { model, positions } = this;
    const { draft } = this.resolution;
    const { version } = this.merge.ours;
    const ours = model.space.sets.tester(version);
    const attributes = model.metamodel.types.map((type) =>
      [...type.attributes.values()].filter((it) => !it.fingerprint),
    );
    const isEdited = (node: NodeId): boolean =>
      attributes[model.nodes.type[node]].some(
        (it) => model.cell(node, it) < 0 && !sameValue(draft.value(node, it), model.value(node, it, version)),
      );
    const nodes = draft.nodes.filter((node) =>
      ours(model.nodes.presence[node]) ? !draft.keeps(node) || isEdited(node) : draft.keeps(node),
    );
    const edges = draft.edges.filter((edge) => positions.has(edge) || !draft.hasEdge(edge));
    return editsBetween(
      {
        nodes: nodes.filter((it) => ours(model.nodes.presence[it])).map((it) => model.plainNode(it, version)),
        edges: edges
          .filter((edge) => ours(model.edges.presence[edge]))
          .map((edge) => ({ ...model.plainEdge(edge), position: model.positionIn(edge, version) })),
      },
      {
        nodes: nodes.filter((node) => draft.keeps(node)).map((node) => this.node(node)),
        edges: edges
          .filter((edge) => draft.hasEdge(edge))
          .map((edge) => ({ ...model.plainEdge(edge), position: this.position(edge) })),
      },
    );
  }

  private node(node: NodeId): ModelNode {
    return this.model.plainNode(node, this.merge.ours.version, this.resolution.draft);
  }

  private position(edge: EdgeId): number {
    return this.positions.get(edge) ?? this.model.positionIn(edge, this.merge.ours.version);
  }
}
