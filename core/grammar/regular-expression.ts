import { RE2JS, RE2JSException } from 're2js';

const MAX_CHARACTERS = 1000;
/** A match takes up to this many steps for each character of the text. */
const MAX_INSTRUCTIONS = 5000;

/** Tests whole texts, in time linear in their length: RE2 never backtracks. */
export function wholeMatch(pattern: string): (text: string) => boolean {
  // Compiling takes longer than a small run's matches, and many tests are never reached.
  let compiled: RE2JS | undefined;
  return (text) => (compiled ??= RE2JS.compile(pattern, RE2JS.DOTALL)).matches(text);
}

/** What is wrong with a regular expression, if anything. */
export function regexError(pattern: string): string | undefined {
  const tooLarge = 'It is too large. Split it into several tests.';
  if (pattern.length > MAX_CHARACTERS) return tooLarge;
  try {
    return RE2JS.compile(pattern).programSize() > MAX_INSTRUCTIONS ? tooLarge : undefined;
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    if (/\(\?<?[=!]|\\[1-9]/.test(pattern)) {
      return "Look-around and back-references are not supported. Combine tests with '&&' and '!'.";
    }
    return `${error.message.replace('error parsing regexp', 'Check it')}.`;
  }
}
