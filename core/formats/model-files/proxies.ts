import type { Value } from '../../versions/values';
import { isEcoreUri } from '../ecore/metamodel';
import { ecoreDataType } from '../ecore/data-types';
import { detached } from '../text/lines';
import { ECORE_URI, type Schema } from '../xmi/schema';
import type { DocumentLink, TypedNode } from './document';
import { FOREIGN_TYPE, HREF } from './format-attributes';
import { decodeUri } from './uris';

/**
 * The proxy for the target of a link, if the metamodel can hold one. Its id is made of its type and address, so links
 * in several files can share it.
 */
export function proxyFor(link: DocumentLink, schema: Schema): TypedNode | undefined {
  const { uri, fragment, reference, foreignType } = link;
  if (uri === undefined || !reference.target.attributes.has(HREF)) return undefined;
  const href = detached(fragment === '' && uri !== '' ? uri : `${uri}#${fragment}`);
  const attrs: Record<string, Value> = { [HREF]: href };
  if (foreignType) attrs[FOREIGN_TYPE] = foreignType;

  const classifier = isEcoreUri(uri) ? /^\/\/(\w+)$/.exec(fragment)?.[1] : undefined;
  const own = classifier && schema.type(ecoreDataType(classifier) ? 'EDataType' : 'EClass', ECORE_URI);
  const type = link.type ?? (own && own.isA(reference.target) ? own : reference.target);
  const name = /^\/.*\/([^/@%][^/]*)$/.exec(fragment)?.[1];
  if (name !== undefined && schema.namespaceOf(type).uri === ECORE_URI && type.attributes.has('name')) {
    attrs.name = detached(decodeUri(name));
  }
  const short = type === own && uri === ECORE_URI && !foreignType;
  return {
    id: short ? `ecore:${classifier}` : `${foreignType?.join(' ') ?? type.name} ${href}`,
    type,
    attrs,
  };
}
