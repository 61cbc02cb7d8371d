import { InputError, type Problem } from '../errors';
import type { Metamodel } from '../model/metamodel';
import { checkDeclarations } from './check-declarations';
import { Findings } from './findings';
import { GrammarError, type Grammar } from './grammar';
import { lint } from './lint';
import { parseGrammar } from './parse';
import type { MetamodelRef } from './syntax';

export type { MetamodelRef };

/** Finds a metamodel that a grammar names, or throws an `InputError`. */
export type MetamodelResolver = (ref: MetamodelRef) => Metamodel;

/** Everything that is wrong with a grammar, and the grammar itself unless that includes an error. */
export function checkGrammar(
  text: string,
  file: string,
  resolve: MetamodelResolver,
): { grammar?: Grammar; problems: Problem[] } {
  const findings = new Findings(text);
  const { syntax, problems } = parseGrammar(text, file);
  for (const problem of problems) findings.add(problem);
  const [source, target] = syntax
    ? [syntax.source, syntax.target].map((ref) => load(ref, resolve, findings))
    : [];
  // After a syntax error a declaration is missing, and its uses would be reported as unknown.
  if (!syntax || !source || !target || findings.errors > 0) return { problems: findings.problems };

  const grammar = checkDeclarations(syntax, { findings, source, target });
  if (findings.errors === 0) for (const problem of lint(grammar)) findings.add(problem);
  const all = findings.problems;
  return findings.errors > 0 ? { problems: all } : { grammar: { ...grammar, warnings: all }, problems: all };
}

/** Like `checkGrammar`, but errors are thrown as a `GrammarError`. */
export function compileGrammar(text: string, file: string, resolve: MetamodelResolver): Grammar {
  const { grammar, problems } = checkGrammar(text, file, resolve);
  if (!grammar) throw new GrammarError(problems.filter(({ severity }) => severity === 'error'));
  return grammar;
}

function load(ref: MetamodelRef, resolve: MetamodelResolver, findings: Findings): Metamodel | undefined {
  try {
    return resolve(ref);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return findings.error(
      'metamodel',
      error.place?.line ? error.place : ref.place,
      error.message,
      error.hint,
    );
  }
}
