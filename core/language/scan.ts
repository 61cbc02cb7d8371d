/** Finds what each name in a grammar stands for from the tokens around it, so that it works on half-typed text. */
import { metamodelRef } from '../grammar/parse';
import {
  DIRECTIONS,
  SIDES,
  spanning,
  type MetamodelRef,
  type Name,
  type Side,
  type Span,
} from '../grammar/syntax';
import { DECLARATION_WORDS, splitDeclarations, type Token } from '../grammar/tokens';
import { scanBody } from './scan-body';

export type Role =
  | { readonly kind: 'keyword'; readonly expected: readonly string[] }
  | { readonly kind: 'metamodel'; readonly side: Side }
  /** `via` is the edge that leads to the node. */
  | { readonly kind: 'type'; readonly side?: Side; readonly via?: Mention }
  /** A reference of a node, or in `ignore` of a type. */
  | { readonly kind: 'reference'; readonly node?: string; readonly type?: Mention; readonly isOpen?: boolean }
  | { readonly kind: 'attribute'; readonly node: string }
  /** A text that an attribute is compared with. */
  | { readonly kind: 'literal'; readonly node: string; readonly attribute: string }
  | { readonly kind: 'node'; readonly side?: Side; readonly via?: Mention; readonly opposite?: string }
  /** The first word of a statement, with the keywords that can stand there. */
  | { readonly kind: 'statement'; readonly side?: Side; readonly expected: readonly string[] }
  /** An option, a function or a truth value. */
  | { readonly kind: 'value' }
  | { readonly kind: 'rule' }
  /** The name that a declaration gives. */
  | { readonly kind: 'declared' };

export interface Mention extends Name {
  readonly role: Role;
  readonly scope: Scope;
}

/** The nodes of a rule, a constraint or a condition. */
export interface Scope {
  readonly nodes: { readonly name: Name; readonly type: Mention }[];
  readonly declaration: Scanned;
  readonly outer?: Scope;
}

/** A declaration, or the head. */
export class Scanned {
  readonly scope: Scope = { nodes: [], declaration: this };
  readonly mentions: Mention[] = [];
  readonly parents: string[] = [];
  readonly metamodels: Partial<Record<Side, MetamodelRef>> = {};
  readonly modifiers: string[] = [];
  /** Its keyword, such as `rule`. */
  kind = '';
  name?: Name;

  constructor(readonly place: Span) {}

  mention({ text, place }: Name, role: Role, scope = this.scope): Mention {
    this.mentions.push({ text, place, role, scope });
    return this.mentions.at(-1)!;
  }
}

const STARTS = [...DECLARATION_WORDS, 'abstract', ...DIRECTIONS];

export function scan(tokens: readonly Token[]): Scanned[] {
  return splitDeclarations(tokens).flatMap((piece, index) => {
    if (piece.length === 0) return [];
    const scanned = new Scanned(spanning(piece[0].place, piece.at(-1)!.place));
    new Heading(piece, scanned).scan(index === 0);
    return scanned;
  });
}

/** Scans a declaration up to its body, and what follows that. */
class Heading {
  private at = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly scanned: Scanned,
  ) {}

  scan(isHead: boolean): void {
    const { scanned } = this;
    const starts = isHead ? ['grammar', ...DIRECTIONS] : STARTS;
    for (let word; !scanned.kind && (word = this.keyword(starts));) {
      if (word === 'grammar' || DECLARATION_WORDS.includes(word)) scanned.kind = word;
      else scanned.modifiers.push(word);
    }
    if (scanned.kind === 'ignore') this.ignore();
    else if (scanned.kind === 'prefer') this.prefer();
    else {
      scanned.name = this.name({ kind: 'declared' });
      if (scanned.kind === 'grammar') this.head();
      if (scanned.kind === 'rule') this.rule();
      if (scanned.kind === 'constraint') this.constraint();
      if (scanned.kind === 'option' && this.take('=')) this.name({ kind: 'value' });
    }
    for (const token of this.tokens.slice(this.at)) {
      if (token.kind === 'name') scanned.mention(token, { kind: 'keyword', expected: STARTS });
    }
  }

  private head(): void {
    for (const side of SIDES) {
      this.take(';');
      const token = this.keyword([side]) === side ? this.next : undefined;
      if (!token || !['name', 'text', 'unclosed'].includes(token.kind)) return;
      this.scanned.mention(this.tokens[this.at++], { kind: 'metamodel', side });
      if (token.kind !== 'unclosed') this.scanned.metamodels[side] = metamodelRef(token);
    }
  }

  private rule(): void {
    if (this.next?.text !== 'when' && this.keyword(['extends', 'when']) === 'extends') {
      this.scanned.parents.push(...this.rules());
      if (this.next?.text !== 'when') this.keyword(['when']);
    }
    this.at = scanBody(this.tokens, this.at, this.scanned);
  }

  private constraint(): void {
    this.keyword(['on']);
    const side = this.side();
    this.at = scanBody(this.tokens, this.at, this.scanned, side);
  }

  private ignore(): void {
    const side = this.side();
    do {
      const type = this.name({ kind: 'type', side });
      if (this.take('.')) this.name({ kind: 'reference', type });
    } while (this.take(','));
  }

  private prefer(): void {
    if (this.next?.text === 'first') this.keyword(['first']);
    do this.rules();
    while (this.next?.place.line === this.tokens[this.at - 1].place.line && this.keyword(['over']));
  }

  private rules(): string[] {
    const names: string[] = [];
    do names.push(this.name({ kind: 'rule' })?.text ?? '');
    while (this.take(','));
    return names;
  }

  private side(): Side | undefined {
    const word = this.keyword(SIDES);
    return SIDES.find((side) => side === word);
  }

  private get next(): Token | undefined {
    return this.tokens[this.at];
  }

  private keyword(expected: readonly string[]): string | undefined {
    return this.name({ kind: 'keyword', expected })?.text;
  }

  private name(role: Role): Mention | undefined {
    return this.next?.kind === 'name' ? this.scanned.mention(this.tokens[this.at++], role) : undefined;
  }

  private take(text: string): boolean {
    return this.next?.text === text && ++this.at > 0;
  }
}
