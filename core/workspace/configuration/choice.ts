import { posix } from 'node:path';
import { InputError } from '../../errors';
import { formatOfSource } from '../../formats/registry';
import type { Direction } from '../../grammar/grammar';
import { suggest } from '../../suggest';
import type { Scalar } from '../../versions/values';
import { filePattern } from '../../node/files/pattern';
import { CONFIGURATION_FILE, type Declared } from './transformations';

/** Picks one of a workspace's transformations, changes it, or describes another. By default it is the first. */
export interface TransformationChoice {
  readonly name?: string;
  /** The name of a built-in grammar, or the path of a `.tgg` file. */
  readonly grammar?: string;
  /** The path or glob of the files to read, in either direction. */
  readonly source?: string;
  readonly direction?: Direction;
  /** Values for the grammar's options, on top of the configured ones. */
  readonly options?: Readonly<Record<string, Scalar>>;
}

/** The transformation that a choice comes to. Its paths must already start at the workspace's root. */
export function chooseTransformation(listed: readonly Declared[], choice: TransformationChoice): Declared {
  const base = choice.name === undefined ? nearestTo(listed, choice) : named(listed, choice.name);
  const { source } = choice;
  const grammar = choice.grammar ?? base?.grammar ?? formatOfSource(source).defaultGrammar;
  if (grammar === undefined) {
    throw new InputError(`No grammar is known for ${source}.`, {
      hint: `Name one with --grammar FILE, or in ${CONFIGURATION_FILE}.`,
    });
  }
  const kept = base?.grammar === grammar ? base : undefined;
  const direction = choice.direction ?? base?.direction;
  const side = direction === 'backward' ? 'target' : 'source';
  const overridden = source !== undefined && source !== base?.[side];
  return {
    ...base,
    ...(overridden && { [side]: source, exclude: undefined }),
    name: kept?.name ?? posix.basename(grammar, '.tgg'),
    grammar,
    direction,
    options: { ...kept?.options, ...choice.options },
    // A fault in what was overridden is not the configuration's.
    places:
      overridden || choice.direction || Object.keys(choice.options ?? {}).length > 0
        ? undefined
        : kept?.places,
  };
}

function named(listed: readonly Declared[], name: string): Declared {
  const found = listed.find((declared) => declared.name === name);
  if (found) return found;
  const names = listed.map((declared) => declared.name);
  throw new InputError(`There is no transformation '${name}'.`, {
    hint: suggest(name, names) ?? `Declare it in ${CONFIGURATION_FILE}.`,
  });
}

/** The listed transformation that fills in what the choice leaves open. */
function nearestTo(listed: readonly Declared[], choice: TransformationChoice): Declared | undefined {
  const { grammar, source } = choice;
  const withGrammar = listed.filter((declared) => (grammar ?? declared.grammar) === declared.grammar);
  if (source === undefined) {
    const configured = listed.filter(({ places }) => places);
    const replacesFile = grammar?.endsWith('.tgg') && configured.length === 1;
    return withGrammar[0] ?? (replacesFile ? configured[0] : undefined);
  }
  const inputOf = (declared: Declared): string | undefined =>
    (choice.direction ?? declared.direction) === 'backward' ? declared.target : declared.source;
  const isAlike = (declared: Declared): boolean =>
    grammar !== undefined || posix.extname(inputOf(declared) ?? '') === posix.extname(source);
  return (
    withGrammar.find((declared) => inputOf(declared) === source) ??
    withGrammar.find((declared) => declared.places && isAlike(declared))
  );
}

/** Whether a transformation reads a file, judged without its grammar. The path starts at the root. */
export function readsFile(declared: Declared, path: string): boolean {
  const input = declared.direction === 'backward' ? declared.target : declared.source;
  const { extension, openReader } = formatOfSource(input);
  const isCode = input === undefined || (openReader !== undefined && path.endsWith(extension));
  return filePattern(input ?? '.', declared.exclude, isCode ? extension : undefined).matches(path);
}
