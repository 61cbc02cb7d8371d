import { NO_VERSIONS, type VersionSet, type VersionSets } from '../../versions/sets';
import type { SymbolTable, TypeSymbol, CompilationUnit } from './symbols';

/** The versions that have each unit and each type. It is good until the files change. */
export class SymbolPresence {
  private readonly symbols = new Map<TypeSymbol, VersionSet>();

  constructor(
    readonly table: SymbolTable,
    readonly sets: VersionSets,
    readonly ofUnit: (unit: CompilationUnit) => VersionSet,
  ) {}

  /** The presence in the whole history. */
  static throughout(table: SymbolTable, sets: VersionSets): SymbolPresence {
    return new SymbolPresence(table, sets, ({ revisions }) =>
      revisions.reduce((all, { versions }) => sets.union(all, versions), NO_VERSIONS),
    );
  }

  ofSymbol(symbol: TypeSymbol): VersionSet {
    let versions = this.symbols.get(symbol);
    if (versions === undefined) {
      versions = NO_VERSIONS;
      for (const { unit } of symbol.declarations) versions = this.sets.union(versions, this.ofUnit(unit));
      this.symbols.set(symbol, versions);
    }
    return versions;
  }
}
