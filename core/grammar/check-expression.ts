import type { Attribute, NodeType, ValueKind } from '../model/metamodel';
import { suggest } from '../suggest';
import type { Scalar } from '../versions/values';
import { call, literal, type Expression } from './expression';
import { didYouMean, type ProblemList } from './problem-list';
import type { FunctionName } from './functions';
import type { PatternNode } from './grammar';
import { SIGNATURES, type Parameter } from './signatures';
import type { ExpressionSyntax, Name, Span } from './syntax';

export interface Typed {
  readonly expression: Expression<PatternNode>;
  readonly kind: ValueKind;
  readonly many?: boolean;
  readonly literals?: readonly string[];
  /** For `?`, `??` and `map`, the operands that can become the result. */
  readonly outcomes?: readonly Typed[];
  readonly place: Span;
}

export interface ExpressionContext {
  readonly problems: ProblemList;
  readonly options: ReadonlyMap<string, Scalar>;
  /** Reports an unknown name itself. */
  node(name: Name): PatternNode | undefined;
  hasNode(name: string): boolean;
}

const KIND_WORDS = { string: 'a text', int: 'an integer', float: 'a number', boolean: 'true or false' };

/** The attributes of a type, without the technical ones that a file format adds. */
export function attributesOf(type: NodeType): Attribute[] {
  return [...type.attributes.values()].filter(({ technical }) => !technical);
}

function kindOf(value: Scalar): ValueKind {
  if (typeof value === 'number') return Number.isInteger(value) ? 'int' : 'float';
  return typeof value === 'string' ? 'string' : 'boolean';
}

const isNumber = ({ kind, many }: Typed): boolean => !many && (kind === 'int' || kind === 'float');
const widest = (all: readonly Typed[]): ValueKind =>
  all.find(({ kind }) => kind === 'float')?.kind ?? all[0].kind;
const words = ({ kind, many }: Typed): string => (many ? `a list of ${kind} values` : KIND_WORDS[kind]);

/** Resolves the names in expressions and checks their types. `undefined` means that an error was reported. */
export class ExpressionChecker {
  constructor(private readonly context: ExpressionContext) {}

  condition(syntax: ExpressionSyntax): Expression<PatternNode> | undefined {
    if (syntax.kind === 'call' && syntax.name.text === '?') {
      const branch = this.check(syntax.args[1]);
      if (branch && branch.kind !== 'boolean') {
        const message = `This whole condition is a choice, which gives ${words(branch)}.`;
        const hint = 'Put the choice in parentheses, as in a.x == (test ? value : otherValue).';
        return this.context.problems.error('type', syntax.place, message, hint);
      }
    }
    const typed = this.check(syntax);
    return typed && this.expect(typed, 'boolean') ? typed.expression : undefined;
  }

  check(syntax: ExpressionSyntax): Typed | undefined {
    const { place } = syntax;
    if (syntax.kind === 'literal')
      return { expression: literal(syntax.value), kind: kindOf(syntax.value), place };
    if (syntax.kind === 'option') return this.option(syntax.name);
    if (syntax.kind === 'read') return this.read(syntax.node, syntax.attribute, place);
    const args = syntax.args.map((arg) => this.check(arg));
    if (!args.every((arg) => arg !== undefined)) return undefined;
    const result = /^[-+*/%!?&|<>=]/.test(syntax.name.text)
      ? this.operator(syntax.name, args)
      : this.function(syntax.name, args);
    return result && { ...result, place };
  }

  /** Whether two values can be equal. */
  comparable(a: Typed, b: Typed): boolean {
    const { problems } = this.context;
    if (!(isNumber(a) && isNumber(b)) && (a.kind !== b.kind || !a.many !== !b.many)) {
      const message = `${problems.quote(a.place)} is ${words(a)}, but ${problems.quote(b.place)} is ${words(b)}.`;
      problems.error(
        'type',
        b.place,
        message,
        'Convert one of them with toString, toInt, toFloat, toBoolean or map.',
      );
      return false;
    }
    return this.fitsEnumeration(a, b) && this.fitsEnumeration(b, a);
  }

  /** Whether the constants that an expression can give are literals of the other's enumeration, if it has one. */
  private fitsEnumeration({ expression, place, outcomes }: Typed, other: Typed): boolean {
    const { literals } = other;
    if (outcomes) return outcomes.every((outcome) => this.fitsEnumeration(outcome, other));
    if (!literals || expression.kind !== 'literal') return true;
    const value = String(expression.value);
    if (literals.includes(value)) return true;
    const hint = suggest(value, literals) ?? 'It has no literals at all.';
    this.context.problems.error('unknown-literal', place, `The enumeration has no '${value}'.`, hint);
    return false;
  }

  private option({ text: name, place }: Name): Typed | undefined {
    const { problems, options } = this.context;
    const value = options.get(name);
    if (value !== undefined) return { expression: { kind: 'option', name }, kind: kindOf(value), place };
    if (this.context.hasNode(name)) {
      const hint = `Name an attribute, as in ${name}.name. Two nodes always differ, unless the rule has 'allow a == b'.`;
      return problems.error('type', place, `'${name}' is a node, not a value.`, hint);
    }
    const hint = /^(null|nil|none|undefined)$/i.test(name)
      ? 'Test for a value with defined(node.attribute).'
      : (didYouMean(name, [...options.keys(), 'true', 'false']) ??
        `Write a text or a literal in quotes, an attribute as node.${name}, or declare 'option ${name} = …'.`);
    return problems.error('unknown-option', place, `There is no option '${name}'.`, hint);
  }

  private read(name: Name, feature: Name, place: Span): Typed | undefined {
    const node = this.context.node(name);
    if (!node) return undefined;
    const attribute = node.type.attributes.get(feature.text);
    if (attribute && !attribute.fingerprint) {
      const { kind, literals, upper } = attribute;
      return { expression: { kind: 'read', node, attribute }, kind, literals, many: upper > 1, place };
    }
    const hint = node.type.references.has(feature.text)
      ? `It is a reference: write ${name.text} -${feature.text}-> other in a pattern.`
      : (suggest(
          feature.text,
          attributesOf(node.type).map(({ name }) => name),
        ) ?? 'The type has no attributes.');
    const message = `${node.type.name} has no attribute '${feature.text}'.`;
    return this.context.problems.error('unknown-attribute', feature.place, message, hint);
  }

  private operator({ text }: Name, args: Typed[]): Omit<Typed, 'place'> | undefined {
    const [a, b, c] = args;
    const operands = args.map(({ expression }) => expression);
    const all = (parameter: Parameter): boolean => args.every((arg) => this.expect(arg, parameter));
    const giving = (kind: ValueKind, valid: boolean): Omit<Typed, 'place'> | undefined =>
      valid ? { expression: call(text as FunctionName, ...operands), kind } : undefined;
    const choosing = (...outcomes: [Typed, Typed]): Omit<Typed, 'place'> | undefined => {
      const choice = giving(widest(outcomes), this.comparable(...outcomes));
      return choice && { ...choice, many: outcomes[0].many, outcomes };
    };

    if (['!', '&&', '||'].includes(text)) return giving('boolean', all('boolean'));
    if (text === '==' || text === '!=') return giving('boolean', this.comparable(a, b));
    if (/^[<>]/.test(text)) return giving('boolean', all(a.kind === 'string' ? 'string' : 'number'));
    if (text === '??') return choosing(a, b);
    if (text === '?') return this.expect(a, 'boolean') ? choosing(b, c) : undefined;
    if (text === '+' && args.some(({ kind }) => kind === 'string')) {
      return all('single')
        ? { expression: call('concat', ...args.flatMap(pieces)), kind: 'string' }
        : undefined;
    }
    if (args.length === 1) operands.unshift(literal(0));
    return giving(text === '/' ? 'float' : widest(args), all('number'));
  }

  private function({ text, place }: Name, args: Typed[]): Omit<Typed, 'place'> | undefined {
    const { problems } = this.context;
    const signature = SIGNATURES.get(text);
    if (!signature) {
      const hint = suggest(text, SIGNATURES.keys());
      return problems.error('unknown-function', place, `There is no function '${text}'.`, hint);
    }
    const { parameters, result, usage } = signature;
    if (text === 'map' ? args.length < 3 || args.length % 2 === 0 : args.length !== parameters.length) {
      const message = `'${text}' does not take ${args.length === 1 ? 'one value' : `${args.length} values`}.`;
      return problems.error('type', place, message, `Write ${text}(${usage}).`);
    }
    if (!args.every((arg, i) => this.expect(arg, parameters[i] ?? 'single'))) return undefined;
    if (text === 'matches' && !this.isPattern(args[1])) return undefined;
    const expression = call(text as FunctionName, ...args.map((arg) => arg.expression));
    if (result === 'texts') return { expression, kind: 'string', many: true };
    if (text !== 'map') return { expression, kind: result ?? widest(args) };
    if (!args.every((arg, i) => i === 0 || this.comparable(args[i % 2 ? 0 : 2], arg))) return undefined;
    const outcomes = args.filter((_, i) => i > 0 && i % 2 === 0);
    return { expression, kind: widest(outcomes), outcomes };
  }

  private isPattern({ expression, place }: Typed): boolean {
    const { problems } = this.context;
    const error =
      expression.kind === 'literal'
        ? problems.regexError(expression.value as string)
        : 'Write it as one text in quotes.';
    if (error) problems.error('type', place, 'This regular expression cannot be used.', error);
    return !error;
  }

  private expect(typed: Typed, parameter: Parameter): boolean {
    const fits =
      parameter === 'number' ? isNumber(typed) : parameter === 'single' || typed.kind === parameter;
    const isTexts = typed.many && typed.kind === 'string';
    if (parameter === 'any' || (parameter === 'texts' ? isTexts : fits && !typed.many)) return true;
    const wanted = { ...KIND_WORDS, number: 'a number', single: 'a single value', texts: 'a list of texts' }[
      parameter
    ];
    const message = `${this.context.problems.quote(typed.place)} is ${words(typed)}, where ${wanted} is needed.`;
    const hint =
      parameter === 'boolean'
        ? "Compare it, as with '=='."
        : typed.many
          ? 'Use join, length or contains on a list.'
          : 'Convert it with toString, toInt, toFloat or length.';
    this.context.problems.error('type', typed.place, message, hint);
    return false;
  }
}

/** The operands that a value adds to a concatenation. */
export function pieces({ expression, kind }: Typed): readonly Expression<PatternNode>[] {
  if (expression.kind === 'call' && expression.name === 'concat') return expression.args;
  return [kind === 'string' ? expression : call('toString', expression)];
}
