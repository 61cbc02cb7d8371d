import { NO_EDGE, type EdgeId } from '../../model/edges';
import type { Attribute, NodeType, Reference } from '../../model/metamodel';
import type { MultiVersionModel } from '../../model/multi-version';
import type { NodeId } from '../../model/nodes';
import { NO_VERSIONS, type VersionSet } from '../../versions/sets';
import { UNSET, type ValueId } from '../../versions/values';
import { containmentCycles } from './cycles';
import { containmentsInto, edgesAt, isProxy } from '../../model/navigation';
import type { Naming } from '../../notation/naming';
import type { Violation } from './violation';
import { counted, listed } from '../wording';

/** What the metamodel asks of the nodes of one type. */
interface Multiplicities {
  readonly attributes: readonly Attribute[];
  readonly references: readonly Reference[];
  readonly containments: readonly Reference[];
}

/** Where some versions break the multiplicities of the metamodel, or containment makes no forest. */
export function structuralViolations(model: MultiVersionModel, within: VersionSet): Violation[] {
  const { nodes, space } = model;
  const demands = model.metamodel.types.map((type) => demandsOf(model, type));
  const check = new StructureCheck(model);
  for (let node = 1 as NodeId; node < nodes.end; node++) {
    const versions = space.sets.intersect(nodes.presence[node], within);
    if (versions === NO_VERSIONS || isProxy(model, node)) continue;
    const { attributes, references, containments } = demands[nodes.type[node]];
    for (const attribute of attributes) check.attribute(node, attribute, versions);
    for (const reference of references) check.reference(node, reference, versions);
    check.containers(node, containments, versions);
  }
  return [...check.violations, ...containmentCycles(model, within)];
}

function demandsOf({ metamodel }: MultiVersionModel, type: NodeType): Multiplicities {
  const isContainer = ({ mirrored, opposite }: Reference): boolean => mirrored && opposite!.containment;
  return {
    attributes: [...type.attributes.values()].filter(({ lower, upper, default: fallback }) =>
      upper > 1 ? lower > 0 || upper < Infinity : lower > 0 && fallback === undefined,
    ),
    references: [...type.references.values()].filter(
      (reference) => reference.lower > 0 || (reference.upper < Infinity && !isContainer(reference)),
    ),
    containments: containmentsInto(metamodel, type),
  };
}

class StructureCheck {
  readonly violations: Violation[] = [];

  constructor(private readonly model: MultiVersionModel) {}

  attribute(node: NodeId, attribute: Attribute, within: VersionSet): void {
    const { sets, timelines, values } = this.model.space;
    const cell = this.model.cell(node, attribute);
    if (cell > UNSET && attribute.upper === 1) return;
    const size = (id: ValueId): number => [values.get(id) ?? []].flat().length;
    const parts = timelines.parts(cell, within);
    for (const limit of ['lower', 'upper'] as const) {
      const breaks = (count: number): boolean =>
        limit === 'lower' ? count < attribute.lower : count > attribute.upper;
      const versions = sets.unionOf(parts.flatMap((part) => (breaks(size(part.value)) ? part.versions : [])));
      if (versions === NO_VERSIONS) continue;
      const describe: Violation['describe'] = (naming) => {
        const count = size(timelines.at(cell, naming.reading.version));
        return { message: miscount(naming, node, attribute, count), nodes: [node] };
      };
      this.violations.push({ kind: 'multiplicity', versions, describe });
    }
  }

  reference(node: NodeId, reference: Reference, within: VersionSet): void {
    const { model } = this;
    const { sets } = model.space;
    const { lower, upper } = reference;
    const edges = edgesAt(model, node, reference);
    const crowded = edges.length > upper && !(reference.mirrored && reference.opposite!.containment);
    if (lower === 0 && !crowded) return;
    const atLeast = this.atLeast(edges, within, crowded ? upper + 1 : lower);
    const report = (limit: 'lower' | 'upper', versions: VersionSet): void => {
      if (versions === NO_VERSIONS) return;
      const describe: Violation['describe'] = (naming) => {
        const targets = naming.reading.targets(node, reference.name);
        return { message: miscount(naming, node, reference, targets.length), nodes: [node] };
      };
      this.violations.push({ kind: 'multiplicity', bound: { reference, limit }, versions, describe });
    };
    report('lower', sets.subtract(within, atLeast[lower] ?? NO_VERSIONS));
    if (crowded) report('upper', atLeast[upper + 1] ?? NO_VERSIONS);
  }

  containers(node: NodeId, containments: readonly Reference[], within: VersionSet): void {
    const { model } = this;
    const { incoming, nextIn, source } = model.edges;
    let count = 0;
    for (const { index } of containments) {
      const first = incoming.get(node, index);
      if (first !== NO_EDGE) count += nextIn[first] === NO_EDGE ? 1 : 2;
    }
    if (count < 2) return;
    const edges = containments.flatMap(({ index }) => model.edges.into(node, index));
    const versions = this.atLeast(edges, within, 2)[2];
    if (versions === NO_VERSIONS) return;
    const describe: Violation['describe'] = (naming) => {
      const held = edges.filter((edge) => model.hasEdge(edge, naming.reading.version));
      const places = held.map((edge) => `${naming.fullName(source[edge])} (${model.referenceOf(edge).name})`);
      return {
        message: `${model.typeOf(node).name} ${naming.name(node)} is contained in ${listed(places.sort())}`,
        nodes: [node, ...new Set(held.map((edge) => source[edge]))],
      };
    };
    this.violations.push({ kind: 'containers', versions, describe });
  }

  /** At index k, up to `most`, the versions that have at least k of the edges. Halving keeps the sets short. */
  private atLeast(edges: readonly EdgeId[], within: VersionSet, most: number): VersionSet[] {
    const { sets } = this.model.space;
    if (edges.length === 0) return [within];
    if (edges.length === 1) return [within, sets.intersect(within, this.model.edges.presence[edges[0]])];
    const middle = edges.length >> 1;
    const [left, right] = [edges.slice(0, middle), edges.slice(middle)].map((half) =>
      this.atLeast(half, within, most),
    );
    const sums = new Array<VersionSet>(Math.min(edges.length, most) + 1).fill(NO_VERSIONS);
    left.forEach((a, i) => {
      for (let j = 0; j < right.length && i + j <= most; j++) {
        sums[i + j] = sets.union(sums[i + j], sets.intersect(a, right[j]));
      }
    });
    return sums;
  }
}

function miscount(naming: Naming, node: NodeId, feature: Attribute | Reference, count: number): string {
  const { name, lower, upper } = feature;
  const subject = `${naming.reading.type(node)} ${naming.fullName(node)}`;
  if (count === 0 && lower === 1) return `${subject} lacks its required '${name}'`;
  const limit = count < lower ? `needs at least ${lower}` : `can have at most ${upper}`;
  return `${subject} has ${counted(count, 'value')} for '${name}', and ${limit}`;
}
