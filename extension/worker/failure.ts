import { InputError, ProblemsError, type Problem } from '../../core/errors';
import type { Failure } from './protocol';

/** Work was given up on purpose, or for a reason that the user has been told. There is nothing to show. */
export class Cancelled extends Error {
  override readonly name = 'Cancelled';
}

/** The errors that an error stands for: a broken grammar has several. */
export function problemsOf(error: InputError): readonly Problem[] {
  const listed = 'problems' in error ? (error.problems as readonly Problem[]) : [];
  const errors = listed.filter(({ severity }) => severity === 'error');
  const { message, place, hint } = error;
  return errors.length > 0 ? errors : [{ severity: 'error', message, place, hint }];
}

/** Errors lose their class between threads, so they travel as data. */
export function toFailure(error: unknown): Failure {
  if (error instanceof InputError) return { kind: 'input', problems: problemsOf(error) };
  if (error instanceof Error) return { kind: 'bug', message: error.message, stack: error.stack };
  return { kind: 'bug', message: String(error) };
}

export function toError(failure: Failure): Error {
  if (failure.kind === 'input') return new ProblemsError(failure.problems);
  if (failure.kind === 'cancelled') return new Cancelled();
  return Object.assign(new Error(failure.message), { stack: failure.stack });
}
