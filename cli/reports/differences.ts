import type { Difference } from '../../core/analysis/diff/diff';
import { fullName } from '../../core/notation/naming';
import { remarksOn } from '../../core/analysis/wording';
import { numeral } from '../output';
import { capitalized, code, prose } from './style';

const SIGNS = { added: '+', removed: '-', changed: '~', renamed: '=', moved: '>' } as const;
const KINDS = Object.keys(SIGNS) as Difference['kind'][];
/** A longer list is folded away in Markdown. */
const MAX_UNFOLDED = 25;

export function tally(differences: readonly Difference[]): Record<Difference['kind'], number> {
  const counts = { added: 0, removed: 0, changed: 0, renamed: 0, moved: 0 };
  for (const { kind } of differences) counts[kind]++;
  return counts;
}

/** Such as `2 added, 1 renamed`. */
export function summaryOf(differences: readonly Difference[]): string {
  const counts = Object.entries(tally(differences)).filter(([, count]) => count > 0);
  return counts.map(([kind, count]) => `${numeral(count)} ${kind}`).join(', ') || 'no differences';
}

/** A difference, with those inside it if it has been moved or renamed. */
interface Item {
  readonly difference: Difference;
  readonly inner: Item[];
}

/** Puts what has changed in a moved or renamed element under that element. */
function nested(differences: readonly Difference[]): Item[] {
  const outermost: Item[] = [];
  const relocated = new Map<string, Item>();
  // A container comes before its contents, since the differences are sorted by path.
  for (const difference of differences) {
    const item: Item = { difference, inner: [] };
    (relocated.get(laterPath(difference))?.inner ?? outermost).push(item);
    if (difference.kind === 'moved' || difference.kind === 'renamed')
      relocated.set(fullName(difference), item);
  }
  return outermost;
}

function laterPath(difference: Difference): string {
  return difference.laterPath ?? difference.path;
}

/** An operation goes by its signature where its name alone would not say which it is. */
function shownName({ name, signature, overloaded, before }: Difference): string {
  const isInRemarks = before?.name === name && before.signature !== signature;
  return (overloaded && !isInRemarks && signature) || name;
}

/** The differences under the names of their containers. */
export function differencesAsText(differences: readonly Difference[]): string[] {
  const linesOf = ({ difference, inner }: Item, indent: string): string[] => {
    const remarks = remarksOn(difference);
    const line = `${indent}${SIGNS[difference.kind]} ${difference.type} ${shownName(difference)}`;
    const own =
      remarks.join().length > 100
        ? [line, ...remarks.map((remark) => `${indent || '  '}    ${remark}`)]
        : [remarks.length > 0 ? `${line}  (${remarks.join('; ')})` : line];
    return [...own, ...inner.flatMap((item) => linesOf(item, `${indent}  `))];
  };
  return nested(differences).flatMap((item, i, items) => {
    const path = laterPath(item.difference);
    const heading = path !== '' && (i === 0 || path !== laterPath(items[i - 1].difference)) ? [path] : [];
    return [...heading, ...linesOf(item, path === '' ? '' : '  ')];
  });
}

/** A section for each kind of difference. */
export function differencesAsMarkdown(differences: readonly Difference[]): string[] {
  const linesOf = ({ difference, inner }: Item, indent: string): string[] => {
    const { kind, type, path } = difference;
    const name = shownName(difference);
    const remarks = remarksOn(difference, code).join('; ');
    const subject = indent
      ? `${kind} ${prose(type)} ${code(name)}`
      : `${prose(type)} ${code(fullName({ path, name }))}`;
    return [
      `${indent}- ${subject}${remarks && ` (${remarks})`}`,
      ...inner.flatMap((item) => linesOf(item, `${indent}  `)),
    ];
  };
  const all = nested(differences);
  return KINDS.flatMap((kind) => {
    const items = all.filter(({ difference }) => difference.kind === kind);
    const lines = items.flatMap((item) => linesOf(item, ''));
    if (lines.length === 0) return [];
    if (lines.length <= MAX_UNFOLDED) return ['', `**${capitalized(kind)}**`, '', ...lines];
    const summary = `<summary><b>${capitalized(kind)}</b> (${numeral(items.length)})</summary>`;
    return ['', `<details>${summary}`, '', ...lines, '', '</details>'];
  });
}
