import { InputError } from '../errors';
import { Metamodel } from '../model/metamodel';
import { suggest } from '../suggest';
import { ecoreMetamodel } from './ecore/metamodel';
import java2uml from './java/java2uml.tgg';
import { classDiagramMetamodel, javaMetamodel } from './java/metamodels';
import ecore2sql from './sql/ecore2sql.tgg';
import { sqlMetamodel } from './sql/metamodel';

/** The text of each built-in grammar. */
export const BUILT_IN_GRAMMARS: ReadonlyMap<string, string> = new Map([
  ['java2uml', java2uml],
  ['ecore2sql', ecore2sql],
]);

const METAMODELS = new Map<string, () => Metamodel>([
  ['java', () => new Metamodel(javaMetamodel)],
  ['classDiagram', () => new Metamodel(classDiagramMetamodel)],
  ['ecore', ecoreMetamodel],
  ['sql', () => new Metamodel(sqlMetamodel)],
]);

/** The names that a grammar can write without quotes after `source` and `target`. */
export const BUILT_IN_METAMODELS: readonly string[] = [...METAMODELS.keys()];

export function builtInMetamodel(name: string): Metamodel {
  const create = METAMODELS.get(name);
  if (create) return create();
  throw new InputError(`There is no built-in metamodel '${name}'.`, {
    hint: `${suggest(name, BUILT_IN_METAMODELS)} The name of an .ecore file goes in quotes.`,
  });
}

/** The built-in metamodel that a model names, such as `ClassDiagram`. */
export function builtInMetamodelOf(modelName: string): Metamodel | undefined {
  const name = BUILT_IN_METAMODELS.find((known) => known.toLowerCase() === modelName.toLowerCase());
  return name === undefined ? undefined : builtInMetamodel(name);
}

export function isJavaMetamodel(metamodel: Metamodel): boolean {
  return metamodel.spec === javaMetamodel;
}

export function isSqlMetamodel(metamodel: Metamodel): boolean {
  return metamodel.spec === sqlMetamodel;
}
