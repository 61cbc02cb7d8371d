import { getOrCreate } from '../../lists';
import { compareIds } from '../../model/model';
import type { FileRevision } from '../file-history';
import type { Fingerprints } from './fingerprints';
import { visibilityOf, type Member, type Outline, type TypeOutline, type Visibility } from './outline';

/** A path with one outline, which several revisions share if they differ only in bodies and comments. */
export interface CompilationUnit {
  readonly path: string;
  readonly outline: Outline;
  revisions: FileRevision[];
  types: readonly TypeDeclaration[];
}

/** A type as one unit declares it. */
export interface TypeDeclaration {
  readonly unit: CompilationUnit;
  readonly outline: TypeOutline;
  readonly symbol: TypeSymbol;
  readonly outer: TypeDeclaration | undefined;
  inner: readonly TypeDeclaration[];
}

/** Types by simple name, each list in the order of preference. */
type TypesByName = Map<string, TypeSymbol[]>;

/** What a name resolves to: a type of one file, through all the revisions that give it one visibility. */
export interface TypeSymbol {
  readonly path: string;
  readonly root: SourceRoot;
  readonly package: string;
  readonly name: string;
  readonly key: string;
  readonly visibility: Visibility;
  readonly outer: TypeSymbol | undefined;
  /** At most one of them is in any version. */
  declarations: TypeDeclaration[];
  members: TypesByName | undefined;
}

/** The folder that a file's package starts in, or the file's own if its path does not end in its package. */
export interface SourceRoot {
  readonly path: string;
  readonly segments: readonly string[];
}

const NO_DECLARATIONS: readonly TypeDeclaration[] = [];
/** How far back to look for a unit to share. Not to find one costs only a little memory. */
const RECENT_UNITS = 64;
const SHORT_LIST = 16;

/** The types that the files declare in any version. It holds no version sets; the revisions have them. */
export class SymbolTable {
  readonly packages = new Map<string, TypesByName>();
  readonly units = new Map<string, CompilationUnit[]>();
  /** How many symbols have a simple name, which rules out most look-ups at once. */
  private readonly typeNames = new Map<string, number>();
  private readonly memberNames = new Map<string, number>();
  private readonly roots = new Map<string, SourceRoot>();
  private readonly fingerprints = new WeakMap<FileRevision, Fingerprints>();
  /** How many units there are. */
  size = 0;

  hasType(name: string): boolean {
    return this.typeNames.has(name);
  }

  hasMemberType(name: string): boolean {
    return this.memberNames.has(name);
  }

  unitOf(revision: FileRevision): CompilationUnit | undefined {
    return this.units.get(revision.path)?.findLast(({ revisions }) => revisions.includes(revision));
  }

  fingerprintsOf(revision: FileRevision): Fingerprints {
    return this.fingerprints.get(revision) ?? '';
  }

  add(revision: FileRevision, outline: Outline, fingerprints: Fingerprints = ''): CompilationUnit {
    if (fingerprints !== '') this.fingerprints.set(revision, fingerprints);
    const { path } = revision;
    const units = this.units.get(path) ?? [];
    let unit = units.slice(-RECENT_UNITS).findLast((other) => other.outline === outline);
    if (!unit) {
      unit = { path, outline, revisions: [], types: NO_DECLARATIONS };
      unit.types = this.declare(outline.types, unit, undefined);
      this.units.set(path, appended(units, unit));
      this.size++;
    }
    unit.revisions = appended(unit.revisions, revision);
    return unit;
  }

  /** Forgets the revisions of a path that no version has. */
  prune(path: string, isLive: (revision: FileRevision) => boolean): void {
    const units = this.units.get(path) ?? [];
    if (units.every(({ revisions }) => revisions.every(isLive))) return;
    for (const unit of units) {
      unit.revisions = unit.revisions.filter(isLive);
      if (unit.revisions.length === 0) for (const type of unit.types) this.retract(type);
    }
    const kept = units.filter(({ revisions }) => revisions.length > 0);
    this.size -= units.length - kept.length;
    if (kept.length > 0) this.units.set(path, kept);
    else this.units.delete(path);
  }

  pruneAll(isLive: (revision: FileRevision) => boolean): void {
    for (const path of this.units.keys()) this.prune(path, isLive);
    this.roots.clear();
  }

  private declare(
    members: readonly Member[],
    unit: CompilationUnit,
    outer: TypeDeclaration | undefined,
  ): readonly TypeDeclaration[] {
    const types = members.filter((member) => member.is === 'type');
    if (types.length === 0) return NO_DECLARATIONS;
    return types.map((outline) => {
      const symbol = this.symbol(outline, unit, outer?.symbol);
      const declaration: TypeDeclaration = { unit, outline, symbol, outer, inner: NO_DECLARATIONS };
      symbol.declarations = appended(symbol.declarations, declaration);
      declaration.inner = this.declare(outline.members, unit, declaration);
      return declaration;
    });
  }

  private symbol(
    { name, key, modifiers }: TypeOutline,
    unit: CompilationUnit,
    outer: TypeSymbol | undefined,
  ): TypeSymbol {
    const { path, outline } = unit;
    const visibility = visibilityOf(modifiers);
    const namespace = this.namespace(outline.package, outer);
    const sameName = namespace.get(name) ?? [];
    const known = sameName.find(
      (other) => other.path === path && other.key === key && other.visibility === visibility,
    );
    if (known) return known;
    const root = outer?.root ?? this.root(path, outline.package);
    const symbol: TypeSymbol = {
      path,
      root,
      package: outline.package,
      name,
      key,
      visibility,
      outer,
      declarations: [],
      members: undefined,
    };
    namespace.set(name, sameName.concat(symbol).sort(byPreference));
    this.count(symbol, 1);
    return symbol;
  }

  private retract(declaration: TypeDeclaration): void {
    const { symbol } = declaration;
    for (const inner of declaration.inner) this.retract(inner);
    symbol.declarations = symbol.declarations.filter((other) => other !== declaration);
    if (symbol.declarations.length > 0) return;
    const namespace = this.namespace(symbol.package, symbol.outer);
    const sameName = namespace.get(symbol.name)!.filter((other) => other !== symbol);
    if (sameName.length > 0) namespace.set(symbol.name, sameName);
    else namespace.delete(symbol.name);
    if (!symbol.outer && namespace.size === 0) this.packages.delete(symbol.package);
    this.count(symbol, -1);
  }

  private namespace(packageName: string, outer: TypeSymbol | undefined): TypesByName {
    if (outer) return (outer.members ??= new Map<string, TypeSymbol[]>());
    return getOrCreate(this.packages, packageName, () => new Map());
  }

  private count({ name, outer }: TypeSymbol, change: number): void {
    for (const counts of outer ? [this.typeNames, this.memberNames] : [this.typeNames]) {
      const count = (counts.get(name) ?? 0) + change;
      if (count > 0) counts.set(name, count);
      else counts.delete(name);
    }
  }

  private root(file: string, packageName: string): SourceRoot {
    const folder = `/${file}`.slice(0, file.lastIndexOf('/') + 1);
    const tail = `/${packageName.replaceAll('.', '/')}`;
    const path = (folder.endsWith(tail) ? folder.slice(0, -tail.length) : folder).slice(1);
    return getOrCreate(this.roots, path, () => ({ path, segments: path === '' ? [] : path.split('/') }));
  }
}

/** Most lists have one item. A short one is copied to grow, since `push` would reserve unused capacity. */
function appended<Item>(list: Item[], item: Item): Item[] {
  if (list.length < SHORT_LIST) return list.concat([item]);
  list.push(item);
  return list;
}

/** The shallowest source root first, which puts `trunk/src` before `tags/1.0/src`. */
function byPreference(a: TypeSymbol, b: TypeSymbol): number {
  return (
    a.root.segments.length - b.root.segments.length || compareIds(a.path, b.path) || compareIds(a.key, b.key)
  );
}

/** The declarations, each before those of its member types. */
export function allDeclarations(types: readonly TypeDeclaration[]): TypeDeclaration[] {
  return types.flatMap((type) => [type, ...allDeclarations(type.inner)]);
}

export function qualifiedName({ outer, package: packageName, name }: TypeSymbol): string {
  const scope = outer ? qualifiedName(outer) : packageName;
  return scope === '' ? name : `${scope}.${name}`;
}
