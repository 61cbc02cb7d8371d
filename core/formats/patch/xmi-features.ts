import type { Reference } from '../../model/metamodel';
import { sameValue } from '../../versions/values';
import type { DocumentNode, FeatureSource, ModelDocument } from '../models/document';
import { NIL } from '../models/technical';
import { baseName, decodeUri } from '../models/uris';
import { FragmentIndex } from '../xmi/fragments';
import type { Element, Layout } from '../xmi/layout';
import { isReference } from '../xmi/schema';

/**
 * Tells which features of an element have to be written again. A reference has to be if its targets change,
 * and also if they stay but one of its addresses would now lead elsewhere.
 */
export class FeatureChanges {
  private addresses?: FragmentIndex;

  constructor(
    private readonly document: ModelDocument,
    private readonly before: Layout,
    private readonly after: Layout,
  ) {}

  /** The names of the changed features. What an element contains does not count. */
  of(element: Element, written: DocumentNode): Set<string> {
    const old = this.before.element(written.id)!;
    const { schema } = this.after;
    const changed = new Set<string>();
    const isNil = ({ node }: Element, name: string): boolean =>
      (node.attrs[NIL] as readonly string[] | undefined)?.includes(name) ?? false;
    for (const type of old.type === element.type ? [old.type] : [old.type, element.type]) {
      for (const feature of schema.features(type)) {
        const { name } = feature;
        const same = isReference(feature)
          ? this.sameTargets(old, element, feature)
          : sameValue(old.node.attrs[name], element.node.attrs[name]);
        if (!same || isNil(old, name) !== isNil(element, name)) changed.add(name);
      }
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

  private sameTargets(old: Element, element: Element, reference: Reference): boolean {
    const listed = (layout: Layout, holder: Element): string[] => {
      const targets = layout.mentions(holder, reference);
      const onlyProxies = reference.containment || layout.schema.isImplied(reference);
      const ids = targets.filter(({ href }) => !onlyProxies || href !== undefined).map(({ node }) => node.id);
      return reference.mirrored ? ids.sort() : ids;
    };
    return sameValue(listed(this.before, old), listed(this.after, element));
  }

  /** The elements of this file that a written reference leads to. */
  private targetsIn(source: FeatureSource): { id: string; word: string; holds: boolean }[] {
    const { text, file } = this.document.lines;
    const words =
      source.form === 'attribute'
        ? text.slice(source.value.start, source.value.end).match(/\S+/g)
        : /[\s:](?:href|idref)\s*=\s*(["'])(.*?)\1/s.exec(text.slice(source.start, source.end))?.slice(2);
    return (words ?? []).flatMap((word) => {
      const hash = word.indexOf('#');
      if (hash > 0 && baseName(decodeUri(word.slice(0, hash))) !== baseName(file)) return [];
      const fragment = word
        .slice(hash + 1)
        .replace(/&(amp|apos|quot);/g, (_, name: string) => ENTITIES[name]);
      const id = this.document.find(fragment)?.id;
      if (id === undefined) return [];
      return [{ id, word, holds: (this.addresses ??= addressesIn(this.after)).find(fragment)?.id === id }];
    });
  }
}

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', apos: "'", quot: '"' };

export function localName({ name }: FeatureSource): string {
  return name.slice(name.indexOf(':') + 1);
}

/** Resolves addresses as a reader will, once the model is written. */
function addressesIn(layout: Layout): FragmentIndex {
  const nodes: DocumentNode[] = [];
  const declared = new Map<string, DocumentNode>();
  for (const element of layout.elements) {
    const { node, type, parent, containment, rank } = element;
    const written = { id: node.id, attrs: node.attrs, type, containment, index: rank, start: 0, end: 0 };
    nodes.push(written);
    if (parent) (nodes[parent.rank].children ??= []).push(written);
    const identifier = layout.schema.identifier(type);
    for (const id of [layout.xmiId(element), identifier && node.attrs[identifier.name]]) {
      if (id !== undefined && !declared.has(String(id))) declared.set(String(id), written);
    }
  }
  return new FragmentIndex(
    layout.roots.map(({ rank }) => nodes[rank]),
    declared,
  );
}
