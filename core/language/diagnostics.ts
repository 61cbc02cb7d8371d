import { InputError, type Place, type Problem } from '../errors';
import { checkGrammar, type MetamodelResolver } from '../grammar/compile';
import type { GrammarSource } from './document';

export interface Diagnostic extends Problem {
  /** Always in the grammar. */
  readonly place: Place;
  /** Where a metamodel is broken. */
  readonly cause?: Place;
}

/** The problems of a grammar. Those of a metamodel are reported where the grammar names it. */
export function diagnose({ text, file, resolve }: GrammarSource): Diagnostic[] {
  const causes = new Map<Place, Place | undefined>();
  const resolveHere: MetamodelResolver = (ref) => {
    try {
      return resolve(ref);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      causes.set(ref.place, error.place?.line ? error.place : undefined);
      throw new InputError(error.message, { place: ref.place, hint: error.hint });
    }
  };
  const { problems } = checkGrammar(text, file, resolveHere);
  return problems.map((problem) => ({
    ...problem,
    place: problem.place!,
    cause: causes.get(problem.place!),
  }));
}
