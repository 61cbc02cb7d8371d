import { InputError } from '../../errors';
import type { MetamodelDeclaration } from '../format';
import { pathsFor } from '../model-files/uris';
import type { Lines } from '../text/lines';
import { controlsOf, isControl } from './controls';
import { ECORE_URI } from './schema';
import { parseXml, type Tag } from './xml';

/** Reads no further than the first root. */
export function xmiDeclaration(lines: Lines): MetamodelDeclaration {
  let pairs: string[] | undefined;
  let declaration: MetamodelDeclaration | undefined;
  let skipped = 0;
  const open = (tag: Tag): void => {
    const { name, scope } = tag;
    const isTop = pairs === undefined;
    const located = (pairs ??= controlsOf(tag).schemaLocation?.match(/\S+/g) ?? []);
    if (skipped > 0 || isControl(name, scope)) return void (skipped += isTop ? 0 : 1);
    const own = scope.resolve(name).uri;
    const others = [...scope.uris].filter(
      ([prefix, uri]) => !isControl(`${prefix}:x`, scope) && uri !== ECORE_URI,
    );
    const uris = new Set(own === undefined ? [] : [own, ...others.map(([, uri]) => uri)]);
    declaration = {
      metamodel: own === ECORE_URI ? 'Ecore' : /^urn:mvtgg:([^:]+)$/.exec(own ?? '')?.[1],
      namespaces: [...uris].map((uri) => ({ uri, locations: locationsOf(uri, located, lines.file) })),
    };
    throw new InputError('The rest of the file is not needed.');
  };
  try {
    parseXml(lines, { open, text: () => undefined, close: () => void (skipped = Math.max(0, skipped - 1)) });
  } catch (error) {
    if (!declaration) throw error;
  }
  return declaration ?? { namespaces: [] };
}

/** @param pairs The words of `xsi:schemaLocation`: a namespace, its place, the next namespace, and so on. */
function locationsOf(uri: string, pairs: readonly string[], from: string): string[] {
  return [...pairs.filter((_, i) => i % 2 === 1 && pairs[i - 1] === uri), uri]
    .map((word) => word.replace(/#.*/s, ''))
    .filter((word) => word.endsWith('.ecore'))
    .flatMap((word) => pathsFor(word, from));
}
