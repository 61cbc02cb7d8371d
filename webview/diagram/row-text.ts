import type { ShapeRow } from '../../core/view/protocol';

/** A line of a row. Its detail is drawn more quietly. */
export interface Line {
  readonly name: string;
  readonly detail: string;
}

const SIGNATURE = /^\((.*)\)(.*)$/s;

/**
 * A row as one line, or as two where what it was and what it is do not fit into one. Parameters that would push the
 * result out of the box are left out.
 */
export function linesOf(
  { name, detail = '', sign, before, origin }: ShapeRow,
  fits: (text: string) => boolean,
): Line[] {
  const short = (start: string, text: string): string =>
    fits(start + text) ? text : text.replace(/^\(.+\)/s, '(…)');
  const remarks = [
    ...(before && before.sign !== sign ? [`${before.sign ?? 'none'} → ${sign ?? 'none'}`] : []),
    ...(origin ? [`from ${origin}`] : []),
  ].join(', ');
  let lines: Line[] = [{ name, detail: short(name, detail) }];
  const was = before?.detail ?? detail;
  if (was !== detail) {
    const now = detail.replace(/^(:| =) /, '');
    const [old, current] = fits(name + was) && fits(`→ ${now}`) ? [was, now] : differing(was, now);
    lines = joined([{ name, detail: old }], { name: '', detail: `→ ${current}` }, fits);
  }
  return remarks ? joined(lines, { name: '', detail: remarks }, fits) : lines;
}

/** Adds a line, at the end of the last one if there is room. */
function joined(lines: readonly Line[], next: Line, fits: (text: string) => boolean): Line[] {
  const { name, detail } = lines.at(-1)!;
  const both = `${detail} ${next.detail}`;
  return fits(name + both) ? lines.with(-1, { name, detail: both }) : [...lines, next];
}

/** Two signatures, with an ellipsis for the parameters that both start or end with. */
function differing(was: string, now: string): [string, string] {
  const [a, b] = [SIGNATURE.exec(was), SIGNATURE.exec(now)];
  if (!a || !b) return [was, now];
  const [olds, news] = [a[1].split(', '), b[1].split(', ')];
  const shared = Math.min(olds.length, news.length);
  let [start, end] = [0, 0];
  while (start < shared && olds[start] === news[start]) start++;
  while (start + end < shared && olds.at(-1 - end) === news.at(-1 - end)) end++;
  const cut = (parameters: string[], result: string): string => {
    const rest = parameters.slice(start, parameters.length - end);
    return `(${[...(start > 0 ? ['…'] : []), ...rest, ...(end > 0 ? ['…'] : [])].join(', ')})${result}`;
  };
  return [cut(olds, a[2]), cut(news, b[2])];
}
