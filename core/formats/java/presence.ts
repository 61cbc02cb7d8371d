import { remembered } from '../../lists';
import { NO_VERSIONS, type VersionSet, type VersionSets } from '../../versions/sets';
import type { SymbolTable, TypeSymbol, CompilationUnit } from './symbols';

/** The versions that have each unit and each type. It is good until the files change. */
export class SymbolPresence {
  readonly ofSymbol = remembered(({ declarations }: TypeSymbol) =>
    declarations.reduce((all, { unit }) => this.sets.union(all, this.ofUnit(unit)), NO_VERSIONS),
  );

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
}
