import { unlessBadInput } from '../errors';
import type { MetamodelResolver } from '../grammar/compile';
import type { NodeScope, Occurrence } from '../grammar/occurrences';
import { MAX_CHARACTERS, parseDeclaration, parseHead, type ParsedDeclaration } from '../grammar/parse';
import { SIDES, type Declaration, type HeadSyntax, type Name, type Side, type Span } from '../grammar/syntax';
import { splitDeclarations, tokenize, type Token } from '../grammar/tokens';
import type { Metamodel, NodeType, Reference } from '../model/metamodel';

/** The text of a grammar in an editor. */
export interface GrammarSource {
  readonly text: string;
  readonly file: string;
  readonly resolve: MetamodelResolver;
}

/** The gap before a character. Both numbers count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

interface SidedType {
  readonly side?: Side;
  readonly type?: NodeType;
}

interface DeclaredNode extends SidedType {
  readonly name: Name;
  readonly typeName: string;
  /** The name of the rule that it is inherited from. */
  readonly ancestor?: string;
}

type NamedSyntax = Extract<HeadSyntax | Declaration, { name: Name }>;

/** Whether a position is in a span or at one of its ends. */
export function touches(span: Span, { line, column }: Position): boolean {
  return (
    (line - span.line || column - span.column) >= 0 && (line - span.endLine || column - span.endColumn) <= 0
  );
}

export function tokensOf({ text, file }: GrammarSource): Token[] {
  return tokenize(text.slice(0, MAX_CHARACTERS), file);
}

/** Looks up the names of a grammar, whether it has errors or not. */
export class GrammarDocument {
  readonly declarations: readonly [ParsedDeclaration<HeadSyntax>, ...ParsedDeclaration[]];
  private readonly metamodels = new Map<Side, Metamodel | undefined>();

  /** @param caret The name being completed. It is parsed as an empty one, so that it matches no keyword. */
  constructor(
    private readonly source: GrammarSource,
    tokens = tokensOf(source),
    caret?: Token,
  ) {
    const [head, ...others] = splitDeclarations(tokens).map((piece) =>
      piece.map((token) => (token === caret ? { ...token, text: '' } : token)),
    );
    const { file } = source;
    this.declarations = [parseHead(head, file), ...others.map((piece) => parseDeclaration(piece, file))];
  }

  declarationAt(position: Position): ParsedDeclaration | undefined {
    return this.declarations.findLast(({ place }) => touches(place, position));
  }

  occurrenceAt(position: Position): Occurrence | undefined {
    return this.declarationAt(position)?.occurrences.find(({ place }) => touches(place, position));
  }

  /** The declarations of some kinds that have a name yet, in the order written. */
  named(...kinds: NamedSyntax['kind'][]): ParsedDeclaration<NamedSyntax>[] {
    return this.declarations.filter(
      (one): one is ParsedDeclaration<NamedSyntax> =>
        'name' in one.syntax && kinds.includes(one.syntax.kind) && one.syntax.name.text !== '',
    );
  }

  declaration(kind: NamedSyntax['kind'], name: string): ParsedDeclaration<NamedSyntax> | undefined {
    return this.named(kind).find(({ syntax }) => syntax.name.text === name);
  }

  metamodel(side: Side): Metamodel | undefined {
    if (!this.metamodels.has(side)) this.metamodels.set(side, this.load(side));
    return this.metamodels.get(side);
  }

  /** The nodes that are visible at an occurrence, each with the narrowest type that it is declared with. */
  nodes({ scope, place }: Occurrence): Map<string, DeclaredNode> {
    const nodes = new Map<string, DeclaredNode>();
    const add = (declaring: NodeScope, ancestor?: string): void => {
      for (const { name, type: typeName } of declaring.nodes) {
        const { side, type } = this.typed(typeName);
        const known = nodes.get(name.text);
        if (known && !(known.type && type !== known.type && type?.isA(known.type))) continue;
        nodes.set(name.text, { name, typeName: typeName.text, side, type, ancestor });
      }
      if (declaring.outer) add(declaring.outer);
    };
    add(scope);
    const lineage = new Set([this.declarationAt(place)!]);
    for (const { syntax } of lineage) {
      for (const { text } of syntax.kind === 'rule' ? syntax.parents : []) {
        const parent = this.declaration('rule', text);
        if (parent && !lineage.has(parent)) add(parent.scope, text);
        if (parent) lineage.add(parent);
      }
    }
    return nodes;
  }

  /** The type that an occurrence names. In a condition without a side, both metamodels are tried. */
  typed({ text, usage }: Occurrence): SidedType {
    const given = usage.kind === 'type' ? usage.side : undefined;
    const side = given ?? SIDES.find((either) => this.metamodel(either)?.type(text));
    return { side, type: side && this.metamodel(side)?.type(text) };
  }

  /** The type that has the reference or attribute which an occurrence names. */
  owner(occurrence: Occurrence): SidedType {
    const { usage } = occurrence;
    if (usage.kind === 'reference' && usage.type) return this.typed(usage.type);
    return ('node' in usage && usage.node !== undefined && this.nodes(occurrence).get(usage.node)) || {};
  }

  reference(occurrence: Occurrence): Reference | undefined {
    return this.owner(occurrence).type?.references.get(occurrence.text);
  }

  private load(side: Side): Metamodel | undefined {
    const ref = this.declarations[0].syntax[side];
    // The diagnostics say what is wrong with it.
    return ref.name ? unlessBadInput(() => this.source.resolve(ref)) : undefined;
  }
}
