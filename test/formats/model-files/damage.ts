import fc from 'fast-check';
import { bytes } from './fixtures';

const PIECES = [
  ...'<>/"\'&;=:#@.[]{},\\ \n\0é',
  '<!--',
  ']]>',
  '<![CDATA[',
  '&#x0;',
  'null',
  '-1',
  '1e999',
  '__proto__',
  'constructor',
  'xmi:id="v"',
  '<<<<<<< a\n',
];

/** A text after a few cuts, insertions, copies and changed bytes. */
export function damaged(text: string): fc.Arbitrary<Uint8Array> {
  const blow = fc.tuple(fc.nat(5), fc.nat(text.length), fc.nat(text.length), fc.constantFrom(...PIECES));
  return fc.array(blow, { minLength: 1, maxLength: 3 }).map((blows) => {
    let result = Buffer.from(text).toString('latin1');
    for (const [kind, at, other, piece] of blows) {
      const [head, tail] = [result.slice(0, at), result.slice(at)];
      const quoted = result.match(/"[^"]*"/g) ?? ['""'];
      const lines = result.split('\n');
      if (kind === 0) result = head + tail.slice(other % 4 === 0 ? tail.length : other % 30);
      else if (kind === 1) result = head + Buffer.from(bytes(piece)).toString('latin1') + tail;
      else if (kind === 2) result = head + String.fromCharCode(other % 256) + tail.slice(1);
      // These leave the syntax whole more often, and so get further.
      else if (kind === 3)
        result = head + tail.replace(/(?<=[=:] ?)"[^"]*"/, () => quoted[other % quoted.length]);
      else if (kind === 4)
        result = lines.toSpliced(at % lines.length, 0, lines[other % lines.length]).join('\n');
      else result = lines.toSpliced(at % lines.length, 1).join('\n');
    }
    return Buffer.from(result, 'latin1');
  });
}
