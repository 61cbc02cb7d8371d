import { checkGrammar } from '../grammar/compile';
import type { Constraint, Grammar, Rule } from '../grammar/grammar';
import { directedForm, writtenForm } from './forms';
import { GrammarDocument, touches, type GrammarSource } from './document';
import type { Picture } from './protocol';

/** The picture of the rule or constraint at a line, or else the nearest one, or why there is none. */
export function pictureAt(source: GrammarSource, line: number): { picture?: Picture; notice?: string } {
  const drawable = new GrammarDocument(source).declarations.filter(
    ({ syntax }) => syntax.kind === 'rule' || syntax.kind === 'constraint',
  );
  // A comment belongs to the rule below it.
  const written = drawable.find(({ place }) => place.endLine >= line) ?? drawable.at(-1);
  if (!written) return { notice: 'The grammar has no rules yet.' };
  const { partial, problems } = checkGrammar(source.text, source.file, source.resolve);
  const candidates = partial && [
    ...partial.grammar.rules,
    ...partial.abstractRules,
    ...partial.grammar.constraints,
  ];
  const pattern = candidates?.find(({ place }) => touches(written.place, place));
  if (partial && pattern && !partial.broken.has(pattern)) {
    const kind = [...written.modifiers, written.syntax.kind].join(' ');
    return { picture: picture(partial.grammar, pattern, kind) };
  }
  const errors = problems.filter(({ severity }) => severity === 'error');
  const own =
    partial &&
    errors.find(({ place }) => place!.line! >= written.place.line && place!.line! <= written.place.endLine);
  const { message, place } = own ?? errors[0];
  return { notice: place?.file === source.file ? `Line ${place.line}: ${message}` : message };
}

function picture(grammar: Grammar, pattern: Rule | Constraint, kind: string): Picture {
  const { name } = pattern;
  const head = { kind, name, source: grammar.source.name, target: grammar.target.name };
  if (!('lineage' in pattern)) return { ...head, ancestors: [], forms: { rule: writtenForm(pattern) } };
  const forms = {
    rule: writtenForm(pattern),
    forward: directedForm(grammar, pattern, 'forward'),
    backward: directedForm(grammar, pattern, 'backward'),
  };
  return { ...head, ancestors: pattern.lineage.slice(0, -1), forms };
}
