import { declarationFor } from '../../formats/xmi/xml';

const LINES_PER_CHUNK = 2048;

/** Collects the lines of an XML document as UTF-8. As one string, a long history would not fit. */
export class XmlOutput {
  private lines: string[] = [];
  private readonly chunks: Uint8Array[] = [];
  private declaration = declarationFor('');

  add(line: string): void {
    if (this.lines.push(line) === LINES_PER_CHUNK) this.flush();
  }

  finish(): Uint8Array {
    this.flush();
    return Buffer.concat([Buffer.from(`${this.declaration}\n`), ...this.chunks]);
  }

  private flush(): void {
    if (this.lines.length === 0) return;
    const text = `${this.lines.join('\n')}\n`;
    if (this.declaration === declarationFor('')) this.declaration = declarationFor(text);
    this.chunks.push(new TextEncoder().encode(text));
    this.lines = [];
  }
}
