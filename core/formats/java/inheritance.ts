import { NO_VERSIONS, type VersionSet } from '../../versions/sets';
import type { SymbolPresence } from './presence';
import type { NameBinding, NameLookup } from './name-lookup';
import type { TypeDeclaration, TypeSymbol } from './symbols';

/** A supertype, with its place among those that the declaration lists. */
interface Parent extends NameBinding {
  readonly position: number;
}

type ResolveSupertype = (name: string, of: TypeDeclaration, within: VersionSet) => readonly NameBinding[];

/** The supertypes of types, and the member types that come down from them. */
export class Inheritance {
  private readonly known = new Map<TypeSymbol, { versions: VersionSet; parents: Parent[] }>();
  /** The types whose supertypes are being resolved. Naming a supertype can take inherited members. */
  private readonly open = new Set<TypeSymbol>();
  /** Counts the cycles met while resolving. A result that met one depends on where it began, and is not cached. */
  private circles = 0;

  constructor(
    private readonly presence: SymbolPresence,
    private readonly resolve: ResolveSupertype,
  ) {}

  /** The direct supertypes in the project, in the order written. */
  parentsOf(symbol: TypeSymbol, within: VersionSet): NameBinding[] {
    const { sets } = this.presence;
    if (this.open.has(symbol)) {
      this.circles++;
      return [];
    }
    const known = this.known.get(symbol) ?? { versions: NO_VERSIONS, parents: [] };
    let { parents } = known;
    const missing = sets.subtract(within, known.versions);
    if (missing !== NO_VERSIONS) {
      const { circles } = this;
      parents = this.withParentsIn(parents, symbol, missing);
      if (circles === this.circles)
        this.known.set(symbol, { versions: sets.union(known.versions, missing), parents });
    }
    return parents
      .map((parent) => ({ symbol: parent.symbol, versions: sets.intersect(parent.versions, within) }))
      .filter(({ versions }) => versions !== NO_VERSIONS);
  }

  /** Offers the member type of a name that `owner` declares or inherits, in versions that all have `owner`. */
  offerMember(owner: NameBinding, name: string, lookup: NameLookup): void {
    const { sets, table } = this.presence;
    if (!table.hasMemberType(name)) return;
    const visited = new Map<TypeSymbol, VersionSet>();
    const pending = [owner];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { symbol } = next;
      const seen = visited.get(symbol) ?? NO_VERSIONS;
      let versions = sets.subtract(sets.intersect(next.versions, lookup.rest), seen);
      if (versions === NO_VERSIONS) continue;
      visited.set(symbol, sets.union(seen, versions));
      for (const member of symbol.members?.get(name) ?? []) {
        const declared = sets.intersect(versions, this.presence.ofSymbol(member));
        if (symbol === owner.symbol || isInherited(member, owner.symbol)) lookup.offer(member, declared);
        // A member hides those of further supertypes, even if it is not inherited itself.
        versions = sets.subtract(versions, declared);
      }
      if (versions !== NO_VERSIONS) pending.push(...this.parentsOf(symbol, versions).reverse());
    }
  }

  private withParentsIn(known: readonly Parent[], symbol: TypeSymbol, within: VersionSet): Parent[] {
    const { sets } = this.presence;
    const parents = [...known];
    const add = (parent: Parent): void => {
      const at = parents.findIndex(
        (other) => other.position === parent.position && other.symbol === parent.symbol,
      );
      if (at < 0) parents.push(parent);
      else parents[at] = { ...parent, versions: sets.union(parents[at].versions, parent.versions) };
    };
    this.open.add(symbol);
    for (const declaration of symbol.declarations) {
      const { supertypes } = declaration.outline;
      if (supertypes.length === 0) continue;
      const versions = sets.intersect(within, this.presence.ofUnit(declaration.unit));
      if (versions === NO_VERSIONS) continue;
      supertypes.forEach(({ name }, position) => {
        for (const binding of this.resolve(name, declaration, versions)) add({ ...binding, position });
      });
    }
    this.open.delete(symbol);
    return parents.sort((a, b) => a.position - b.position);
  }
}

function isInherited({ visibility, package: top }: TypeSymbol, subtype: TypeSymbol): boolean {
  return visibility === 'package' ? top === subtype.package : visibility !== 'private';
}
