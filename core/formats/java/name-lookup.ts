import { NO_VERSIONS, type VersionSet } from '../../versions/sets';
import type { SymbolPresence } from './presence';
import type { TypeSymbol } from './symbols';

/** What a name means in some versions. */
export interface NameBinding {
  readonly symbol: TypeSymbol;
  readonly versions: VersionSet;
}

/** A look-up in many versions at once. Each version keeps the first meaning that it is offered. */
export class NameLookup {
  readonly found: NameBinding[] = [];

  /** @param rest The versions that are not settled yet. */
  constructor(
    private readonly presence: SymbolPresence,
    public rest: VersionSet,
  ) {}

  get done(): boolean {
    return this.rest === NO_VERSIONS;
  }

  /** Settles the open versions that have a type, or those of them that are given. */
  offer(symbol: TypeSymbol, versions = this.presence.ofSymbol(symbol)): void {
    const { sets } = this.presence;
    const settled = sets.intersect(this.rest, versions);
    if (settled === NO_VERSIONS) return;
    this.found.push({ symbol, versions: settled });
    this.rest = sets.subtract(this.rest, settled);
  }

  /** Offers types in turn, until no version is open. */
  offerAll(symbols: readonly TypeSymbol[]): void {
    for (let i = 0; i < symbols.length && !this.done; i++) this.offer(symbols[i]);
  }

  /** Settles versions as meaning something that is not a type of the project. */
  giveUp(versions = this.rest): void {
    this.rest = this.presence.sets.subtract(this.rest, versions);
  }
}
