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
export interface Declaration {
  readonly format: ModelFormat;
  /** The metamodel's name, such as `Ecore` or `ClassDiagram`. For other XMI it is a guess: the root's prefix. */
  readonly metamodel?: string;
  /** The namespace of the first root. */
  readonly namespace?: string;
  /** The paths at which `xsi:schemaLocation`, or else the namespace, may have the `.ecore` file; likeliest first. */
  readonly locations: readonly string[];
}

/** Looks at a file without a metamodel. Throws an `InputError` if it is broken before it says anything. */
export function declaredMetamodel({ path, bytes }: ModelFile): Declaration {
  const lines = new Lines(decodeText(bytes, path).text, path);
  if (formatOf(lines) === 'json') {
    const name = member(
      parseJson(lines, () => true),
      'metamodel',
    )?.value;
    return { format: 'json', metamodel: typeof name === 'string' ? name : undefined, locations: [] };
  }
  let pairs: string[] | undefined;
  let declaration: Declaration | undefined;
  let skipped = 0;
  const open = (tag: Tag): void => {
    const isTop = pairs === undefined;
    pairs ??= controlsOf(tag).schemaLocation?.match(/\S+/g) ?? [];
    if (skipped > 0 || isControl(tag.name, tag.scope)) return void (skipped += isTop ? 0 : 1);
    const { prefix, uri = '' } = tag.scope.resolve(tag.name);
    const at = pairs.findIndex((word, i) => i % 2 === 0 && word === uri);
    const uris = [at < 0 ? '' : (pairs[at + 1] ?? ''), uri.endsWith('.ecore') ? uri : ''].filter(
      (word) => word !== '',
    );
    const locations = uris.flatMap((word) => pathsFor(word.replace(/#.*/, ''), path));
    const metamodel =
      uri === ECORE_URI ? 'Ecore' : (/^urn:mvtgg:(.+)/.exec(uri)?.[1] ?? (prefix || undefined));
    declaration = { format: 'xmi', metamodel, namespace: uri || undefined, locations };
    throw new InputError('The rest of the file is not needed.');
  };
  try {
    parseXml(lines, { open, text: () => undefined, close: () => void (skipped = Math.max(0, skipped - 1)) });
  } catch (error) {
    if (!declaration) throw error;
  }
  return declaration ?? { format: 'xmi', locations: [] };
}
