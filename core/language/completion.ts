import { BUILT_IN_METAMODELS } from '../formats/built-in-languages';
import { attributesOf } from '../grammar/check-expression';
import { otherSide } from '../grammar/grammar';
import type { Occurrence } from '../grammar/occurrences';
import { SIGNATURES } from '../grammar/signatures';
import { SIDES, type Side, type Span } from '../grammar/syntax';
import type { Token } from '../grammar/tokens';
import { attributeType, KEYWORDS, referenceType, typeHeading } from './descriptions';
import { GrammarDocument, tokensOf, touches, type Position, type GrammarSource } from './document';

export interface Completion {
  readonly kind:
    | 'keyword'
    | 'type'
    | 'reference'
    | 'attribute'
    | 'node'
    | 'rule'
    | 'option'
    | 'function'
    | 'literal'
    | 'file'
    | 'folder';
  readonly label: string;
  /** What is inserted, if that is more than the label. */
  readonly insert?: string;
  readonly detail?: string;
  /** Plain text. */
  readonly note?: string;
}

export interface Completions {
  /** What an item replaces: the word or the part of a text that the cursor is in. */
  readonly place: Span;
  readonly items: readonly Completion[];
}

/** Lists a folder, given relative to the grammar's. Names of subfolders end with a slash. */
type FolderReader = (path: string) => readonly string[];

export function complete(
  source: GrammarSource,
  position: Position,
  readFolder: FolderReader,
): Completions | undefined {
  const tokens = withTokenAt(tokensOf(source), position, source.file);
  const caret = tokens.findLast(({ kind, place }) => kind === 'name' && touches(place, position));
  const document = new GrammarDocument(source, tokens, caret);
  const occurrence = document.occurrenceAt(position);
  if (!occurrence) return undefined;
  const { text, place, usage } = occurrence;
  if (!text.startsWith('"')) {
    const words = new Set(document.declarationAt(position)!.keywordsAtCaret);
    return { place, items: [...candidates(document, occurrence), ...keywords([...words])] };
  }

  const typed = text.slice(1, position.column - place.column);
  const folder = usage.kind === 'metamodel' ? typed.slice(0, typed.lastIndexOf('/') + 1) : '';
  const isClosed = text.length > 1 && text.endsWith('"');
  const inner = {
    ...place,
    column: place.column + 1 + folder.length,
    endColumn: place.endColumn - Number(isClosed),
  };
  if (!touches(inner, position)) return undefined;
  return {
    place: inner,
    items: usage.kind === 'metamodel' ? files(readFolder(folder)) : candidates(document, occurrence),
  };
}

/** Puts an empty name at the cursor unless a token is there, so that the parser records what it expects. */
function withTokenAt(tokens: Token[], position: Position, file: string): Token[] {
  const { line, column } = position;
  const isAfter = ({ place }: Token): boolean => (place.line - line || place.column - column) >= 0;
  const isTyped = (token: Token): boolean => {
    const { kind, text, place } = token;
    if (!touches(place, position) || kind === 'symbol') return false;
    const isAtEnd = place.endLine === line && place.endColumn === column;
    return kind === 'name' || (!isAfter(token) && (!isAtEnd || (kind !== 'arrow' && !text.endsWith('*/'))));
  };
  if (tokens.some(isTyped)) return tokens;
  const at = tokens.findIndex(isAfter);
  const place = { file, line, column, endLine: line, endColumn: column };
  return tokens.toSpliced(at < 0 ? tokens.length : at, 0, { kind: 'name', text: '', place });
}

function candidates(document: GrammarDocument, occurrence: Occurrence): Completion[] {
  const { usage } = occurrence;
  switch (usage.kind) {
    case 'metamodel':
      return BUILT_IN_METAMODELS.map((label) => ({ kind: 'file', label, detail: 'built-in metamodel' }));
    case 'type':
      return types(document, usage.side, usage.via);
    case 'reference':
      return [...(document.owner(occurrence).type?.references.values() ?? [])].map((reference) => {
        const { name: label } = reference;
        const insert = usage.isOpen ? `${label}-> ` : label;
        return { kind: 'reference', label, insert, detail: referenceType(reference) };
      });
    case 'attribute': {
      const { type } = document.owner(occurrence);
      return (type ? attributesOf(type) : []).map((attribute) => {
        return { kind: 'attribute', label: attribute.name, detail: attributeType(attribute) };
      });
    }
    case 'literal': {
      const literals = document.owner(occurrence).type?.attributes.get(usage.attribute)?.literals ?? [];
      return literals.map((label) => ({ kind: 'literal', label }));
    }
    case 'node': {
      const opposite =
        usage.opposite === undefined ? undefined : document.nodes(occurrence).get(usage.opposite)?.side;
      return nodes(document, occurrence, opposite ? otherSide(opposite) : usage.side, usage.via);
    }
    case 'value':
      return [...nodes(document, occurrence), ...values(document)];
    case 'rule':
      return document
        .named('rule')
        .filter(({ place }) => !touches(place, occurrence.place))
        .map(({ syntax, modifiers }) => ({
          kind: 'rule',
          label: syntax.name.text,
          detail: modifiers.join(' '),
        }));
    case 'keyword':
    case 'declared':
      return [];
  }
}

function keywords(words: readonly string[]): Completion[] {
  return words.map((label) => ({ kind: 'keyword', label, note: KEYWORDS.get(label) }));
}

/** After an edge, only the types that it can lead to. */
function types(document: GrammarDocument, side: Side | undefined, via: Occurrence | undefined): Completion[] {
  const target = via && document.reference(via)?.target;
  const known = (via && document.owner(via).side) ?? side;
  return (known ? [known] : SIDES)
    .flatMap((either) => document.metamodel(either)?.types ?? [])
    .filter((type) => !target || type.isA(target))
    .map((type) => ({ kind: 'type', label: type.name, detail: typeHeading(type) }));
}

function nodes(
  document: GrammarDocument,
  occurrence: Occurrence,
  side?: Side,
  via?: Occurrence,
): Completion[] {
  const target = via && document.reference(via)?.target;
  const known = (via && document.owner(via).side) ?? side;
  return [...document.nodes(occurrence).values()]
    .filter((node) => !known || node.side === known)
    .filter(({ type }) => !target || type?.overlaps(target))
    .map(({ name, typeName }) => ({ kind: 'node', label: name.text, detail: typeName }));
}

function values(document: GrammarDocument): Completion[] {
  return [
    ...document
      .named('option')
      .map(({ syntax }): Completion => ({ kind: 'option', label: syntax.name.text })),
    ...[...SIGNATURES].map(([label, { usage, meaning }]): Completion => {
      return { kind: 'function', label, detail: `(${usage})`, note: meaning };
    }),
    ...keywords(['true', 'false']),
  ];
}

function files(names: readonly string[]): Completion[] {
  return names
    .filter((name) => /^[^.].*(\/|\.ecore)$/.test(name))
    .map((label) => ({ kind: label.endsWith('/') ? 'folder' : 'file', label }));
}
