/** The sizes and weights that styles/shapes.css gives the texts of a diagram. */
const FONTS = { title: '600 13px', text: '12px' };

export type Font = keyof typeof FONTS;

/** Measures texts in the page's font. */
export class Ruler {
  private readonly context = document.createElement('canvas').getContext('2d')!;
  private readonly family = getComputedStyle(document.body).fontFamily;
  private readonly widths = new Map<string, number>();

  width(text: string, font: Font): number {
    const key = `${font} ${text}`;
    if (!this.widths.has(key)) {
      this.context.font = `${FONTS[font]} ${this.family}`;
      this.widths.set(key, Math.ceil(this.context.measureText(text).width));
    }
    return this.widths.get(key)!;
  }

  /** A text on one line, with its end left out if it is too wide, or with `keep` set to `end` its start. */
  clipped(text: string, font: Font, room: number, keep: 'start' | 'end' = 'start'): string {
    const line = oneLine(text);
    if (this.width(line, font) <= room) return line;
    const letters = [...line];
    const cut = (length: number): string =>
      keep === 'start'
        ? `${letters.slice(0, length).join('')}…`
        : `…${letters.slice(letters.length - length).join('')}`;
    let length = Math.floor((letters.length * room) / this.width(line, font));
    while (length > 0 && this.width(cut(length), font) > room) length--;
    return cut(length);
  }
}

/** Turns line breaks, and whatever XML cannot hold, into spaces. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\u2028\u2029\ufffe\uffff]+/gu, ' ');
}
