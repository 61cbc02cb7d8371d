import type { Place } from '../errors';
import type { Occurrence } from '../grammar/occurrences';
import type { ParsedDeclaration } from '../grammar/parse';
import { SIGNATURES } from '../grammar/signatures';
import type { Name, Span } from '../grammar/syntax';
import { attributeType, KEYWORDS, referenceType, typeListing } from './descriptions';
import { GrammarDocument, type Position, type GrammarSource } from './document';

/** What the name under the cursor stands for. */
export interface SymbolInfo {
  /** Where the name is written. */
  readonly place: Span;
  readonly code?: string;
  /** Plain text. */
  readonly note?: string;
  /** In the grammar or in an `.ecore` file. A built-in metamodel has no file. */
  readonly definition?: Place;
}

export interface OutlineItem {
  readonly kind: 'grammar' | 'rule' | 'constraint' | 'option' | 'node';
  readonly name: string;
  readonly detail: string;
  readonly place: Span;
  readonly namePlace: Span;
  readonly children: readonly OutlineItem[];
}

type Explanation = Omit<SymbolInfo, 'place'>;

/** Serves both hover and go to definition. */
export function meaningAt(source: GrammarSource, position: Position): SymbolInfo | undefined {
  const document = new GrammarDocument(source);
  const occurrence = document.occurrenceAt(position);
  const explanation = occurrence && explain(document, occurrence, source.text);
  return explanation && { ...explanation, place: occurrence.place };
}

function explain(document: GrammarDocument, occurrence: Occurrence, text: string): Explanation | undefined {
  const { usage, text: name } = occurrence;
  switch (usage.kind) {
    case 'keyword':
      return KEYWORDS.has(name) ? { note: KEYWORDS.get(name) } : undefined;
    case 'metamodel': {
      const metamodel = document.metamodel(usage.side);
      const types = metamodel?.types.filter(({ spec }) => !spec.universal) ?? [];
      const file = types[0]?.spec.place?.file;
      const note = types.map((type) => type.name).join(', ');
      return metamodel && { code: metamodel.name, note, definition: file ? { file } : undefined };
    }
    case 'type': {
      const { type } = document.typed(occurrence);
      return type && { code: typeListing(type), definition: type.spec.place };
    }
    case 'reference': {
      const reference = document.reference(occurrence);
      if (!reference) return undefined;
      const { owner, opposite, place } = reference;
      const note = opposite && `Its opposite is ${opposite.owner.name}.${opposite.name}.`;
      return { code: `${owner.name} -${name}-> ${referenceType(reference)}`, note, definition: place };
    }
    case 'attribute': {
      const attribute = document.owner(occurrence).type?.attributes.get(name);
      if (!attribute) return undefined;
      return {
        code: `${attribute.owner.name}.${name}: ${attributeType(attribute)}`,
        definition: attribute.place,
      };
    }
    case 'node': {
      const node = document.nodes(occurrence).get(name);
      if (!node) return undefined;
      const from = node.ancestor ? `, from the rule ${node.ancestor}` : '';
      const note = node.side && `A node of the ${node.side}${from}.`;
      return { code: `${name}: ${node.typeName}`, note, definition: node.name.place };
    }
    case 'value': {
      const signature = SIGNATURES.get(name);
      const option = declared(document.declaration('option', name), text);
      return option ?? (signature && { code: `${name}(${signature.usage})`, note: signature.meaning });
    }
    case 'rule':
      return declared(document.declaration('rule', name), text);
    default:
      return undefined;
  }
}

function declared(
  declaration: ParsedDeclaration<{ name: Name }> | undefined,
  text: string,
): Explanation | undefined {
  if (!declaration) return undefined;
  const { line, column, endLine, endColumn } = declaration.place;
  const lines = text.split(/\r\n?|\n/).slice(line - 1, endLine);
  lines.push(lines.pop()!.slice(0, endColumn - 1));
  return { code: lines.join('\n').slice(column - 1), definition: declaration.syntax.name.place };
}

export function outline(source: GrammarSource): OutlineItem[] {
  const declarations = new GrammarDocument(source).named('grammar', 'rule', 'constraint', 'option');
  return declarations.map(({ syntax, modifiers, place, scope }) => {
    const { kind, name } = syntax;
    const parents = kind === 'rule' ? syntax.parents.map(({ text }) => text) : [];
    const detail = [...modifiers, kind, ...(parents.length > 0 ? ['extends', parents.join(', ')] : [])].join(
      ' ',
    );
    const children = scope.nodes.map(({ name: { text, place }, type }): OutlineItem => {
      return { kind: 'node', name: text, detail: type.text, place, namePlace: place, children: [] };
    });
    return { kind, name: name.text, detail, place, namePlace: name.place, children };
  });
}
