import { InputError } from '../../../errors';
import type { FeatureSource, ModelDocument } from '../../model-files/document';
import { isXmiUri } from '../controls';
import type { XmiLayout } from '../layout';
import type { MarkupWriter } from '../markup';
import type { NamespaceBindings } from '../prefixes';
import { XSI_URI } from '../schema';
import { needsXml11 } from '../xml';
import { attributeRanges } from '../source';
import { withBindings, withTag } from './tag';

/** Gives the outermost element what it says for the whole file: the XMI version, the schema location, the namespaces. */
export function withFileAttributes(
  element: string,
  scope: NamespaceBindings,
  document: ModelDocument,
  [before, after]: readonly XmiLayout[],
  writer: MarkupWriter,
): string {
  const { text } = document.lines;
  const control = (
    attributes: readonly FeatureSource[],
    local: string,
    bound: NamespaceBindings,
  ): FeatureSource | undefined =>
    attributes.find(({ name }) => {
      const [prefix, rest] = name.split(':');
      const uri = bound.get(prefix);
      return (
        rest === local && (uri === undefined ? /^(xmi|xsi)$/.test(prefix) : uri === XSI_URI || isXmiUri(uri))
      );
    });
  const version = control(attributeRanges(text, document.outermost!.tag), 'version', document.namespaces);
  // The location belongs to the file, so it outlasts the root that holds it in the model.
  const holder = before.roots.at(0);
  const isHeld = holder && after.element(holder.node.id)?.rank === 0;
  const location = after.schemaLocation ?? (isHeld ? undefined : before.schemaLocation);
  const isNew =
    document.roots[0]?.start === document.outermost!.tag.start && !(isHeld && after.roots.length === 1);
  const changed = withTag(element, (tag) => {
    if (isNew && (version ?? after.roots.length !== 1) && !control(tag.attributes, 'version', scope)) {
      const number = version ? text.slice(version.value.start, version.value.end) : '2.0';
      tag.set(writer.xmi('version', scope), undefined, number, () => false);
    }
    const written = control(tag.attributes, 'schemaLocation', scope);
    const isUnchanged = location === before.schemaLocation;
    if (isUnchanged && (location === undefined || !isNew)) return;
    const name = written?.name ?? writer.xsi('schemaLocation', scope);
    tag.set(name, written, location, (other) => other.name.includes(':'));
  });
  return withTag(withBindings(changed, document.namespaces, new Map()), (tag) => {
    for (const [prefix, uri] of writer.prefixes.added) tag.declare(prefix, uri);
  });
}

/** Declares XML 1.1 if a change has brought in a control character, to which XML 1.0 cannot refer. */
export function withXmlVersion(text: string, { lines }: ModelDocument): string {
  const declared = /^(\s*<\?xml\s+version\s*=\s*["'])(1\.\d+)/.exec(text);
  if (
    declared?.[2] === '1.1' ||
    !needsXml11(text) ||
    !needsXml11(text.replace(/<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>/g, ''))
  )
    return text;
  if (/[\x7f-\x9f\u2028]/.test(text)) {
    throw new InputError('A new value has a control character, which XML 1.0 cannot hold.', {
      place: { file: lines.file },
    });
  }
  return declared ? `${declared[1]}1.1${text.slice(declared[0].length)}` : `<?xml version="1.1"?>${text}`;
}
