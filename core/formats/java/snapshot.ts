import type { Version } from '../../versions/graph';
import { NO_VERSIONS, type VersionSet, type VersionSets } from '../../versions/sets';
import { GraphWriter } from './graph';
import { SymbolPresence } from './presence';
import type { NameBinding } from './name-lookup';
import { FragmentSink, type Description } from './sinks';
import { allDeclarations, type SymbolTable, type TypeSymbol, type CompilationUnit } from './symbols';

/** One version of the files, resolved lazily. It is valid until the files change. */
export class JavaSnapshot {
  readonly fragment = new FragmentSink();
  private readonly writer: GraphWriter<string, Description>;
  private readonly only: VersionSet;

  /** @param units The units to assume for some paths, instead of those that the version has. */
  constructor(
    private readonly table: SymbolTable,
    private readonly sets: VersionSets,
    private readonly version: Version,
    private readonly units = new Map<string, CompilationUnit | undefined>(),
  ) {
    this.only = sets.only(version);
    const ofUnit = (unit: CompilationUnit): VersionSet =>
      this.unitAt(unit.path) === unit ? this.only : NO_VERSIONS;
    this.writer = new GraphWriter(new SymbolPresence(table, sets, ofUnit), this.fragment);
  }

  unitAt(path: string): CompilationUnit | undefined {
    if (!this.units.has(path)) {
      const isPresent = ({ revisions }: CompilationUnit): boolean =>
        revisions.some(({ versions }) => this.sets.has(versions, this.version));
      this.units.set(path, this.table.units.get(path)?.findLast(isPresent));
    }
    return this.units.get(path);
  }

  has(symbol: TypeSymbol): boolean {
    return this.writer.presence.ofSymbol(symbol) !== NO_VERSIONS;
  }

  /** One of the package's types, if it has any. */
  typeIn(packageName: string): TypeSymbol | undefined {
    for (const sameName of this.table.packages.get(packageName)?.values() ?? []) {
      const present = sameName.find((symbol) => this.has(symbol));
      if (present) return present;
    }
    return undefined;
  }

  /** The id of a type that the version has. */
  idOf(symbol: TypeSymbol): string {
    return symbol.outer ? this.idOf(symbol.outer) + symbol.key : this.writer.ids.of(symbol)[0].id;
  }

  parentsOf(symbol: TypeSymbol): TypeSymbol[] {
    return this.writer.resolver.inheritance.parentsOf(symbol, this.only).map((parent) => parent.symbol);
  }

  /** All that other files decide about a file's nodes and edges: its types' ids, and what its names mean. */
  meaningsIn(path: string): (string | undefined)[] {
    const { only, writer } = this;
    const meanings: (string | undefined)[] = [];
    const note = ([found]: readonly NameBinding[]): number => meanings.push(found && this.idOf(found.symbol));
    for (const type of allDeclarations(this.unitAt(path)?.types ?? [])) {
      meanings.push(this.idOf(type.symbol));
      for (const { name } of type.outline.supertypes) note(writer.resolver.supertype(name, type, only));
      for (const member of type.outline.members) {
        if (member.is !== 'field') continue;
        for (const name of member.candidates) note(writer.resolver.inBody(name, type, only));
      }
    }
    return meanings;
  }

  /** Adds a file's nodes and edges to the fragment. */
  writeFile(path: string): void {
    const unit = this.unitAt(path);
    if (unit) this.writer.writeUnit(unit);
  }

  /** Adds a package's node to the fragment, if the version has it. */
  writePackage(name: string): void {
    if (this.typeIn(name)) this.writer.writePackage(name, this.only);
  }
}
