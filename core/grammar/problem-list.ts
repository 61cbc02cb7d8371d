import { formatPlace, type Place, type Problem } from '../errors';
import { nearest } from '../suggest';
import { regexError } from './regular-expression';
import type { Span } from './syntax';

export function didYouMean(name: string, known: Iterable<string>): string | undefined {
  const meant = nearest(name, known);
  return meant && `Did you mean '${meant}'?`;
}

/** Collects the problems of one grammar. One that several rules inherit is listed once. */
export class ProblemList {
  private readonly byKey = new Map<string, Problem>();
  private readonly lines: string[];
  private readonly regexErrors = new Map<string, string | undefined>();
  /** Counts every report of an error, repeated ones too. */
  errors = 0;

  constructor(text: string) {
    this.lines = text.replace(/^\ufeff/, '').split(/\r\n?|\n/);
  }

  get sorted(): Problem[] {
    const position = ({ place }: Problem): number => (place?.line ?? 0) * 1e6 + (place?.column ?? 0);
    return [...this.byKey.values()].sort((a, b) => position(a) - position(b));
  }

  add(problem: Problem): void {
    if (problem.severity === 'error') this.errors++;
    const key = `${problem.place && formatPlace(problem.place)} ${problem.message}`;
    if (!this.byKey.has(key)) this.byKey.set(key, problem);
  }

  /** Returns `undefined`, so that a failed look-up can report and return in one statement. */
  error(code: string, place: Place, message: string, hint: string | undefined): undefined {
    this.add({ severity: 'error', code, place, message, hint });
    return undefined;
  }

  /** What is wrong with a regular expression. Each is compiled once, however many rules inherit it. */
  regexError(pattern: string): string | undefined {
    if (!this.regexErrors.has(pattern)) this.regexErrors.set(pattern, regexError(pattern));
    return this.regexErrors.get(pattern);
  }

  /** The text of a span, on one line. */
  quote({ line, column, endLine, endColumn }: Span): string {
    const lines = this.lines.slice(line - 1, endLine);
    lines[lines.length - 1] = lines[lines.length - 1].slice(0, endColumn - 1);
    lines[0] = lines[0].slice(column - 1);
    return lines.map((part) => part.trim()).join(' ');
  }
}
