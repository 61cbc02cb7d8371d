import { getOrCreate } from '../../lists';
import type { VersionSet } from '../../versions/sets';
import { Inheritance } from './inheritance';
import { lastSegment } from './outline';
import type { SymbolPresence } from './presence';
import { NameLookup, type NameBinding } from './name-lookup';
import type { TypeDeclaration, SourceRoot, TypeSymbol } from './symbols';

const STATIC = 'static ';
const ON_DEMAND = '.*';
const NOTHING: readonly never[] = [];

/**
 * Resolves type names by Java's rules, for a whole set of versions in one pass. Each step resolves the name in the
 * versions where it finds a type, and leaves the others to the next step.
 */
export class Resolver {
  readonly inheritance: Inheritance;
  private readonly nearest = new Map<readonly TypeSymbol[], Map<string, readonly TypeSymbol[]>>();

  constructor(readonly presence: SymbolPresence) {
    this.inheritance = new Inheritance(presence, (name, of, within) => this.supertype(name, of, within));
  }

  /** The project's types that a name in the body of a type means. Versions where it means none are left out. */
  inBody(name: string, of: TypeDeclaration, within: VersionSet): readonly NameBinding[] {
    return this.resolve(name, of, of, within);
  }

  /** The same for a name after `extends` or `implements`, where the type's own members are not in scope. */
  supertype(name: string, of: TypeDeclaration, within: VersionSet): readonly NameBinding[] {
    return this.resolve(name, of, of.outer, within);
  }

  private resolve(
    name: string,
    user: TypeDeclaration,
    scope: TypeDeclaration | undefined,
    within: VersionSet,
  ): readonly NameBinding[] {
    if (!this.presence.table.hasType(lastSegment(name))) return NOTHING;
    const segments = name.split('.');
    const lookup = new NameLookup(this.presence, within);
    this.searchTypes(segments[0], scope, lookup);
    if (!lookup.done) this.searchFile(segments[0], user, lookup);
    if (segments.length === 1) return lookup.found;
    // Where no type has the first name, it is a package's.
    return [
      ...this.descend(lookup.found, segments.slice(1)),
      ...this.fromPackage(segments, user, lookup.rest),
    ];
  }

  /** The enclosing types, innermost first: their member types, type parameters and inherited member types. */
  private searchTypes(name: string, scope: TypeDeclaration | undefined, lookup: NameLookup): void {
    for (let type = scope; type && !lookup.done; type = type.outer) {
      const own = type.inner.find(({ outline }) => outline.name === name);
      if (own) lookup.offer(own.symbol);
      else if (type.outline.variables.includes(name)) lookup.giveUp();
      else this.inheritance.offerMember({ symbol: type.symbol, versions: lookup.rest }, name, lookup);
    }
  }

  /** The file's own types, its single imports, its package, and then its imports on demand. */
  private searchFile(name: string, user: TypeDeclaration, lookup: NameLookup): void {
    const { types, outline } = user.unit;
    const own = types.find((type) => type.outline.name === name);
    if (own) return lookup.offer(own.symbol);
    for (const imported of outline.imports) {
      if (imported.endsWith(name) && lastSegment(imported) === name)
        this.searchImport(imported, user, lookup);
    }
    if (lookup.done || !this.presence.table.hasType(name)) return;
    lookup.offerAll(this.inPackage(outline.package, name, user));
    for (const imported of [...outline.imports, 'java.lang.*']) {
      if (lookup.done) break;
      if (imported.endsWith(ON_DEMAND))
        this.searchOnDemand(imported.slice(0, -ON_DEMAND.length), name, user, lookup);
    }
  }

  private searchImport(imported: string, user: TypeDeclaration, lookup: NameLookup): void {
    const { sets } = this.presence;
    const isStatic = imported.startsWith(STATIC);
    const segments = imported.slice(isStatic ? STATIC.length : 0).split('.');
    for (const { symbol, versions } of this.fromPackage(segments, user, lookup.rest))
      lookup.offer(symbol, versions);
    if (!isStatic) return lookup.giveUp();
    // If a type of the project has no such member type, this imports a field or a method.
    const owners = this.fromPackage(segments.slice(0, -1), user, lookup.rest);
    lookup.giveUp(owners.reduce((outside, { versions }) => sets.subtract(outside, versions), lookup.rest));
  }

  private searchOnDemand(imported: string, name: string, user: TypeDeclaration, lookup: NameLookup): void {
    const isStatic = imported.startsWith(STATIC);
    const source = imported.slice(isStatic ? STATIC.length : 0);
    for (const symbol of isStatic ? NOTHING : this.inPackage(source, name, user)) {
      if (isAccessible(symbol, user)) lookup.offer(symbol);
    }
    if (!this.presence.table.hasMemberType(name)) return;
    const owners = this.fromPackage(source.split('.'), user, lookup.rest);
    for (const { symbol, versions } of this.descend(owners, [name])) {
      if (isAccessible(symbol, user)) lookup.offer(symbol, versions);
    }
  }

  /** Resolves a name that starts with a package. The first segment that can be a type is one. */
  private fromPackage(
    segments: readonly string[],
    user: TypeDeclaration,
    within: VersionSet,
  ): readonly NameBinding[] {
    const found: NameBinding[] = [];
    let rest = within;
    for (let i = 1; i < segments.length; i++) {
      if (!this.presence.table.hasType(segments[i])) continue;
      const lookup = new NameLookup(this.presence, rest);
      lookup.offerAll(this.inPackage(segments.slice(0, i).join('.'), segments[i], user));
      found.push(...this.descend(lookup.found, segments.slice(i + 1)));
      rest = lookup.rest;
    }
    return found;
  }

  private descend(owners: readonly NameBinding[], members: readonly string[]): readonly NameBinding[] {
    let found = owners;
    for (const name of members) {
      found = found.flatMap((owner) => {
        const lookup = new NameLookup(this.presence, owner.versions);
        this.inheritance.offerMember(owner, name, lookup);
        return lookup.found;
      });
    }
    return found;
  }

  /** The top-level types of a name, those whose source root is nearest to the user's first. */
  private inPackage(packageName: string, name: string, user: TypeDeclaration): readonly TypeSymbol[] {
    const sameName = this.presence.table.packages.get(packageName)?.get(name) ?? NOTHING;
    if (sameName.length < 2) return sameName;
    const { root } = user.symbol;
    const byRoot = getOrCreate(this.nearest, sameName, () => new Map());
    return getOrCreate(byRoot, root.path, () =>
      sameName.toSorted((a, b) => sharedFolders(b.root, root) - sharedFolders(a.root, root)),
    );
  }
}

function sharedFolders(a: SourceRoot, b: SourceRoot): number {
  let shared = 0;
  while (shared < a.segments.length && a.segments[shared] === b.segments[shared]) shared++;
  return shared;
}

function isAccessible({ visibility, package: top }: TypeSymbol, user: TypeDeclaration): boolean {
  return visibility === 'public' || (visibility !== 'private' && top === user.symbol.package);
}
