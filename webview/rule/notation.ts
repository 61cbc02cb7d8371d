import type { Mark, PictureEdge, PictureNode } from '../../core/language/protocol';

type Marked = Pick<PictureNode, 'mark' | 'condition'>;

/** Each mark also has a sign, so that it does not depend on colour. */
export const MARKS: Readonly<Record<Mark, { readonly sign: string; readonly meaning: string }>> = {
  context: { sign: '', meaning: 'context' },
  translated: { sign: '☑', meaning: 'translated already' },
  translate: { sign: '☐→☑', meaning: 'translated by this rule' },
  create: { sign: '++', meaning: 'created' },
  require: { sign: '∃', meaning: 'required' },
  forbid: { sign: '✕', meaning: 'forbidden' },
};

export function signOf({ mark, condition }: Marked): string {
  return `${MARKS[mark].sign}${condition ?? ''}`;
}

export function labelOf(edge: PictureEdge): string {
  return `${signOf(edge)} ${edge.reference ?? ''}`.trim();
}

export function ariaLabel(what: string, { mark }: Marked): string {
  return `${what}, ${MARKS[mark].meaning}`;
}
