import { XSI_URI } from './schema';
import { isDeclaration, type NamespaceScope, type Tag } from './xml';

/** What the attributes from the namespaces of XMI and XML Schema say about an element. */
export interface Controls {
  id?: string;
  type?: string;
  href?: string;
  nil?: boolean;
  schemaLocation?: string;
}

/** Each version of XMI has a namespace of its own. */
const XMI_URIS = /^https?:\/\/(www|schema)\.omg\.org\/(spec\/)?XMI\b/;

export function isXmiUri(uri: string): boolean {
  return XMI_URIS.test(uri);
}

/** Whether the name of an element or attribute belongs to XML or XMI, and not to the metamodel. */
export function isControl(name: string, scope: NamespaceScope): boolean {
  if (!name.includes(':'))
    return name === 'xmlns' || (name === 'XMI' && XMI_URIS.test(scope.uris.get('') ?? ''));
  if (isDeclaration(name)) return true;
  const { prefix, uri } = scope.resolve(name);
  return uri === undefined ? /^(xml|xmi|xsi)$/.test(prefix) : uri === XSI_URI || XMI_URIS.test(uri);
}

export function controlsOf({ attributes, scope }: Tag): Controls {
  const controls: Controls = {};
  for (const name in attributes) {
    const colon = name.indexOf(':');
    if (colon < 0 || isDeclaration(name) || !isControl(name, scope)) continue;
    const [local, value] = [name.slice(colon + 1), attributes[name]];
    if (local === 'type') controls.type = value.trim();
    else if (local === 'id' || local === 'schemaLocation') controls[local] = value;
    else if (local === 'idref') controls.href = `#${value}`;
    else if (local === 'nil') controls.nil = value === 'true' || value === '1';
  }
  return controls;
}
