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

/** The differences under the names of their containers. */
export function differencesAsText(differences: readonly Difference[]): string[] {
  return differences.flatMap((difference, i) => {
    const { kind, type, name, path } = difference;
    const remarks = remarksOn(difference);
    const heading = path !== '' && path !== differences[i - 1]?.path ? [path] : [];
    const line = `${path === '' ? '' : '  '}${SIGNS[kind]} ${type} ${name}`;
    if (remarks.join().length > 100) return [...heading, line, ...remarks.map((remark) => `      ${remark}`)];
    return [...heading, remarks.length > 0 ? `${line}  (${remarks.join('; ')})` : line];
  });
}

/** A section for each kind of difference. */
export function differencesAsMarkdown(differences: readonly Difference[]): string[] {
  return KINDS.flatMap((kind) => {
    const items = differences
      .filter((difference) => difference.kind === kind)
      .map((difference) => {
        const remarks = remarksOn(difference, code).join('; ');
        return `- ${prose(difference.type)} ${code(fullName(difference))}${remarks && ` (${remarks})`}`;
      });
    if (items.length === 0) return [];
    if (items.length <= MAX_UNFOLDED) return ['', `**${capitalized(kind)}**`, '', ...items];
    const summary = `<summary><b>${capitalized(kind)}</b> (${numeral(items.length)})</summary>`;
    return ['', `<details>${summary}`, '', ...items, '', '</details>'];
  });
}
