import { InputError, type Problem } from '../errors';
import type { Metamodel } from '../model/metamodel';
import { checkDeclarations, type PartialGrammar } from './check-declarations';
import { ProblemList } from './problem-list';
import { GrammarError, type Grammar } from './grammar';
import { lint } from './lint';
import { parseGrammar } from './parse';
import { SIDES, type MetamodelRef } from './syntax';

/** Finds a metamodel that a grammar names, or throws an `InputError`. */
export type MetamodelResolver = (ref: MetamodelRef) => Metamodel;

interface CheckedGrammar {
  /** Missing if there is an error. */
  readonly grammar?: Grammar;
  readonly problems: Problem[];
  /** What could be compiled in spite of errors. The rule diagram draws from it. */
  readonly partial?: PartialGrammar;
}

/** Finds everything that is wrong with a grammar. */
export function checkGrammar(text: string, file: string, resolve: MetamodelResolver): CheckedGrammar {
  const problems = new ProblemList(text);
  const { syntax, problems: syntaxErrors } = parseGrammar(text, file);
  for (const problem of syntaxErrors) problems.add(problem);
  const [source, target] = syntax ? SIDES.map((side) => load(syntax[side], resolve, problems)) : [];
  if (!syntax || !source || !target) return { problems: problems.sorted };

  const partial = checkDeclarations(syntax, { problems, source, target });
  if (problems.errors === 0) for (const problem of lint(partial.grammar)) problems.add(problem);
  // After a syntax error a declaration is missing, and its uses would be reported as unknown.
  const all = problems.sorted.filter(
    ({ code }) => syntaxErrors.length === 0 || (code !== 'unknown-rule' && code !== 'unknown-option'),
  );
  return {
    grammar: problems.errors > 0 ? undefined : { ...partial.grammar, warnings: all },
    problems: all,
    partial,
  };
}

/** Like `checkGrammar`, but errors are thrown as a `GrammarError`. */
export function compileGrammar(text: string, file: string, resolve: MetamodelResolver): Grammar {
  const { grammar, problems } = checkGrammar(text, file, resolve);
  if (!grammar) throw new GrammarError(problems.filter(({ severity }) => severity === 'error'));
  return grammar;
}

function load(ref: MetamodelRef, resolve: MetamodelResolver, problems: ProblemList): Metamodel | undefined {
  try {
    return resolve(ref);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return problems.error(
      'metamodel',
      error.place?.line ? error.place : ref.place,
      error.message,
      error.hint ?? `Check the metamodel that the grammar names in line ${ref.place.line}.`,
    );
  }
}
