import { marked, resolve } from '../grammar/grammars';

/** A grammar in an editor, with the cursor where the `§` is. */
export function editing(withCursor: string) {
  const { text, line, column } = marked(withCursor);
  return { source: { text, file: 'g.tgg', resolve }, position: { line, column } };
}
