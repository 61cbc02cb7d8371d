/** A position or range in a file. Lines and columns count from 1, and the end is exclusive. */
export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  readonly endLine?: number;
  readonly endColumn?: number;
}

/** Something wrong with the input, as plain data. */
export interface Problem {
  readonly severity: 'error' | 'warning' | 'info';
  readonly message: string;
  /** Names the kind of problem, such as `unknown-type`. */
  readonly code?: string;
  readonly place?: Place;
  /** What to do about it. */
  readonly hint?: string;
}

/** Bad input or usage, which a host shows without a stack trace. Any other error is a bug. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
  readonly place?: Place;
  readonly hint?: string;

  constructor(message: string, details: { place?: Place; hint?: string } = {}) {
    super(message);
    this.place = details.place;
    this.hint = details.hint;
  }
}

/** Bad input with several problems. Its message, place and hint are those of the first. */
export class ProblemsError extends InputError {
  constructor(readonly problems: readonly Problem[]) {
    super(problems[0].message, problems[0]);
  }
}

/** The result of some work, or nothing if it meets bad input. */
export function unlessBadInput<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    return ignoreBadInput(error);
  }
}

/** For a `catch`: gives nothing for bad input, and throws any other error on. */
export function ignoreBadInput(error: unknown): undefined {
  if (!(error instanceof InputError)) throw error;
}

/** A writer has read its own bytes back and found another model in them. This is a bug, and nothing is written. */
export class WriteMismatch extends Error {
  override readonly name: string = 'WriteMismatch';

  constructor(
    readonly file: string,
    readonly difference: string,
  ) {
    super(`${file} is not written, because it would be wrong: ${difference}. This is a bug in mvtgg.`);
  }
}

/** Gives `file:line:column`, as far as they are known. */
export function formatPlace(place: Place): string {
  return [place.file, place.line, place.column].filter((part) => part !== undefined).join(':');
}

/** Gives the place and the message on one line, and the hint on a second. */
export function formatProblem(problem: Pick<Problem, 'message' | 'place' | 'hint'>): string {
  const place = problem.place ? `${formatPlace(problem.place)}: ` : '';
  return `${place}${problem.message}${problem.hint ? `\n  hint: ${problem.hint}` : ''}`;
}
