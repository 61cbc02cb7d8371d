import type { Change, Tally } from '../core/view/protocol';
import { html, span } from './dom';

export const CHANGES: readonly Change[] = ['added', 'removed', 'changed'];

/** The letters by which VS Code marks files. */
export const LETTERS: Readonly<Record<Change, string>> = { added: 'A', removed: 'D', changed: 'M' };

export const CYCLE_SIGN = '↻';

const SIGNS: Readonly<Record<Change, string>> = { added: '+', removed: '−', changed: '~' };

const DAY = new Intl.DateTimeFormat(undefined, { day: 'numeric', month: 'short', year: 'numeric' });
const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export function shortName(version: string): string {
  return /^[0-9a-f]{40,}$/.test(version) ? version.slice(0, 7) : version;
}

export function formatDay(date: number): string {
  return isDate(date) ? DAY.format(date) : '';
}

export function formatMoment(date: number): string {
  return isDate(date) ? MOMENT.format(date) : '';
}

/** A commit can claim any time, also one that no calendar has. */
function isDate(date: number): boolean {
  return !Number.isNaN(new Date(date).getTime());
}

/** Such as `+3` and `~1.2k`, for the kinds of change that there are. */
export function tallyParts(tally: Tally): [Change, string][] {
  const short = (count: number): string =>
    count < 1000 ? String(count) : `${(count / 1000).toFixed(count < 9950 ? 1 : 0)}k`;
  return CHANGES.filter((change) => tally[change] > 0).map((it) => [it, SIGNS[it] + short(tally[it])]);
}

export function describeTally(tally: Tally): string {
  return CHANGES.flatMap((change) => (tally[change] > 0 ? `${tally[change]} ${change}` : [])).join(', ');
}

export function tallyMark(tally: Tally): HTMLElement {
  const parts = tallyParts(tally).map(([change, text]) => span(change, text));
  return html('span', { class: 'tally', title: describeTally(tally) || undefined }, ...parts);
}
