import { NO_VERSIONS, type VersionSet } from '../../versions/sets';
import type { SymbolPresence } from './presence';
import type { TypeSymbol } from './symbols';

/** What a name means in some versions. */
export interface NameBinding {
  readonly symbol: TypeSymbol;
  readonly versions: VersionSet;
}

/** Looks a type name up in many versions at once. In each version, the first type that is offered wins. */
export class NameLookup {
  readonly found: NameBinding[] = [];

  /** @param rest The versions in which the name is not resolved yet. */
  constructor(
    private readonly presence: SymbolPresence,
    public rest: VersionSet,
  ) {}

  get done(): boolean {
    return this.rest === NO_VERSIONS;
  }

  /** Resolves the name to a type in the remaining versions that have the type, or in those given. */
  offer(symbol: TypeSymbol, versions = this.presence.ofSymbol(symbol)): void {
    const { sets } = this.presence;
    const settled = sets.intersect(this.rest, versions);
    if (settled === NO_VERSIONS) return;
    this.found.push({ symbol, versions: settled });
    this.rest = sets.subtract(this.rest, settled);
  }

  /** Offers types in turn, until no version remains. */
  offerAll(symbols: readonly TypeSymbol[]): void {
    for (let i = 0; i < symbols.length && !this.done; i++) this.offer(symbols[i]);
  }

  /** Stops looking in some versions, where the name means something that is not a type of the project. */
  giveUp(versions = this.rest): void {
    this.rest = this.presence.sets.subtract(this.rest, versions);
  }
}
