import type { Attribute, ValueKind } from '../model/metamodel';
import { constant } from './evaluate';
import { call, literal, readsOf, sameRead, substitute, type Expression, type Read } from './expression';
import { PARTIAL, type FunctionName } from './functions';
import type { Clause, Default, PatternNode } from './grammar';

type Term = Expression<PatternNode>;

export interface Assignment<Node> {
  readonly node: Node;
  readonly attribute: Attribute;
  readonly value: Expression<Node>;
  /** Whether it comes from a `default`, which no equation depends on. */
  readonly isDefault?: boolean;
  /** Whether the attribute is free: its value is a default, a part of a split text, or computed from those. */
  readonly isChoice?: boolean;
}

/**
 * The equations on a rule's free attributes, which they do not determine. In `name == first + " " + last` the
 * solver picks one split of `name`, but synchronization must accept any other that a user has made.
 */
export interface FreeAttributes<Node> {
  /** As written, so that they read the free attributes and not the solver's values for them. */
  readonly equations: readonly Expression<Node>[];
  /** Each solves an equation for one attribute, and reads the others. */
  readonly alternatives: readonly Assignment<Node>[];
}

interface Solution {
  /** Each reads known nodes only. */
  readonly assignments: readonly Assignment<PatternNode>[];
  /** What is left to test, on known nodes only. */
  readonly checks: readonly Clause[];
  readonly freeAttributes: FreeAttributes<PatternNode>;
  /** The clauses that need a value which nothing gives. */
  readonly unsolved: readonly { clause: Clause; read: Read<PatternNode> }[];
}

/** A value is written out wherever it is read, so a chain of equations can double its size at each step. */
const MAX_TERMS = 2500;

const TRUE = literal(true);
const FROM_TEXT = { string: 'toString', int: 'toInt', float: 'toFloat', boolean: 'toBoolean' } as const;

/** Solves a rule's equations for the attributes of the nodes that are not known. */
export function solve(
  clauses: readonly Clause[],
  defaults: readonly Default[],
  isKnown: (node: PatternNode) => boolean,
): Solution {
  const assignments: Assignment<PatternNode>[] = [];
  const checks: Clause[] = [];
  const resolved = (term: Term): Term =>
    substitute(term, (read) => assignments.find((assignment) => sameRead(assignment, read))?.value ?? read);
  const unknownsIn = (term: Term): Read<PatternNode>[] =>
    readsOf(resolved(term)).filter((read) => !isKnown(read.node));
  const unknownIn = (term: Term): Read<PatternNode> | undefined => unknownsIn(term)[0];
  const readsChoice = (term: Term): boolean => assignments.some((it) => it.isChoice && reads(term, it));
  const assign = (assignment: Assignment<PatternNode>, clause: Clause): void => {
    const { attribute, value } = assignment;
    assignments.push(assignment);
    if (mayNotFit(value, attribute))
      checks.push({ ...clause, expression: { kind: 'fits', attribute, args: [value] } });
  };

  const solveOne = (clause: Clause): boolean => {
    let { expression } = clause;
    if (unknownIn(expression)) {
      const found = invert(resolved(expression), TRUE, (term) => !unknownIn(term));
      if (!found || found.some(({ value }) => isTooLarge(value))) return false;
      const isChoice = !clause.direction && (unknownsIn(expression).length > 1 || readsChoice(expression));
      // An unknown that occurs twice takes its first value, and the check below compares the other.
      for (const next of found)
        if (!assignments.some((other) => sameRead(other, next))) assign({ ...next, isChoice }, clause);
      if (isPlainAssignment(expression, found)) return true;
      expression = tolerant(expression, found);
    }
    checks.push({ ...clause, expression: resolved(expression) });
    return true;
  };

  const all = clauses.flatMap((clause) =>
    conjuncts(clause.expression).map((expression) => ({ ...clause, expression })),
  );
  let open = all;
  for (;;) {
    const before = open.length;
    open = open.filter((clause) => unknownsIn(clause.expression).length > 1 || !solveOne(clause));
    if (open.length < before) continue;
    // Taking a text apart into several unknowns is a guess, so it waits for what the other equations give.
    const guessed = open.find(solveOne);
    open = open.filter((clause) => clause !== guessed);
    if (guessed) continue;
    const usable = defaults.find(
      ({ target, expression }) =>
        unknownIn(target) && !unknownIn(expression) && !isTooLarge(resolved(expression)),
    );
    if (!usable) break;
    const { node, attribute } = usable.target;
    assign({ node, attribute, value: resolved(usable.expression), isDefault: true, isChoice: true }, usable);
  }
  const binding = all.filter(({ direction, expression }) => !direction && readsChoice(expression));
  return {
    assignments,
    checks,
    freeAttributes: freeAttributesOf(
      binding,
      assignments.filter(({ isChoice }) => isChoice),
    ),
    unsolved: open.map((clause) => ({ clause, read: unknownIn(clause.expression)! })),
  };
}

/** The alternatives start with the last free attribute, such as the rest of a split text. */
function freeAttributesOf(
  clauses: readonly Clause[],
  choices: readonly Assignment<PatternNode>[],
): FreeAttributes<PatternNode> {
  return {
    equations: clauses.map(({ expression }) =>
      tolerant(
        expression,
        choices.filter((it) => reads(expression, it)),
      ),
    ),
    alternatives: choices
      .toReversed()
      .flatMap((choice) =>
        clauses
          .filter(({ expression }) => reads(expression, choice))
          .flatMap(({ expression }) => invert(expression, TRUE, (term) => !reads(term, choice)) ?? []),
      ),
  };
}

function reads(term: Term, assignment: Assignment<PatternNode>): boolean {
  return readsOf(term).some((read) => sameRead(read, assignment));
}

/** Allows for rounding in an equation that was solved for a floating-point number. */
function tolerant(term: Term, solved: readonly Assignment<PatternNode>[]): Term {
  const isRounded = solved.some(({ attribute }) => attribute.kind === 'float');
  return isRounded && term.kind === 'call' && term.name === '==' ? call('near', ...term.args) : term;
}

/** The parts of `a && b && c`. */
export function conjuncts<Node>(term: Expression<Node>): Expression<Node>[] {
  return term.kind === 'call' && term.name === '&&' ? term.args.flatMap(conjuncts) : [term];
}

function isTooLarge(term: Term): boolean {
  let count = 0;
  const exceeds = (part: Term): boolean => ++count > MAX_TERMS || ('args' in part && part.args.some(exceeds));
  return exceeds(term);
}

/** Whether the equation was `unknown == value`, which holds by the assignment alone. */
function isPlainAssignment(term: Term, [first]: Assignment<PatternNode>[]): boolean {
  const isTarget = (arg: Term): boolean => arg.kind === 'read' && sameRead(arg, first);
  return term.kind === 'call' && term.name === '==' && term.args.some(isTarget);
}

/** The assignments that make `term`, which has unknowns, equal to `value`, if there is a way to find them. */
function invert(
  term: Term,
  value: Term,
  known: (term: Term) => boolean,
): Assignment<PatternNode>[] | undefined {
  if (term.kind === 'read') return [{ node: term.node, attribute: term.attribute, value }];
  if (term.kind !== 'call') return undefined;
  if (term.name === 'concat') return invertConcatenation(term.args, value, known);
  const [open, ...others] = term.args.filter((arg) => !known(arg));
  if (others.length > 0) return undefined;
  const inverse = inverseOf(term.name, term.args, term.args.indexOf(open), value);
  return inverse && invert(open, inverse, known);
}

/** What the argument at an index has to be for a call to give `value`. */
function inverseOf(name: FunctionName, args: readonly Term[], index: number, value: Term): Term | undefined {
  const other = args[1 - index];
  const fixed = readsOf(value).length === 0 ? constant(value) : undefined;
  switch (name) {
    case '==':
      return fixed === true ? other : undefined;
    case '!=':
      return fixed === false ? other : undefined;
    case 'defined':
      return fixed === false ? literal(undefined) : undefined;
    case '!':
      return call('!', value);
    case '+':
      return call('-', value, other);
    case '-':
      return index === 0 ? call('+', value, other) : call('-', other, value);
    case '*':
      return call('/', value, other);
    case '/':
      return index === 0 ? call('*', value, other) : call('/', other, value);
    case '??':
      return index === 0 ? value : undefined;
    case '?':
      return index === 0 ? call('==', value, args[1]) : undefined;
    case 'split':
    case 'join':
      return index === 0 ? call(name === 'join' ? 'split' : 'join', value, other) : undefined;
    case 'toString':
    case 'toInt':
    case 'toFloat':
    case 'toBoolean':
      return call(FROM_TEXT[kindOfTerm(args[0])], value);
    case 'map':
      return index === 0 ? call('map', value, ...args.slice(1).map((_, i) => args[1 + (i ^ 1)])) : undefined;
    default:
      return undefined;
  }
}

/** Unknown operands are found between known separators, so two adjacent ones have no solution. */
function invertConcatenation(
  operands: readonly Term[],
  value: Term,
  known: (term: Term) => boolean,
): Assignment<PatternNode>[] | undefined {
  const gaps: Term[] = [];
  const between: Term[][] = [[]];
  for (const operand of operands) {
    if (known(operand)) between[gaps.length].push(operand);
    else between[gaps.push(operand)] = [];
  }
  if (between.slice(1, -1).some((piece) => piece.length === 0)) return undefined;
  const pieces = between.map((piece) => (piece.length === 1 ? piece[0] : call('concat', ...piece)));
  const found = gaps.map((gap, i) => invert(gap, call('gap', value, literal(i), ...pieces), known));
  return found.every((assignments) => assignments !== undefined) ? found.flat() : undefined;
}

/** The kind of a term that can be inverted. */
function kindOfTerm(term: Term): ValueKind {
  if (term.kind === 'read') return term.attribute.kind;
  if (term.kind === 'literal')
    return typeof term.value === 'number' ? 'float' : (typeof term.value as ValueKind);
  if (term.kind !== 'call' || ['concat', 'toString', 'join'].includes(term.name)) return 'string';
  if (term.name === '?') return kindOfTerm(term.args[1]);
  if (term.name === '??' || term.name === 'map') return kindOfTerm(term.args[term.name === 'map' ? 2 : 0]);
  return term.name === 'toInt'
    ? 'int'
    : ['+', '-', '*', '/', 'toFloat'].includes(term.name)
      ? 'float'
      : 'boolean';
}

function mayNotFit(value: Term, attribute: Attribute): boolean {
  const mayFail = (term: Term): boolean =>
    term.kind === 'call' && (PARTIAL.includes(term.name) || term.args.some(mayFail));
  if (attribute.upper > 1 && attribute.upper < Infinity) return true;
  if (value.kind !== 'read')
    return (
      mayFail(value) ||
      attribute.literals !== undefined ||
      attribute.kind === 'int' ||
      attribute.kind === 'float'
    );
  const { literals, kind } = value.attribute;
  if (attribute.literals) return !literals?.every((name) => attribute.literals!.includes(name));
  return kind !== attribute.kind;
}
