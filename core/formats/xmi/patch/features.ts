import type { Reference } from '../../../model/metamodel';
import { sameValue } from '../../../versions/values';
import {
  UNLISTED,
  type DocumentNode,
  type FeatureSource,
  type ModelDocument,
} from '../../model-files/document';
import { isNil, orderOf, withNulls } from '../../model-files/format-attributes';
import { normalizePath, pathsFor } from '../../model-files/uris';
import { FragmentIndex } from '../fragments';
import type { XmiElement, XmiLayout } from '../layout';
import { isReference } from '../schema';
import { wordsOf } from '../xml';
import { isSameValue } from '../../model-files/compare';

/**
 * Tells which features of an element have to be written again. A reference has to be if its targets change,
 * and also if they stay but one of its addresses would now lead elsewhere.
 */
export class FeatureChanges {
  private addresses?: FragmentIndex;
  /** The lists with edges that the file gives only at their other end, by the id of their node. */
  private readonly unlisted = new Map<string, Set<Reference>>();

  constructor(
    private readonly document: ModelDocument,
    private readonly before: XmiLayout,
    private readonly after: XmiLayout,
  ) {
    for (const { source, reference, position } of document.edges) {
      if (position >= UNLISTED)
        this.unlisted.set(source.id, (this.unlisted.get(source.id) ?? new Set<Reference>()).add(reference));
    }
  }

  /** The names of the changed features. What an element contains does not count. */
  of(element: XmiElement, written: DocumentNode): Set<string> {
    const old = this.before.element(written.id)!;
    const { schema } = this.after;
    const changed = new Set<string>();
    const [before, after] = [old.node.attrs, element.node.attrs];
    for (const type of old.type === element.type ? [old.type] : [old.type, element.type]) {
      for (const feature of schema.features(type)) {
        const { name } = feature;
        const same = isReference(feature)
          ? this.sameTargets(old, element, feature)
          : sameValue(before[name], after[name]) &&
            (feature.upper <= 1 || isSameValue(withNulls(before, name), withNulls(after, name)));
        if (!same || isNil(before, name) !== isNil(after, name)) changed.add(name);
      }
    }
    // The order of such a list is that of its targets in the file.
    for (const reference of this.unlisted.get(written.id) ?? []) {
      const targets = this.after.targets(element, reference);
      if (targets.length > 1 && targets.some((target) => this.hasMoved(target))) changed.add(reference.name);
    }
    for (const source of written.source!.features) {
      const name = localName(source);
      if (!old.type.references.has(name) || changed.has(name)) continue;
      if (this.targetsIn(source).some(({ holds }) => !holds)) changed.add(name);
    }
    return changed;
  }

  /** The addresses in a written reference that still hold, by the id of their target. */
  spellings(source: FeatureSource): Map<string, string> {
    return new Map(this.targetsIn(source).flatMap(({ id, word, holds }) => (holds ? [[id, word]] : [])));
  }

  private hasMoved(element: XmiElement): boolean {
    for (let next: XmiElement | undefined = element; next; next = next.parent) {
      const old = this.before.element(next.node.id);
      if (
        old?.index !== next.index ||
        old.containment !== next.containment ||
        old.parent?.node.id !== next.parent?.node.id
      )
        return true;
    }
    return false;
  }

  private sameTargets(old: XmiElement, element: XmiElement, reference: Reference): boolean {
    const [before, after] = [old, element].map(({ node }) => orderOf(node.attrs, reference.name));
    const listed = (layout: XmiLayout, holder: XmiElement): string[] => {
      const targets = layout.mentions(holder, reference);
      const proxies = targets.filter(({ href }) => href !== undefined);
      // Contained elements count here only for the places of the proxies between them.
      const onlyProxies = reference.containment ? proxies.length === 0 : layout.schema.isImplied(reference);
      const ids = (onlyProxies ? proxies : targets).map(({ node }) => node.id);
      return reference.mirrored && sameValue(before, after) ? ids.sort() : ids;
    };
    return sameValue(listed(this.before, old), listed(this.after, element));
  }

  /** The elements of this file that a written reference leads to. */
  private targetsIn({ form, text }: FeatureSource): { id: string; word: string; holds: boolean }[] {
    if (text === undefined) return [];
    return (form === 'attribute' ? wordsOf(text) : [text]).flatMap((word) => {
      const hash = word.indexOf('#');
      if (hash > 0 && !pathsFor(word.slice(0, hash), this.path).includes(this.path)) return [];
      const fragment = word.slice(hash + 1);
      const id = this.document.find(fragment)?.id;
      if (id === undefined) return [];
      return [{ id, word, holds: (this.addresses ??= addressesIn(this.after)).find(fragment)?.id === id }];
    });
  }

  private get path(): string {
    return normalizePath(this.document.lines.file);
  }
}

export function localName({ name }: FeatureSource): string {
  return name.slice(name.indexOf(':') + 1);
}

/** Resolves addresses as a reader will, once the model is written. */
function addressesIn(layout: XmiLayout): FragmentIndex {
  const nodes: DocumentNode[] = [];
  const declared = new Map<string, DocumentNode>();
  for (const element of layout.elements) {
    const { node, type, parent, containment, rank } = element;
    const written = {
      id: node.id,
      attrs: node.attrs,
      type,
      containment,
      index: rank,
      position: element.index,
      start: 0,
      end: 0,
    };
    nodes.push(written);
    if (parent) (nodes[parent.rank].children ??= []).push(written);
    const id = layout.xmiId(element);
    if (id) declared.set(id, written);
  }
  for (const node of nodes) {
    const identifier = layout.schema.identifier(node.type);
    const id = String((identifier && node.attrs[identifier.name]) ?? '');
    if (id !== '' && !declared.has(id)) declared.set(id, node);
  }
  return new FragmentIndex(
    layout.roots.map(({ rank }) => nodes[rank]),
    declared,
    layout.schema,
  );
}
