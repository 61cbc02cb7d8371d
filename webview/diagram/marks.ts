import type { Marks, Shape } from '../../core/view/protocol';
import { classes, svg } from '../dom';
import { counted, CYCLE_SIGN, describeTally, LETTERS, tallyParts } from '../text';
import type { Ruler } from './ruler';

export const BADGE_HEIGHT = 15;

/** A mark as a letter, sign or number, so that none rests on colour alone. */
export interface Badge {
  readonly kind: string;
  readonly text: string;
}

type Marked = Marks & Pick<Shape, 'inside' | 'cyclic'>;

export function badgesOf({ change, untranslated, findings, versions, inside, cyclic }: Marked): Badge[] {
  const badges = [
    cyclic && inside && { kind: 'cycle', text: CYCLE_SIGN },
    ...(inside ? tallyParts(inside.tally).map(([kind, text]) => ({ kind, text })) : []),
    versions !== undefined && { kind: 'presence', text: String(versions) },
    untranslated !== undefined && { kind: 'untranslated', text: '?' },
    findings && { kind: 'finding', text: '!' },
    change && { kind: change, text: LETTERS[change] },
  ];
  return badges.filter((badge) => !!badge);
}

export function markClasses({ change, untranslated, findings, absent }: Marks): string {
  return classes(
    change,
    untranslated !== undefined && 'untranslated',
    findings && 'flagged',
    absent && 'absent',
  );
}

/** The lines of a tooltip. */
export function describeMarks({
  change,
  was,
  origin,
  cyclic,
  untranslated,
  findings = [],
  versions,
  absent,
  inside,
}: Marked): string[] {
  const tally = inside && describeTally(inside.tally);
  return [
    was === undefined ? change && change[0].toUpperCase() + change.slice(1) : `Was: ${was}`,
    origin !== undefined && `From ${origin}`,
    cyclic && 'In a cycle of dependencies',
    !!tally && `Inside: ${tally}`,
    untranslated !== undefined && `Untranslated. ${untranslated}`,
    ...findings,
    versions !== undefined && `In ${counted(versions, 'version')}${absent ? ', but not in this one' : ''}`,
  ].filter((line) => typeof line === 'string');
}

export function widthOfBadges(badges: readonly Badge[], ruler: Ruler): number {
  return badges.reduce((sum, badge) => sum + widthOf(badge, ruler) + 2, 0);
}

/** Draws badges in a row that ends at `right`. */
export function drawBadges(badges: readonly Badge[], ruler: Ruler, right: number, top: number): SVGElement[] {
  let x = right - widthOfBadges(badges, ruler);
  return badges.map((badge) => {
    const [left, width] = [x + 2, widthOf(badge, ruler)];
    x = left + width;
    return svg(
      'g',
      { class: `badge ${badge.kind}` },
      svg('rect', { x: left, y: top, width, height: BADGE_HEIGHT, rx: 3 }),
      svg('text', { x: left + width / 2, y: top + 12 }, badge.text),
    );
  });
}

function widthOf({ text }: Badge, ruler: Ruler): number {
  return text.length === 1 ? BADGE_HEIGHT : ruler.width(text, 'text') + 6;
}
