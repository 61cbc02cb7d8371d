import type { ValueKind } from '../model/metamodel';
import { suggest } from '../suggest';
import type { Scalar } from '../versions/values';
import { call, literal, type Expression } from './expression';
import type { Findings } from './findings';
import { wholeMatch, type FunctionName } from './functions';
import type { PatternNode } from './grammar';
import type { ExpressionSyntax, Name, Span } from './syntax';

export interface Typed {
  readonly expression: Expression<PatternNode>;
  readonly kind: ValueKind;
  readonly many?: boolean;
  readonly literals?: readonly string[];
  readonly place: Span;
}

export interface ExpressionScope {
  readonly findings: Findings;
  readonly options: ReadonlyMap<string, Scalar>;
  /** Reports an unknown name itself. */
  node(name: Name): PatternNode | undefined;
  hasNode(name: string): boolean;
}

type Parameter = 'string' | 'number' | 'boolean' | 'single' | 'any';

/** The functions that a grammar can call, with the types of their parameters and their result. */
export const SIGNATURES: ReadonlyMap<string, { parameters: readonly Parameter[]; result?: ValueKind }> =
  new Map([
    ['toString', { parameters: ['single'], result: 'string' }],
    ['toInt', { parameters: ['single'], result: 'int' }],
    ['toFloat', { parameters: ['single'], result: 'float' }],
    ['toBoolean', { parameters: ['single'], result: 'boolean' }],
    ['upper', { parameters: ['string'], result: 'string' }],
    ['lower', { parameters: ['string'], result: 'string' }],
    ['length', { parameters: ['any'], result: 'int' }],
    ['matches', { parameters: ['string', 'string'], result: 'boolean' }],
    ['startsWith', { parameters: ['string', 'string'], result: 'boolean' }],
    ['endsWith', { parameters: ['string', 'string'], result: 'boolean' }],
    ['contains', { parameters: ['any', 'single'], result: 'boolean' }],
    ['defined', { parameters: ['any'], result: 'boolean' }],
    ['map', { parameters: ['single', 'single', 'single'] }],
  ]);

const KIND_WORDS = { string: 'a text', int: 'an integer', float: 'a number', boolean: 'true or false' };

export function kindOf(value: Scalar): ValueKind {
  if (typeof value === 'number') return Number.isInteger(value) ? 'int' : 'float';
  return typeof value === 'string' ? 'string' : 'boolean';
}

const isNumber = ({ kind, many }: Typed): boolean => !many && (kind === 'int' || kind === 'float');
const words = ({ kind, many }: Typed): string => (many ? `a list of ${kind} values` : KIND_WORDS[kind]);

/** Resolves the names in expressions and checks their types. A result of nothing has been reported. */
export class ExpressionChecker {
  constructor(private readonly scope: ExpressionScope) {}

  condition(syntax: ExpressionSyntax): Expression<PatternNode> | undefined {
    const typed = this.check(syntax);
    return typed && this.expect(typed, 'boolean') ? typed.expression : undefined;
  }

  check(syntax: ExpressionSyntax): Typed | undefined {
    const { place } = syntax;
    const { findings, options } = this.scope;
    if (syntax.kind === 'literal')
      return { expression: literal(syntax.value), kind: kindOf(syntax.value), place };
    if (syntax.kind === 'option') {
      const { text: name } = syntax.name;
      const value = options.get(name);
      if (value !== undefined) return { expression: { kind: 'option', name }, kind: kindOf(value), place };
      if (this.scope.hasNode(name)) {
        return findings.error(
          'type',
          place,
          `'${name}' is a node, not a value.`,
          `Name an attribute, as in ${name}.name.`,
        );
      }
      const hint =
        suggest(name, options.keys()) ?? `Declare it with 'option ${name} = …', or put a text in quotes.`;
      return findings.error('unknown-option', place, `There is no option '${name}'.`, hint);
    }
    if (syntax.kind === 'read') return this.read(syntax.node, syntax.attribute, place);
    const args = syntax.args.map((arg) => this.check(arg));
    if (!args.every((arg) => arg !== undefined)) return undefined;
    const result =
      /^\W+$/.test(syntax.name.text) && syntax.name.text < '\x7f'
        ? this.operator(syntax.name, args)
        : this.function(syntax.name, args);
    return result && { ...result, place };
  }

  /** Whether two values can be equal. */
  comparable(a: Typed, b: Typed): boolean {
    const { findings } = this.scope;
    if (!(isNumber(a) && isNumber(b)) && (a.kind !== b.kind || !a.many !== !b.many)) {
      const message = `${findings.quote(a.place)} is ${words(a)}, but ${findings.quote(b.place)} is ${words(b)}.`;
      findings.error(
        'type',
        b.place,
        message,
        'Convert one of them with toString, toInt, toFloat, toBoolean or map.',
      );
      return false;
    }
    return this.among(a, b) && this.among(b, a);
  }

  private among({ expression, place }: Typed, { literals }: Typed): boolean {
    if (!literals || expression.kind !== 'literal' || literals.includes(expression.value as string))
      return true;
    const value = String(expression.value);
    this.scope.findings.error(
      'unknown-literal',
      place,
      `The enumeration has no '${value}'.`,
      suggest(value, literals),
    );
    return false;
  }

  private read(name: Name, feature: Name, place: Span): Typed | undefined {
    const node = this.scope.node(name);
    if (!node) return undefined;
    const attribute = node.type.attributes.get(feature.text);
    if (attribute) {
      const { kind, literals, upper } = attribute;
      return { expression: { kind: 'read', node, attribute }, kind, literals, many: upper > 1, place };
    }
    const hint = node.type.references.has(feature.text)
      ? `It is a reference: write ${name.text} -${feature.text}-> other in a pattern.`
      : (suggest(feature.text, node.type.attributes.keys()) ?? 'The type has no attributes.');
    const message = `${node.type.name} has no attribute '${feature.text}'.`;
    return this.scope.findings.error('unknown-attribute', feature.place, message, hint);
  }

  private operator({ text }: Name, args: Typed[]): Omit<Typed, 'place'> | undefined {
    const [a, b, c] = args;
    const operands = args.map(({ expression }) => expression);
    const all = (parameter: Parameter): boolean => args.every((arg) => this.expect(arg, parameter));
    const giving = (kind: ValueKind, valid: boolean, many?: boolean): Omit<Typed, 'place'> | undefined =>
      valid ? { expression: call(text as FunctionName, ...operands), kind, many } : undefined;
    const wider = (x: Typed, y: Typed): ValueKind => (y.kind === 'float' ? 'float' : x.kind);

    if (['!', '&&', '||'].includes(text)) return giving('boolean', all('boolean'));
    if (text === '==' || text === '!=') return giving('boolean', this.comparable(a, b));
    if (/^[<>]/.test(text)) return giving('boolean', all(a.kind === 'string' ? 'string' : 'number'));
    if (text === '??') return giving(wider(a, b), this.comparable(a, b), a.many);
    if (text === '?') return giving(wider(b, c), this.expect(a, 'boolean') && this.comparable(b, c), b.many);
    if (text === '+' && args.some(({ kind }) => kind === 'string')) {
      return all('single')
        ? { expression: call('concat', ...args.flatMap(pieces)), kind: 'string' }
        : undefined;
    }
    if (args.length === 1) operands.unshift(literal(0));
    return giving(text === '/' ? 'float' : wider(a, b ?? a), all('number'));
  }

  private function({ text, place }: Name, args: Typed[]): Omit<Typed, 'place'> | undefined {
    const { findings } = this.scope;
    const signature = SIGNATURES.get(text);
    if (!signature) {
      return findings.error(
        'unknown-function',
        place,
        `There is no function '${text}'.`,
        suggest(text, SIGNATURES.keys()),
      );
    }
    const { parameters, result } = signature;
    if (text === 'map' ? args.length < 3 || args.length % 2 === 0 : args.length !== parameters.length) {
      const usage = text === 'map' ? 'value, key: result, key: result, …' : parameters.join(', ');
      return findings.error(
        'type',
        place,
        `'${text}' does not take ${args.length} values.`,
        `Write ${text}(${usage}).`,
      );
    }
    if (!args.every((arg, i) => this.expect(arg, parameters[i] ?? 'single'))) return undefined;
    if (text === 'matches' && !this.isPattern(args[1])) return undefined;
    if (text === 'map' && !args.every((arg, i) => i === 0 || this.comparable(args[i % 2 ? 0 : 2], arg)))
      return undefined;
    const expression = call(text as FunctionName, ...args.map((arg) => arg.expression));
    return { expression, kind: result ?? args[2].kind };
  }

  private isPattern({ expression, place }: Typed): boolean {
    let cause = 'It has to be a text in quotes.';
    try {
      if (expression.kind === 'literal') return wholeMatch(expression.value as string) instanceof RegExp;
    } catch (error) {
      cause = `${(error as Error).message}.`;
    }
    this.scope.findings.error('type', place, 'This is no regular expression.', cause);
    return false;
  }

  private expect(typed: Typed, parameter: Parameter): boolean {
    const fits =
      parameter === 'number' ? isNumber(typed) : parameter === 'single' || typed.kind === parameter;
    if (parameter === 'any' || (fits && !typed.many)) return true;
    const wanted = { ...KIND_WORDS, number: 'a number', single: 'a single value' }[parameter];
    const message = `${this.scope.findings.quote(typed.place)} is ${words(typed)}, where ${wanted} is needed.`;
    const hint =
      parameter === 'boolean'
        ? "Compare it, as with '=='."
        : 'Convert it with toString, toInt, toFloat or length.';
    this.scope.findings.error('type', typed.place, message, hint);
    return false;
  }
}

/** The operands that a value adds to a concatenation. */
export function pieces({ expression, kind }: Typed): readonly Expression<PatternNode>[] {
  if (expression.kind === 'call' && expression.name === 'concat') return expression.args;
  return [kind === 'string' ? expression : call('toString', expression)];
}
