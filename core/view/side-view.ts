import type { Transformation } from '../engine/transformation';
import { otherSide } from '../grammar/grammar';
import { notationFor } from '../notation';
import { containersOf, type Notation } from '../notation/notation';
import { VersionReading, type ReadingOptions } from '../notation/version-reading';
import type { MultiVersionModel } from '../model/multi-version';
import type { NodeId } from '../model/nodes';
import type { Ranking } from '../model/proj';
import type { Version } from '../versions/graph';
import type { Mention, Side } from './data';

/** The side that the transformation derives. */
export function outputSide({ direction }: Transformation): Side {
  return direction === 'forward' ? 'target' : 'source';
}

/** Whether one side is Java and the other its class diagram, so that both have the same boxes. */
export function hasAlikeSides({ source, target }: Transformation): boolean {
  const names = [source, target].map(({ metamodel }) => metamodel.name);
  return names.includes('Java') && names.includes('ClassDiagram');
}

/** The side that people come to see: the class diagram of Java, and otherwise the model that is in the files. */
export function mainSide(transformation: Transformation): Side {
  const output = outputSide(transformation);
  return transformation.input.metamodel.name === 'Java' ? output : otherSide(output);
}

/** Orders the lists of a side: the input's by their positions, and the output's like what they come from. */
function rankOf(transformation: Transformation, side: Side): ReadingOptions['rank'] {
  if (side !== outputSide(transformation)) return undefined;
  const rankings = new Map<Version, Ranking>();
  return (edge, version) => {
    if (!rankings.has(version)) rankings.set(version, transformation.rank(version));
    return rankings.get(version)!.edge?.(edge) ?? 0;
  };
}

/** One side of a transformation in one version, seen through its notation. It is good until the next edit. */
export class SideView {
  readonly model: MultiVersionModel;
  readonly reading: VersionReading;
  readonly notation: Notation<NodeId>;

  /** @param also Where to read the elements that `version` does not hold. */
  constructor(
    readonly transformation: Transformation,
    readonly side: Side,
    readonly version: Version,
    also?: Version | 'all',
  ) {
    this.model = transformation[side];
    this.reading = new VersionReading(this.model, version, { also, rank: rankOf(transformation, side) });
    this.notation = notationFor(this.model.metamodel, this.reading);
  }

  id(node: NodeId): string {
    return this.model.nodes.id(node);
  }

  /** The box or group that a node is, or is a part of. */
  owner(node: NodeId): NodeId | undefined {
    if (this.notation.role(node) !== 'part') return node;
    return containersOf(this.reading, node).findLast((it) => this.notation.role(it) !== 'part');
  }

  counterparts(node: NodeId): NodeId[] {
    const version = this.reading.versionOf(node);
    return version === undefined ? [] : this.transformation.counterparts(this.side, node, version);
  }

  rule(node: NodeId): string | undefined {
    const version = this.reading.versionOf(node);
    return version === undefined
      ? undefined
      : this.transformation.applicationOf(this.side, node, version)?.rule;
  }

  isUntranslated(node: NodeId): boolean {
    const { transformation } = this;
    return this.side !== outputSide(transformation) && transformation.isUntranslated(node, this.version);
  }

  /** Why no rule has translated a node of the version, if none has. */
  untranslated(node: NodeId): string | undefined {
    if (!this.isUntranslated(node)) return undefined;
    return this.transformation.explain({ kind: 'node', element: node }, this.version).reason;
  }

  mention(node: NodeId): Mention {
    const { notation, reading, side } = this;
    return {
      side,
      id: this.id(node),
      name: notation.name(node),
      type: reading.type(node),
      icon: notation.icon(node),
      path: containersOf(reading, node)
        .map((container) => notation.name(container))
        .join('.'),
    };
  }
}
