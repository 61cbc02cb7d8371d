import type { NodeType } from '../../model/metamodel';
import { detached } from '../text/lines';
import { isXmiUri } from './controls';
import { XMI_URI, XSI_URI, type Namespace, type Schema } from './schema';

/** The namespaces in force at an element, by prefix. The default namespace has the prefix ''. */
export type NamespaceBindings = ReadonlyMap<string, string>;

/** How a file spells types, so that what is added to it can be spelled alike. */
export class Dialect {
  /** Whether it gives types in `xmi:type`, as UML tools do, and not in `xsi:type`. */
  usesXmiType?: boolean;
  /** All prefixes that it declares anywhere. */
  readonly prefixes = new Set<string>();
  /** For a namespace of the metamodel, the older or newer one that the file has in its place. */
  readonly aliases = new Map<string, string>();

  /** Notes in which namespace the file names a type. */
  note(schema: Schema, type: NodeType, uri: string | undefined): void {
    if (uri && !schema.namespaces.has(uri) && isOwn(uri))
      this.aliases.set(schema.namespaceOf(type).uri, detached(uri));
  }
}

/** Finds the prefix for a namespace, and makes one up only where the file has none. */
export class Prefixes {
  /** The prefixes that were made up. The outermost element has to declare them. */
  readonly added = new Map<string, string>();

  constructor(
    private readonly schema: Schema,
    private readonly dialect: Dialect,
  ) {}

  /** @param mayBeDefault Whether the name can do without a prefix. An attribute's cannot. */
  qualified(namespace: Namespace, name: string, scope: NamespaceBindings, mayBeDefault = false): string {
    const prefix =
      this.find(namespace, scope, mayBeDefault) ?? this.find(namespace, this.added) ?? this.add(namespace);
    return prefix === '' ? name : `${prefix}:${name}`;
  }

  private find(
    { uri, prefix: usual }: Namespace,
    scope: NamespaceBindings,
    mayBeDefault = false,
  ): string | undefined {
    if (scope.get(usual) === uri && usual !== '') return usual;
    const alias = this.dialect.aliases.get(uri);
    for (const [prefix, bound] of scope) {
      const fits = bound === uri || bound === alias || (uri === XMI_URI && isXmiUri(bound));
      if (fits && (prefix !== '' || mayBeDefault)) return prefix;
    }
    // The usual prefix with an unknown namespace stands for another version of the same package.
    const { namespaces } = this.schema;
    const other = scope === this.added ? undefined : scope.get(usual);
    return other !== undefined && namespaces.has(uri) && !namespaces.has(other) && isOwn(other)
      ? usual
      : undefined;
  }

  private add({ uri, prefix: usual }: Namespace): string {
    const stem = /^(?!xml)[\p{L}_][\p{L}\d_.-]*$/iu.test(usual) ? usual : '_';
    const isTaken = (prefix: string): boolean =>
      this.added.has(prefix) || this.dialect.prefixes.has(prefix) || (prefix === 'xsi' && uri !== XSI_URI);
    let prefix = stem;
    for (let count = 1; isTaken(prefix); count++) prefix = `${stem}_${count}`;
    this.added.set(prefix, this.dialect.aliases.get(uri) ?? uri);
    return prefix;
  }
}

function isOwn(uri: string): boolean {
  return uri !== XSI_URI && !isXmiUri(uri);
}
