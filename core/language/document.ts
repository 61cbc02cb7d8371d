import { InputError } from '../errors';
import type { MetamodelResolver } from '../grammar/compile';
import { MOST_CHARACTERS } from '../grammar/parse';
import { SIDES, type Name, type Side, type Span } from '../grammar/syntax';
import { tokenize, type Token } from '../grammar/tokens';
import type { Metamodel, NodeType, Reference } from '../model/metamodel';
import { scan, type Mention, type Scanned, type Scope } from './scan';

/** The text of a grammar in an editor. */
export interface Source {
  readonly text: string;
  readonly file: string;
  readonly resolve: MetamodelResolver;
}

/** The gap before a character. Both numbers count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export interface DeclaredNode {
  readonly name: Name;
  readonly typeName: string;
  readonly side?: Side;
  readonly type?: NodeType;
  readonly declaration: Scanned;
}

/** Whether a position is in a span or at one of its ends. */
export function touches(span: Span, { line, column }: Position): boolean {
  return (
    (line - span.line || column - span.column) >= 0 && (line - span.endLine || column - span.endColumn) <= 0
  );
}

export function tokensOf({ text, file }: Pick<Source, 'text' | 'file'>): Token[] {
  return tokenize(text.slice(0, MOST_CHARACTERS), file);
}

/** Looks up the names of a grammar, whether it parses or not. */
export class GrammarDocument {
  readonly declarations: readonly Scanned[];
  private readonly metamodels = new Map<Side, Metamodel | undefined>();

  constructor(
    private readonly source: Source,
    tokens = tokensOf(source),
  ) {
    this.declarations = scan(tokens);
  }

  mentionAt(position: Position): Mention | undefined {
    const declaration = this.declarations.findLast(({ place }) => touches(place, position));
    return declaration?.mentions.findLast(({ place }) => touches(place, position));
  }

  named(kind: string): (Scanned & { name: Name })[] {
    return this.declarations.filter(
      (one): one is Scanned & { name: Name } => one.kind === kind && !!one.name,
    );
  }

  declaration(kind: string, name: string): Scanned | undefined {
    return this.named(kind).find((one) => one.name.text === name);
  }

  metamodel(side: Side): Metamodel | undefined {
    if (!this.metamodels.has(side)) this.metamodels.set(side, this.load(side));
    return this.metamodels.get(side);
  }

  /** The nodes that can be named in a scope, each as it is declared most narrowly. */
  nodes(scope: Scope): Map<string, DeclaredNode> {
    const scopes = new Set([scope]);
    for (const { outer, declaration } of scopes) {
      const parents = declaration.parents.flatMap((name) => this.declaration('rule', name)?.scope ?? []);
      for (const next of outer ? [outer] : parents) scopes.add(next);
    }
    const nodes = new Map<string, DeclaredNode>();
    for (const { nodes: declared, declaration } of scopes) {
      for (const { name, type: mention } of declared) {
        const { side, type } = this.typed(mention);
        const known = nodes.get(name.text);
        if (known && !(known.type && type !== known.type && type?.isA(known.type))) continue;
        nodes.set(name.text, { name, typeName: mention.text, side, type, declaration });
      }
    }
    return nodes;
  }

  /** The type that a mention names. A condition need not say its side. */
  typed({ text, role }: Mention): { side?: Side; type?: NodeType } {
    const given = role.kind === 'type' ? role.side : undefined;
    const side = given ?? SIDES.find((either) => this.metamodel(either)?.type(text));
    return { side, type: side && this.metamodel(side)?.type(text) };
  }

  /** The type whose feature is mentioned. */
  owner({ role, scope }: Mention): { side?: Side; type?: NodeType } {
    if (role.kind === 'reference' && role.type) return this.typed(role.type);
    return ('node' in role && role.node !== undefined && this.nodes(scope).get(role.node)) || {};
  }

  reference(mention: Mention): Reference | undefined {
    return this.owner(mention).type?.references.get(mention.text);
  }

  private load(side: Side): Metamodel | undefined {
    const ref = this.declarations[0]?.metamodels[side];
    try {
      return ref && this.source.resolve(ref);
    } catch (error) {
      // The diagnostics say what is wrong with it.
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }
}
