import { append } from '../../lists';
import { allTypes, usedNames, type Outline } from './outline';
import type { SymbolTable } from './symbols';

/** For each simple name, the files that can be affected when a type of that name comes or goes. */
export class NameIndex {
  private readonly paths = new Map<string, string[]>();
  /** How many pairs of a name and a file it holds. */
  size = 0;

  constructor(table: SymbolTable) {
    for (const [path, units] of table.units) {
      for (const name of namesIn(units.map(({ outline }) => outline))) this.note(name, path);
    }
  }

  /** Adds an outline of a file, given the one that it follows. */
  add(path: string, outline: Outline, earlier: Outline | undefined): void {
    const known = namesIn(earlier ? [earlier] : []);
    for (const name of namesIn([outline])) if (!known.has(name)) this.note(name, path);
  }

  /** Every file that has the name in any version, and maybe others, some more than once. */
  of(name: string): readonly string[] {
    return this.paths.get(name) ?? [];
  }

  private note(name: string, path: string): void {
    append(this.paths, name, path);
    this.size++;
  }
}

function namesIn(outlines: readonly Outline[]): Set<string> {
  const dotted = new Set<string>();
  for (const { package: packageName, imports, types } of outlines) {
    dotted.add(packageName);
    for (const name of imports) dotted.add(name);
    for (const name of usedNames(types)) dotted.add(name);
    for (const { name } of allTypes(types)) dotted.add(name);
  }
  return new Set([...dotted].join('.').split(/[. ]/));
}
