import type { Finding } from '../../core/analysis/findings';
import { formatPlace } from '../../core/errors';
import { code, prose } from './style';

/** A finding with what else is known of it, one remark each. */
export function findingAsLines(
  finding: Finding,
  markdown: boolean,
  remarks: readonly string[] = [],
): string[] {
  const { message, place, side, constraint, kind } = finding;
  const tag = `${constraint ?? kind}${side === 'target' ? ', in the target' : ''}`;
  if (!markdown) {
    return [
      `${place ? `${formatPlace(place)}: ` : ''}${message}  [${tag}]`,
      ...remarks.map((it) => `    ${it}`),
    ];
  }
  const where = place ? `${code(formatPlace(place))}: ` : '';
  return [`- ${where}${prose(message)} (${prose(tag)})`, ...remarks.map((it) => `  - ${prose(it)}`)];
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
