// Java's text as bytes, in any encoding that extends ASCII.
const code = (character: string): number => character.charCodeAt(0);
export const [NEWLINE, RETURN, SPACE, QUOTE, APOSTROPHE, BACKSLASH, SLASH, STAR, DOT] = [
  ...'\n\r "\'\\/*.',
].map(code);
export const [OPEN_BRACE, CLOSE_BRACE, OPEN_PAREN, CLOSE_PAREN, OPEN_BRACKET] = [...'{}()['].map(code);
export const [SEMICOLON, COMMA, EQUALS, AT] = [...';,=@'].map(code);

export function table(characters: string): Uint8Array {
  const marks = new Uint8Array(256);
  for (const character of characters) marks[code(character)] = 1;
  return marks;
}

export const IN_WORD = table('abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_$').fill(1, 128);
export const BLANK = table(' \t\n\r\f');

/** The word that ends at an index, or at a space before it. */
export function wordBefore(bytes: Uint8Array, index: number): Uint8Array {
  const end = bytes[index - 1] === SPACE ? index - 1 : index;
  let start = end;
  while (start > 0 && IN_WORD[bytes[start - 1]]) start--;
  return bytes.subarray(start, end);
}

/** Whether a name ends at an index, on its own or after `this.` or `super.`. A rename of the method changes it too. */
export function isOwnCall(bytes: Uint8Array, end: number, name: Uint8Array): boolean {
  let at = end - name.length;
  if (IN_WORD[bytes[at - 1]] || name.some((byte, i) => byte !== bytes[at + i])) return false;
  while (BLANK[bytes[--at]]);
  if (bytes[at] !== DOT) return true;
  while (BLANK[bytes[--at]]);
  return /^(this|super)$/.test(new TextDecoder().decode(wordBefore(bytes, at + 1)));
}
