import { editsBetween, type Edit } from '../../model/edits';
import type { JavaSnapshot } from './snapshot';
import { allDeclarations, type TypeSymbol } from './symbols';

/**
 * The edits from one snapshot to another that differs in some files. It writes out those files, and the
 * others in which a name has changed its meaning, and compares the two fragments.
 */
export function editsFor(
  before: JavaSnapshot,
  after: JavaSnapshot,
  changed: Iterable<string>,
  mentioning: (name: string) => readonly string[],
): Edit[] {
  const affected = new Set(changed);
  const names = new Set<string>();
  const suspects = new Set<string>();
  const packages = new Set<string>();
  for (const path of affected) {
    const units = [before.unitAt(path), after.unitAt(path)].filter((unit) => unit !== undefined);
    for (const { outline } of units) packages.add(outline.package);
    const symbols = new Set(allDeclarations(units.flatMap(({ types }) => types)).map(({ symbol }) => symbol));
    for (const name of [...symbols].flatMap((symbol) => affectedNames(symbol, before, after))) {
      if (names.has(name)) continue;
      names.add(name);
      for (const other of mentioning(name)) suspects.add(other);
    }
  }
  for (const path of suspects) {
    if (affected.has(path)) continue;
    const [old, now] = [before.meaningsIn(path), after.meaningsIn(path)];
    if (old.some((meaning, i) => meaning !== now[i])) affected.add(path);
  }
  const [from, to] = [before, after].map((snapshot) => {
    for (const name of packages) snapshot.writePackage(name);
    for (const path of affected) snapshot.writeFile(path);
    return { nodes: [...snapshot.fragment.nodes.values()], edges: snapshot.fragment.edges };
  });
  return editsBetween(from, to);
}

/** The names that can mean something else in other files for what has happened to a type. */
function affectedNames(symbol: TypeSymbol, before: JavaSnapshot, after: JavaSnapshot): string[] {
  if (!before.has(symbol) || !after.has(symbol)) return [symbol.name];
  const names = before.idOf(symbol) === after.idOf(symbol) ? [] : [symbol.name];
  const [old, now] = [before.parentsOf(symbol), after.parentsOf(symbol)];
  if (old.length === now.length && old.every((parent, i) => parent === now[i])) return names;
  return [...names, ...inheritedNames(symbol, before), ...inheritedNames(symbol, after)];
}

function inheritedNames(subtype: TypeSymbol, snapshot: JavaSnapshot): string[] {
  const ancestors = new Set(snapshot.parentsOf(subtype));
  for (const ancestor of ancestors) for (const parent of snapshot.parentsOf(ancestor)) ancestors.add(parent);
  return [...ancestors].flatMap(({ members }) => [...(members?.keys() ?? [])]);
}
