import type { Reference } from '../../model/metamodel';
import type { Expectation } from '../format';
import { isSameValue, mismatch } from '../model-files/compare';
import type { ModelDocument } from '../model-files/document';
import { isNil, orderOf, withNulls, XMI_ID } from '../model-files/format-attributes';
import { XmiLayout, type XmiElement } from './layout';
import { isReference, type XmiAttribute } from './schema';

/** Ids that XMI does not declare follow from names and positions, so elements are paired by their rank in the file. */
export function expectStructure(wanted: XmiLayout): Expectation {
  return (found, document) =>
    new StructureComparison(wanted, new XmiLayout(found, wanted.schema), document).difference();
}

class StructureComparison {
  constructor(
    private readonly wanted: XmiLayout,
    private readonly found: XmiLayout,
    private readonly document: ModelDocument,
  ) {}

  difference(): string | undefined {
    const { wanted, found } = this;
    for (const element of wanted.elements) {
      const { node, rank, parent, containment, type } = element;
      const other = found.elements.at(rank);
      if (!other || other.parent?.rank !== parent?.rank || other.containment !== containment)
        return `'${node.id}' is missing from its place`;
      if (other.type !== type) return mismatch('type', node.id, type.name, other.type.name);
    }
    const extra = found.elements.at(wanted.elements.length);
    if (extra) return `'${extra.node.id}' is there and should not be`;
    for (const element of wanted.elements) {
      const difference = this.inElement(element, found.elements[element.rank]);
      if (difference !== undefined) return difference;
    }
    const { schemaLocation } = wanted;
    if (schemaLocation && schemaLocation !== found.schemaLocation)
      return mismatch('schema location', wanted.roots[0].node.id, schemaLocation, found.schemaLocation);
    return undefined;
  }

  private inElement(element: XmiElement, other: XmiElement): string | undefined {
    const { id, attrs } = element.node;
    const [xmiId, otherId] = [this.wanted.xmiId(element), other.node.attrs[XMI_ID]];
    // A file that has an id twice keeps both, and a new file has only the first.
    if (otherId !== xmiId && otherId !== attrs[XMI_ID] && element.type.attributes.has(XMI_ID))
      return mismatch(XMI_ID, id, xmiId, otherId);
    for (const feature of this.wanted.schema.features(element.type)) {
      const { name } = feature;
      const difference = isReference(feature)
        ? this.inReference(element, other, feature)
        : inAttribute(element, other, feature);
      if (difference !== undefined) return difference;
      const isEmpty = !Object.hasOwn(attrs, name) && !element.lists?.has(name);
      if (
        isEmpty &&
        isNil(attrs, name) !== isNil(other.node.attrs, name) &&
        (isReference(feature) || feature.upper <= 1)
      )
        return isNil(attrs, name)
          ? mismatch(`'${name}'`, id, null, undefined)
          : mismatch(`'${name}'`, id, undefined, null);
    }
    return undefined;
  }

  private inReference(element: XmiElement, other: XmiElement, reference: Reference): string | undefined {
    let [targets, others] = [this.wanted.mentions(element, reference), this.found.mentions(other, reference)];
    if (targets.length === 0 && others.length === 0) return undefined;
    // Either the file or the model does not record the order of these lists.
    const isUnordered =
      this.wanted.schema.isImplied(reference) ||
      (reference.mirrored && orderOf(element.node.attrs, reference.name).length === 0);
    if (isUnordered) [targets, others] = [targets, others].map((list) => [...new Set(list)].sort(byPlace));
    if (targets.length === others.length && targets.every((target, i) => this.isSame(target, others[i])))
      return undefined;
    const [should, is] = [targets, others].map((list) => list.map(({ href, node }) => href ?? node.id));
    return mismatch(`'${reference.name}'`, element.node.id, should, is);
  }

  private isSame({ href, rank }: XmiElement, other: XmiElement): boolean {
    if (href === undefined) return rank === other.rank;
    if (other.href !== undefined) return href === other.href || href === `${other.href}#`;
    // An unresolved address is written as it was, and may lead to an element now.
    return this.document.find(href.slice(href.indexOf('#') + 1) || '/')?.id === other.node.id;
  }
}

function inAttribute(
  { node }: XmiElement,
  { node: other }: XmiElement,
  attribute: XmiAttribute,
): string | undefined {
  const { name } = attribute;
  const valueIn = ({ attrs }: typeof node): Parameters<typeof isSameValue>[0] => {
    const isSet = Object.hasOwn(attrs, name);
    if (attribute.upper <= 1) return isSet ? attrs[name] : undefined;
    const items = withNulls(attrs, name);
    return items.length > 0 || (isSet && attribute.unsettable) ? items : undefined;
  };
  const [wanted, found] = [valueIn(node), valueIn(other)];
  return isSameValue(wanted, found) ? undefined : mismatch(`'${name}'`, node.id, wanted, found);
}

function byPlace(a: XmiElement, b: XmiElement): number {
  const [first = '', second = ''] = [a.href, b.href];
  return a.rank - b.rank || (first < second ? -1 : 1);
}
