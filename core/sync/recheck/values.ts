import { otherSide, type Side } from '../../grammar/grammar';
import { sameValue } from '../../versions/values';
import { allHold, BASE, changesOnly, NOW, valueOf, type Snapshot } from '../rules/formulas';
import { hasValue, isDetermined, missingValues, type NewValue } from '../rules/free-attributes';
import type { Field, Operation } from '../rules/rules';
import type { SyncRun } from '../run';
import type { Node, PreviousApplication } from '../triple/elements';

/** Propagates changed attributes across a previous application, which keeps its rule and its elements. */
export class ValueRepair {
  /** @param staleSide Set if the grammar has changed, so that values may be wrong without an edit. */
  constructor(
    private readonly run: SyncRun,
    private readonly staleSide: Side | undefined,
  ) {}

  /** Whether a mapped attribute has changed because of a side: edited there, or repaired on the other. */
  hasChanged({ rule, nodes }: PreviousApplication, side: Side): boolean {
    if (side === this.staleSide) return true;
    return rule!.mapped.some(({ slot, attribute }) =>
      nodes[slot].side === side ? nodes[slot].edited(attribute) : nodes[slot].repaired(attribute),
    );
  }

  /** Propagates what only one side has changed. Returns false if that takes more than new values. */
  propagate(previous: PreviousApplication, side: Side): boolean {
    const { operations, mapped, shape } = previous.rule!;
    const [operation, back] = [operations[side], operations[otherSide(side)]];
    if (operation && this.applies(operation, previous)) {
      this.refresh(operation, previous, true);
      if (back && this.applies(back, previous)) this.refresh(back, previous, false);
      return true;
    }
    if (!back) return false;
    if (!operation && this.agrees(back, previous)) return true;
    // Only the context has changed, and the application's own elements on that side depend on it.
    const isOwnEdit = ({ slot, attribute }: Field): boolean =>
      shape.nodes[slot].created && previous.nodes[slot].edited(attribute);
    const isContextual =
      operation && !mapped.some(isOwnEdit) && !this.staleSide && this.applies(back, previous);
    if (!isContextual || this.changes(back, previous.nodes, NOW).length === 0) return false;
    this.refresh(back, previous, false);
    return true;
  }

  /** Whether both sides have changed to values that agree. */
  converged(previous: PreviousApplication): boolean {
    const { source, target } = previous.rule!.operations;
    if (!this.agrees((source ?? target)!, previous)) return false;
    if (source && target && this.applies(target, previous)) this.refresh(target, previous, false);
    return true;
  }

  /**
   * Propagates a side's changes as if the other side had none, so that only the other's are left to propagate.
   * @param skipConflicts Whether to leave out the values that both have edited, instead of returning false.
   */
  propagateAlone(previous: PreviousApplication, side: Side, skipConflicts = false): boolean {
    const { nodes } = previous;
    const [operation, snapshot] = [previous.rule?.operations[side], changesOnly(side)];
    if (!operation || side === this.staleSide || !allHold(operation.tests, nodes, snapshot)) return false;
    const changes = this.changes(operation, nodes, snapshot);
    const free = changes.filter(([{ slot, attribute }]) => !nodes[slot].edited(attribute));
    if (!skipConflicts && free.length < changes.length) return false;
    this.run.assign(nodes, free);
    return true;
  }

  private applies({ tests }: Operation, { nodes }: PreviousApplication): boolean {
    return allHold(tests, nodes);
  }

  private agrees(operation: Operation, previous: PreviousApplication): boolean {
    return this.applies(operation, previous) && missingValues(operation, previous.nodes).length === 0;
  }

  /** @param overriding Whether to replace edits too, which must have been propagated before. */
  private refresh(operation: Operation, previous: PreviousApplication, overriding: boolean): void {
    const { nodes } = previous;
    for (const change of this.changes(operation, nodes, NOW, operation.input === this.staleSide)) {
      const [{ slot, attribute }] = change;
      if (overriding || !nodes[slot].edited(attribute)) this.run.assign(nodes, [change]);
    }
  }

  /** The values that come out differently than at the last synchronization, and are not there yet. */
  private changes(operation: Operation, nodes: readonly Node[], snapshot: Snapshot, all = false): NewValue[] {
    const due = operation.setters.flatMap((setter): NewValue[] => {
      const [value, old] = [valueOf(setter, nodes, snapshot), valueOf(setter, nodes, BASE)];
      // A default is updated only as long as nobody has chosen another value.
      const isDue = setter.isDefault
        ? hasValue(nodes, setter, old)
        : isDetermined(setter) && (all || !sameValue(value, old));
      return isDue ? [[setter, value]] : [];
    });
    return missingValues(operation, nodes, snapshot, due);
  }
}
