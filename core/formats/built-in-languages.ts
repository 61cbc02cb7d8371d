import { InputError } from '../errors';
import { Metamodel } from '../model/metamodel';
import { suggest } from '../suggest';
import { FILE_FORMATS } from './registry';

/** The text of each built-in grammar. */
export const BUILT_IN_GRAMMARS: ReadonlyMap<string, string> = new Map(
  FILE_FORMATS.flatMap(({ grammars = {} }) => Object.entries(grammars)),
);

const METAMODELS = new Map(FILE_FORMATS.flatMap(({ metamodels = {} }) => Object.entries(metamodels)));

/** The names that a grammar can write without quotes after `source` and `target`. */
export const BUILT_IN_METAMODELS: readonly string[] = [...METAMODELS.keys()];

export function builtInMetamodel(name: string): Metamodel {
  const spec = METAMODELS.get(name);
  if (spec) return new Metamodel(spec);
  throw new InputError(`There is no built-in metamodel '${name}'.`, {
    hint: `${suggest(name, BUILT_IN_METAMODELS)} The name of an .ecore file goes in quotes.`,
  });
}

/** The built-in metamodel that a model names, such as `ClassDiagram`. */
export function builtInMetamodelOf(modelName: string): Metamodel | undefined {
  const name = BUILT_IN_METAMODELS.find((known) => known.toLowerCase() === modelName.toLowerCase());
  return name === undefined ? undefined : builtInMetamodel(name);
}
