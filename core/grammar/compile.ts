import { InputError, type Problem } from '../errors';
import type { Metamodel } from '../model/metamodel';
import { checkDeclarations, type Draft } from './check-declarations';
import { Findings } from './findings';
import { GrammarError, type Grammar } from './grammar';
import { lint } from './lint';
import { parseGrammar } from './parse';
import { SIDES, type MetamodelRef } from './syntax';

export type { MetamodelRef };

/** Finds a metamodel that a grammar names, or throws an `InputError`. */
export type MetamodelResolver = (ref: MetamodelRef) => Metamodel;

export interface CheckedGrammar {
  /** Missing if there is an error. */
  readonly grammar?: Grammar;
  readonly problems: Problem[];
  /** What could be made of the text, errors or not. */
  readonly draft?: Draft;
}

/** Finds everything that is wrong with a grammar. */
export function checkGrammar(text: string, file: string, resolve: MetamodelResolver): CheckedGrammar {
  const findings = new Findings(text);
  const { syntax, problems } = parseGrammar(text, file);
  for (const problem of problems) findings.add(problem);
  const [source, target] = syntax ? SIDES.map((side) => load(syntax[side], resolve, findings)) : [];
  if (!syntax || !source || !target) return { problems: findings.problems };

  const draft = checkDeclarations(syntax, { findings, source, target });
  if (findings.errors === 0) for (const problem of lint(draft.grammar)) findings.add(problem);
  // After a syntax error a declaration is missing, and its uses would be reported as unknown.
  const all = findings.problems.filter(
    ({ code }) => problems.length === 0 || (code !== 'unknown-rule' && code !== 'unknown-option'),
  );
  return {
    grammar: findings.errors > 0 ? undefined : { ...draft.grammar, warnings: all },
    problems: all,
    draft,
  };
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
      error.hint ?? `Check the metamodel that the grammar names in line ${ref.place.line}.`,
    );
  }
}
