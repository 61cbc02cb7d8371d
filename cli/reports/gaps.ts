import type { Gap } from '../../core/analysis/gaps';
import type { History } from '../../core/analysis/history';
import { listed, versionLabel } from '../../core/analysis/wording';
import { formatPlace } from '../../core/errors';
import { MAX_LISTED } from '../history';
import { numeral } from '../output';
import { code, prose } from './style';

/** What a JSON report says of the things that were not looked at. */
export interface Completeness {
  readonly complete: boolean;
  readonly gaps: readonly (Omit<Gap, 'versions'> & { readonly versions: readonly string[] })[];
}

export function completeness({ transformation }: History, gaps: readonly Gap[]): Completeness {
  const { graph } = transformation.space;
  return {
    complete: gaps.length === 0,
    gaps: gaps.map((gap) => ({ ...gap, versions: gap.versions.map((version) => graph.name(version)) })),
  };
}

/** A section that lists gaps, with each hint once. Without gaps it has no lines. */
export function gapsAsLines(
  history: History,
  gaps: readonly Gap[],
  title: string,
  markdown: boolean,
): string[] {
  if (gaps.length === 0) return [];
  const shown = gaps.slice(0, MAX_LISTED);
  const items = shown.map(({ message, place, versions }) => {
    if (!place) return markdown ? prose(message) : message;
    const labels = versions.slice(0, 3).map((version) => versionLabel(history, version));
    const where = versions.length > 3 ? `${numeral(versions.length)} versions` : listed(labels);
    const rest = ` in ${where}: ${message}`;
    return markdown ? code(formatPlace(place)) + prose(rest) : formatPlace(place) + rest;
  });
  if (gaps.length > shown.length)
    items.push(`… and ${numeral(gaps.length - shown.length)} more, which --json lists`);
  const hints = [...new Set(shown.flatMap(({ hint }) => hint ?? []))];
  return markdown
    ? [`**${title}**`, '', ...items.map((it) => `- ${it}`), ...hints.flatMap((it) => ['', prose(it)])]
    : [`${title}:`, ...items.map((it) => `  ${it}`), ...hints.map((it) => `  hint: ${it}`)];
}

/** Joins blocks of lines, with an empty line between those that have any. */
export function paragraphs(...blocks: (readonly string[])[]): string[] {
  return blocks.filter((block) => block.length > 0).flatMap((block, i) => (i > 0 ? ['', ...block] : block));
}
