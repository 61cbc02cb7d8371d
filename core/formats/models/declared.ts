import { InputError } from '../../errors';
import { member, parseJson } from '../json/syntax';
import { decodeText } from '../text/decode';
import { Lines } from '../text/lines';
import { controlsOf, isControl } from '../xmi/controls';
import { ECORE_URI } from '../xmi/schema';
import { parseXml, type Tag } from '../xmi/xml';
import type { ModelFormat } from './document';
import { formatOf, type ModelFile } from './parse';
import { pathsFor } from './uris';

/** What a model file says about its metamodel. */
export interface MetamodelDeclaration {
  readonly format: ModelFormat;
  /** The name in a JSON file, or that of a metamodel without an `.ecore` file, such as `Ecore` or `SQL`. */
  readonly metamodel?: string;
  /**
   * The namespace of the first root, and then the others that are declared there. Each has the paths at which
   * `xsi:schemaLocation`, or else the namespace itself, may have its `.ecore` file, the likeliest first.
   */
  readonly namespaces: readonly { readonly uri: string; readonly locations: readonly string[] }[];
}

/** Looks at a file without a metamodel. Throws an `InputError` if it is broken before it says anything. */
export function declaredMetamodel({ path, bytes }: ModelFile): MetamodelDeclaration {
  const lines = new Lines(decodeText(bytes, path).text, path);
  if (formatOf(lines) === 'json') {
    const top = parseJson(lines, () => true);
    const name = member(top, 'metamodel')?.value;
    return { format: 'json', metamodel: typeof name === 'string' ? name : undefined, namespaces: [] };
  }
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
      format: 'xmi',
      metamodel: own === ECORE_URI ? 'Ecore' : /^urn:mvtgg:([^:]+)$/.exec(own ?? '')?.[1],
      namespaces: [...uris].map((uri) => ({ uri, locations: locationsOf(uri, located, path) })),
    };
    throw new InputError('The rest of the file is not needed.');
  };
  try {
    parseXml(lines, { open, text: () => undefined, close: () => void (skipped = Math.max(0, skipped - 1)) });
  } catch (error) {
    if (!declaration) throw error;
  }
  return declaration ?? { format: 'xmi', namespaces: [] };
}

/** @param pairs The words of `xsi:schemaLocation`: a namespace, its place, the next namespace, and so on. */
function locationsOf(uri: string, pairs: readonly string[], from: string): string[] {
  return [...pairs.filter((_, i) => i % 2 === 1 && pairs[i - 1] === uri), uri]
    .map((word) => word.replace(/#.*/s, ''))
    .filter((word) => word.endsWith('.ecore'))
    .flatMap((word) => pathsFor(word, from));
}
