import { remembered } from '../../lists';
import type { EdgeId } from '../../model/edges';
import type { Reference } from '../../model/metamodel';
import type { MultiVersionModel } from '../../model/multi-version';
import type { NodeId } from '../../model/nodes';
import { containmentsInto, edgesAt } from '../../model/navigation';

/** A place at a node with room for one edge: a single-valued reference or, without one, its container. */
export interface SingleValuedSlot {
  readonly node: NodeId;
  readonly reference?: Reference;
}

/** Finds the single-valued slots of a model, and the edges that fill them. */
export class SingleValuedSlots {
  private readonly containments: (type: number) => Reference[];

  constructor(private readonly model: MultiVersionModel) {
    const { metamodel } = model;
    this.containments = remembered((type: number) => containmentsInto(metamodel, metamodel.types[type]));
  }

  /** The edges that take a slot in any version. */
  edges({ node, reference }: SingleValuedSlot): EdgeId[] {
    const { model } = this;
    if (reference) return edgesAt(model, node, reference);
    return this.containments(model.nodes.type[node]).flatMap(({ index }) => model.edges.into(node, index));
  }

  /** The slots that an edge takes, at either end. */
  takenBy(edge: EdgeId): SingleValuedSlot[] {
    const reference = this.model.referenceOf(edge);
    const [source, target] = [this.model.edges.source[edge], this.model.edges.target[edge]];
    const slots: SingleValuedSlot[] = isSingleValued(reference) ? [{ node: source, reference }] : [];
    const { containment, opposite } = reference;
    if (containment) slots.push({ node: target });
    else if (opposite?.mirrored && isSingleValued(opposite))
      slots.push({ node: target, reference: opposite });
    return slots;
  }
}

function isSingleValued({ upper, mirrored, opposite }: Reference): boolean {
  return upper === 1 && !(mirrored && opposite!.containment);
}
