import { formatProblem, type InputError, type Problem } from '../core/errors';
import type { OutputFlags } from './flags';

export { counted as count, numeral, shortName } from '../core/text';

export const EXIT = { fine: 0, findings: 1, badInput: 2, bug: 3 } as const;

/** Makes the command end with the exit code for findings. */
export function reportFindings(): void {
  process.exitCode = EXIT.findings;
}

/** Sets the exit code of an analysis. One that has found nothing passes only if it has looked at everything. */
export function reportVerdict(hasFindings: boolean, isComplete: boolean): void {
  if (hasFindings) reportFindings();
  else if (!isComplete) process.exitCode = EXIT.badInput;
}

/** Writes a command's result to standard output, or atomically to the file that `--out` names. */
export async function emit(flags: OutputFlags, result: string | Uint8Array): Promise<void> {
  if (flags.out === undefined || flags.out === '-') return void process.stdout.write(result);
  const { writeAtomically } = await import('../core/node/write');
  await writeAtomically(flags.out, result);
}

/** Writes data as JSON if `--json` is given, and otherwise as lines for a person. */
export function emitReport(flags: OutputFlags, data: unknown, lines: () => readonly string[]): Promise<void> {
  const text = flags.json ? JSON.stringify(data, undefined, 2) : printable(lines().join('\n'));
  return emit(flags, text === '' ? '' : `${text}\n`);
}

/** Writes a line to standard error. */
export function note(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function warn(problem: Problem): void {
  note(`${problem.severity}: ${formatProblem(problem)}`);
}

/** A broken grammar is one error with several problems. */
export function showError(error: InputError): void {
  const problems = 'problems' in error ? (error.problems as readonly Problem[]) : [error];
  for (const problem of problems) note(`error: ${formatProblem(problem)}`);
}

/** Keeps names and commit messages from steering the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

/** "12 ms", "3.4 s". */
export function duration(ms: number): string {
  return ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`;
}
