import { diffArrays } from 'diff';
import type { Party } from '../../analysis/findings';
import type { Labels } from '../describe';

export type Texts = Readonly<Record<Party | 'base', string>>;

export interface LineOptions {
  readonly labels?: Labels;
  readonly markerSize?: number;
  /** The side whose lines are taken where the two conflict. */
  readonly prefer?: Party;
}

/**
 * Merges three texts by line as `git merge-file` does, for a machine on which Git cannot be started.
 * The lines of the base that both sides keep cut the texts into stretches, and each stretch is merged alone.
 */
export function diff3(texts: Texts, options: LineOptions): { text: string; conflicts: number } {
  const { labels = { ours: 'ours', theirs: 'theirs' }, markerSize = 7, prefer } = options;
  const [base, ours, theirs] = [texts.base, texts.ours, texts.theirs].map(
    (text): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [],
  );
  const lineEnd = ours.at(0)?.endsWith('\r\n') ? '\r\n' : '\n';
  const ended = (text: string): string => (text === '' || text.endsWith('\n') ? text : text + lineEnd);
  const marker = (sign: string, label = ''): string => `${sign.repeat(markerSize)} ${label}`.trim() + lineEnd;
  let [text, conflicts] = ['', 0];
  for (const { between, shared } of stretches(base, [ours, theirs])) {
    const [old, own, other] = between.map((lines) => lines.join(''));
    if (other === old || other === own) text += own;
    else if (own === old) text += other;
    else {
      // The lines that both sides have in a conflict stay outside the markers.
      for (const part of stretches(between[1], [between[2]])) {
        const [first, second] = part.between.map((lines) => lines.join(''));
        if (prefer || first === second) text += prefer === 'theirs' ? second : first;
        else {
          conflicts++;
          text += marker('<', labels.ours) + ended(first) + marker('=');
          text += ended(second) + marker('>', labels.theirs);
        }
        text += part.shared;
      }
    }
    text += shared;
  }
  return { text, conflicts };
}

/** Each line of a text that all others keep, after what each of the texts has since the last such line. */
function* stretches(lines: string[], others: string[][]): Generator<{ between: string[][]; shared: string }> {
  const texts = [lines, ...others];
  const kept = others.map((other) => keptLines(lines, other));
  let starts = texts.map(() => 0);
  for (let line = 0; line < lines.length; line++) {
    if (!kept.every((places) => places.has(line))) continue;
    const ends = [line, ...kept.map((places) => places.get(line)!)];
    yield { between: texts.map((text, i) => text.slice(starts[i], ends[i])), shared: lines[line] };
    starts = ends.map((end) => end + 1);
  }
  yield { between: texts.map((text, i) => text.slice(starts[i])), shared: '' };
}

/** For each line that an edit keeps, its new index by its old one. */
function keptLines(before: string[], after: string[]): Map<number, number> {
  const kept = new Map<number, number>();
  let [old, now] = [0, 0];
  for (const { added, removed, count } of diffArrays(before, after)) {
    if (added) now += count;
    else if (removed) old += count;
    else for (let i = 0; i < count; i++) kept.set(old++, now++);
  }
  return kept;
}
