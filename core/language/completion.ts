import { BUILT_IN_METAMODELS } from '../formats/built-in';
import { attributesOf } from '../grammar/check-expression';
import { otherSide } from '../grammar/grammar';
import { SIGNATURES } from '../grammar/signatures';
import { SIDES, type Side, type Span } from '../grammar/syntax';
import type { Token } from '../grammar/tokens';
import { attributeType, KEYWORDS, referenceType, typeHeading } from './descriptions';
import { GrammarDocument, tokensOf, touches, type Position, type Source } from './document';
import type { Mention } from './scan';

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

/** Gives the names in a folder, whose path starts at the grammar's. Those of folders end with a slash. */
export type FolderReader = (path: string) => readonly string[];

export function complete(
  source: Source,
  position: Position,
  readFolder: FolderReader,
): Completions | undefined {
  const tokens = withTokenAt(tokensOf(source), position, source.file);
  const document = new GrammarDocument(source, tokens);
  const mention = document.mentionAt(position);
  if (!mention) return undefined;
  const { text, place, role } = mention;
  if (!text.startsWith('"')) return { place, items: candidates(document, mention) };

  const typed = text.slice(1, position.column - place.column);
  const folder = role.kind === 'metamodel' ? typed.slice(0, typed.lastIndexOf('/') + 1) : '';
  const isClosed = text.length > 1 && text.endsWith('"');
  const inner = {
    ...place,
    column: place.column + 1 + folder.length,
    endColumn: place.endColumn - Number(isClosed),
  };
  if (!touches(inner, position)) return undefined;
  return {
    place: inner,
    items: role.kind === 'metamodel' ? files(readFolder(folder)) : candidates(document, mention),
  };
}

/** Puts an empty name at the cursor unless something is being typed there, so that it gets a role. */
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

function candidates(document: GrammarDocument, mention: Mention): Completion[] {
  const { role, scope } = mention;
  switch (role.kind) {
    case 'keyword':
      return keywords(role.expected);
    case 'statement':
      return [...nodes(document, mention, role.side), ...keywords(role.expected)];
    case 'metamodel':
      return BUILT_IN_METAMODELS.map((label) => ({ kind: 'file', label, detail: 'built-in metamodel' }));
    case 'type':
      return types(document, role.side, role.via);
    case 'reference':
      return [...(document.owner(mention).type?.references.values() ?? [])].map((reference) => {
        const { name: label } = reference;
        const insert = role.isOpen ? `${label}-> ` : label;
        return { kind: 'reference', label, insert, detail: referenceType(reference) };
      });
    case 'attribute': {
      const { type } = document.owner(mention);
      return (type ? attributesOf(type) : []).map((attribute) => {
        return { kind: 'attribute', label: attribute.name, detail: attributeType(attribute) };
      });
    }
    case 'literal': {
      const literals = document.owner(mention).type?.attributes.get(role.attribute)?.literals ?? [];
      return literals.map((label) => ({ kind: 'literal', label }));
    }
    case 'node': {
      const opposite =
        role.opposite === undefined ? undefined : document.nodes(scope).get(role.opposite)?.side;
      return nodes(document, mention, opposite ? otherSide(opposite) : role.side, role.via);
    }
    case 'value':
      return [...nodes(document, mention), ...values(document)];
    case 'rule':
      return document
        .named('rule')
        .filter((rule) => rule !== scope.declaration)
        .map(({ name, modifiers }) => ({ kind: 'rule', label: name.text, detail: modifiers.join(' ') }));
    case 'declared':
      return [];
  }
}

function keywords(words: readonly string[]): Completion[] {
  return words.map((label) => ({ kind: 'keyword', label, note: KEYWORDS.get(label) }));
}

/** After an edge, only the types that it can lead to. */
function types(document: GrammarDocument, side: Side | undefined, via: Mention | undefined): Completion[] {
  const target = via && document.reference(via)?.target;
  const known = (via && document.owner(via).side) ?? side;
  return (known ? [known] : SIDES)
    .flatMap((either) => document.metamodel(either)?.types ?? [])
    .filter((type) => !target || type.isA(target))
    .map((type) => ({ kind: 'type', label: type.name, detail: typeHeading(type) }));
}

function nodes(
  document: GrammarDocument,
  { scope, place }: Mention,
  side?: Side,
  via?: Mention,
): Completion[] {
  const target = via && document.reference(via)?.target;
  const known = (via && document.owner(via).side) ?? side;
  return [...document.nodes(scope).values()]
    .filter((node) => node.name.place !== place && (!known || node.side === known))
    .filter(({ type }) => !target || type?.overlaps(target))
    .map(({ name, typeName }) => ({ kind: 'node', label: name.text, detail: typeName }));
}

function values(document: GrammarDocument): Completion[] {
  return [
    ...document.named('option').map(({ name }): Completion => ({ kind: 'option', label: name.text })),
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
