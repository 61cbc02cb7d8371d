import { ACCESS_KEY, PACKAGE_PREFIX } from './ids';
import type { Span, TypeOutline } from './outline';
import type { PlacedOutline } from './parser';
import type { JavaSnapshot } from './snapshot';
import type { SymbolTable, TypeSymbol } from './symbols';

/** The top-level type that a node belongs to, or for a package one of its types. */
export function topLevelTypeOf(
  id: string,
  table: SymbolTable,
  snapshot: JavaSnapshot,
): TypeSymbol | undefined {
  if (id.startsWith(PACKAGE_PREFIX)) return snapshot.typeIn(id.slice(PACKAGE_PREFIX.length));
  const segments = id.split(/[[#:]/, 1)[0].split('.');
  const candidates = segments.flatMap(
    (name, i) => table.packages.get(segments.slice(0, i).join('.'))?.get(name) ?? [],
  );
  const owners = candidates.filter((symbol) => snapshot.has(symbol) && id.startsWith(snapshot.idOf(symbol)));
  return owners.sort((a, b) => snapshot.idOf(b).length - snapshot.idOf(a).length)[0];
}

/** Where a node of a top-level type is written. A field's type access is placed at the field. */
export function spanOf(id: string, top: TypeSymbol, topId: string, file: PlacedOutline): Span | undefined {
  if (id.startsWith(PACKAGE_PREFIX)) return file.packageSpan;
  const within = (type: TypeOutline, rest: string): Span | undefined => {
    if (rest === '') return file.spans.get(type);
    const item = [...type.supertypes, ...type.members].find(
      ({ key }) => rest === key || rest === key + ACCESS_KEY,
    );
    if (item) return file.spans.get(item);
    for (const member of type.members) {
      const span =
        member.is === 'type' && rest.startsWith(member.key) && within(member, rest.slice(member.key.length));
      if (span) return span;
    }
    return undefined;
  };
  const type = file.outline.types.find(({ key }) => key === top.key);
  return type && within(type, id.slice(topId.length));
}
