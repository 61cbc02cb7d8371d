import { NO_VERSIONS, type VersionSet } from '../../versions/sets';
import type { SymbolPresence } from './presence';
import { qualifiedName, type TypeSymbol } from './symbols';

/** What the id of a field's type access adds to the field's. */
export const ACCESS_KEY = ':type';
export const PACKAGE_PREFIX = 'package:';

interface IdPart {
  readonly id: string;
  readonly versions: VersionSet;
}

/**
 * The ids of top-level types. An id is the qualified name. Where a version declares a name several times,
 * all but the preferred declaration add where they are: `shop.Order[tags/1.0/src]`.
 */
export class TypeIds {
  private readonly parts = new Map<TypeSymbol, readonly IdPart[]>();

  constructor(private readonly presence: SymbolPresence) {}

  /** Splits the versions that have a top-level type by its id. */
  of(symbol: TypeSymbol): readonly IdPart[] {
    if (!this.parts.has(symbol)) this.settle(symbol);
    return this.parts.get(symbol)!;
  }

  private settle(symbol: TypeSymbol): void {
    const { presence } = this;
    const { sets, table } = presence;
    const name = qualifiedName(symbol);
    let taken = this.collisions(symbol.package);
    for (const other of table.packages.get(symbol.package)!.get(symbol.name)!) {
      const versions = presence.ofSymbol(other);
      const [preferred, displaced] = [sets.subtract(versions, taken), sets.intersect(versions, taken)];
      const parts: IdPart[] = [];
      if (preferred !== NO_VERSIONS) parts.push({ id: name, versions: preferred });
      if (displaced !== NO_VERSIONS) parts.push({ id: name + locationSuffix(other), versions: displaced });
      this.parts.set(other, parts);
      taken = sets.union(taken, versions);
    }
  }

  /** The versions in which a type has the name of this package or of one above it, so that their ids could collide. */
  private collisions(packageName: string): VersionSet {
    const { presence } = this;
    const segments = packageName.split('.');
    let versions = NO_VERSIONS;
    segments.forEach((name, i) => {
      if (!presence.table.hasType(name)) return;
      for (const symbol of presence.table.packages.get(segments.slice(0, i).join('.'))?.get(name) ?? []) {
        versions = presence.sets.union(versions, presence.ofSymbol(symbol));
      }
    });
    return versions;
  }
}

/** The source root if the type is in the file that is named after it, and otherwise the file. */
function locationSuffix(symbol: TypeSymbol): string {
  const { root, path, key, name } = symbol;
  const expected = [...root.segments, ...qualifiedName(symbol).split('.')].join('/') + '.java';
  const repeat = key.slice(name.length + 1);
  return `[${path === expected ? root.path || '.' : path}]${repeat}`;
}
