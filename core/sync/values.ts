import { otherSide, type Side } from '../grammar/grammar';
import { sameValue } from '../versions/values';
import type { Former } from './elements';
import { allHold, BASE, eraOf, NOW, valueOf, type Era } from './formulas';
import { has, isBound, lacking, withChoices, type Setting } from './free-attributes';
import type { Field, View } from './rules';
import type { Work } from './work';

/** Carries changed attributes across a former application, which keeps its rule and its elements. */
export class ValueRepair {
  /** @param isStale Whether the grammar has changed, so that values may be wrong without an edit. */
  constructor(
    private readonly work: Work,
    private readonly isStale: boolean,
  ) {}

  /** Whether a mapped attribute has changed because of a side: edited there, or repaired on the other. */
  pulls({ rule, nodes }: Former, side: Side): boolean {
    if (this.isStale && side === this.work.primary) return true;
    return rule!.mapped.some(({ slot, attribute }) =>
      nodes[slot].side === side ? nodes[slot].edited(attribute) : nodes[slot].repaired(attribute),
    );
  }

  /** Repairs what only one side has changed. Returns false if that takes more than new values. */
  carry(former: Former, side: Side): boolean {
    const { views, mapped, shape } = former.rule!;
    const [view, back] = [views[side], views[otherSide(side)]];
    if (view && this.applies(view, former)) {
      this.refresh(view, former, true);
      if (back && this.applies(back, former)) this.refresh(back, former, false);
      return true;
    }
    if (!back) return false;
    if (!view && this.agrees(back, former)) return true;
    // Only the context has changed, and the application's own elements on that side depend on it.
    const isOwnEdit = ({ slot, attribute }: Field): boolean =>
      shape.nodes[slot].created && former.nodes[slot].edited(attribute);
    const isContextual = view && !mapped.some(isOwnEdit) && !this.isStale && this.applies(back, former);
    if (!isContextual || this.changes(back, former, NOW).length === 0) return false;
    this.refresh(back, former, false);
    return true;
  }

  /** Whether both sides have changed to values that agree. */
  meet(former: Former): boolean {
    const { source, target } = former.rule!.views;
    if (!this.agrees((source ?? target)!, former)) return false;
    if (source && target && this.applies(target, former)) this.refresh(target, former, false);
    return true;
  }

  /**
   * Carries over what a side has changed as if the other side had not changed, which can then lead alone.
   * @param yielding Whether to leave out the values that clash, instead of doing nothing and returning false.
   */
  absorb(former: Former, side: Side, yielding = false): boolean {
    const { nodes } = former;
    const [view, era] = [former.rule?.views[side], eraOf(side)];
    if (!view || (this.isStale && side === this.work.primary) || !allHold(view.tests, nodes, era))
      return false;
    const changes = this.changes(view, former, era, false);
    const free = changes.filter(([{ slot, attribute }]) => !nodes[slot].edited(attribute));
    if (!yielding && free.length < changes.length) return false;
    for (const [setter, value] of free) this.work.assign(setter, nodes, value);
    return true;
  }

  private applies({ tests }: View, { nodes }: Former): boolean {
    return allHold(tests, nodes);
  }

  private agrees(view: View, former: Former): boolean {
    return this.applies(view, former) && lacking(view, former.nodes).length === 0;
  }

  /** @param overriding Whether to replace edits too, which must have been absorbed. */
  private refresh(view: View, former: Former, overriding: boolean): void {
    const isStale = this.isStale && view.input === this.work.primary;
    for (const [setter, value] of this.changes(view, former, NOW, isStale)) {
      const isEdited = former.nodes[setter.slot].edited(setter.attribute);
      if (overriding || !isEdited) this.work.assign(setter, former.nodes, value);
    }
  }

  /** The values that come out differently than at the last synchronization, and are not there yet. */
  private changes(view: View, { nodes }: Former, era: Era, all = false): Setting[] {
    const due = view.setters.flatMap((setter): Setting[] => {
      const [value, old] = [valueOf(setter, nodes, era), valueOf(setter, nodes, BASE)];
      // A default is followed only as long as nobody has chosen another value.
      const isDue = setter.isDefault
        ? has(nodes, setter, old)
        : isBound(setter) && (all || !sameValue(value, old));
      return isDue ? [[setter, value]] : [];
    });
    return withChoices(view, nodes, era, due).filter(([setter, value]) => !has(nodes, setter, value));
  }
}
