import type { Attribute } from '../model/metamodel';
import { evaluator } from './evaluate';
import { call, readsOf, type Expression } from './expression';
import type { Operand } from './functions';

/** An attribute, an option, or a test that is only known to be true or false. */
interface Unknown {
  readonly attribute?: Attribute;
  /** What it is compared with. */
  readonly constants: Operand[];
  value?: Operand;
}

/** The most choices of values that are tried for the tests that share unknowns. */
const MAX_TRIALS = 4096;

const COMPARISONS = ['==', '!=', '<', '<=', '>', '>='];
const TRUTH = { kind: 'boolean' } as Attribute;

/**
 * Whether tests can all hold. In doubt it says yes. An attribute or option that is compared with constants is
 * tried at, between and around them. Any other test is taken to be true or false at will.
 * @param identity Gives the same for nodes that match the same element.
 */
export function satisfiable<Node>(
  tests: readonly Expression<Node>[],
  identity: (node: Node) => unknown,
): boolean {
  const nodes: unknown[] = [];
  const unknowns = new Map<string, Unknown>();
  const keyOf = (term: Expression<Node>): string => {
    if (term.kind === 'literal') return JSON.stringify([term.value]);
    if (term.kind === 'option') return term.name;
    if (term.kind === 'fits') return `fits${term.attribute.index}(${keyOf(term.args[0])})`;
    if (term.kind === 'read') {
      const node = identity(term.node);
      return `${nodes.includes(node) ? nodes.indexOf(node) : nodes.push(node) - 1}.${term.attribute.index}`;
    }
    const args = term.args.map(keyOf);
    return `${term.name}(${(term.name === '==' ? args.sort() : args).join()})`;
  };
  const unknown = (term: Expression<Node>, ...constants: Operand[]): Expression<Unknown> => {
    const key = keyOf(term);
    const attribute = term.kind === 'read' ? term.attribute : undefined;
    if (!unknowns.has(key)) unknowns.set(key, { attribute, constants: [] });
    unknowns.get(key)!.constants.push(...constants);
    return { kind: 'read', node: unknowns.get(key)!, attribute: attribute ?? TRUTH };
  };
  const simplified = (term: Expression<Node>): Expression<Unknown> => {
    if (term.kind === 'literal') return term;
    if (term.kind !== 'call') return unknown(term, true, false);
    const { name, args } = term;
    if (name === '!' || name === '&&' || name === '||') return call(name, ...args.map(simplified));
    if (name === 'defined') return call(name, unknown(args[0], true));
    const constant = args.find((arg) => arg.kind === 'literal');
    if (constant && COMPARISONS.includes(name)) {
      return call(name, ...args.map((arg) => (arg.kind === 'literal' ? arg : unknown(arg, constant.value))));
    }
    return name === '!=' ? call('!', simplified(call('==', ...args))) : unknown(term, true, false);
  };
  return independent(tests.map(simplified)).every(search);
}

interface Group {
  readonly tests: Expression<Unknown>[];
  readonly unknowns: Unknown[];
}

/** Splits the tests into groups that share no unknown. */
function independent(tests: readonly Expression<Unknown>[]): Group[] {
  return tests.reduce((groups: Group[], test) => {
    const own = readsOf(test).map(({ node }) => node);
    const joined = groups.filter(({ unknowns }) => unknowns.some((unknown) => own.includes(unknown)));
    const group = {
      tests: [...joined.flatMap((other) => other.tests), test],
      unknowns: [...new Set([...joined.flatMap((other) => other.unknowns), ...own])],
    };
    return [...groups.filter((other) => !joined.includes(other)), group];
  }, []);
}

function search({ tests, unknowns }: Group): boolean {
  const domains = unknowns.map(domainOf);
  if (domains.reduce((count, domain) => count * domain.length, 1) > MAX_TRIALS) return true;
  const evaluators = tests.map((test) => evaluator(test, (read) => () => read.node.value));
  const choose = (index: number): boolean => {
    if (index === unknowns.length) return evaluators.every((holds) => holds(undefined) === true);
    return domains[index].some((value) => {
      unknowns[index].value = value;
      return choose(index + 1);
    });
  };
  return choose(0);
}

/** One value from each class of values that the comparisons can tell apart. */
function domainOf({ attribute, constants }: Unknown): Operand[] {
  if (attribute?.literals) return [undefined, ...attribute.literals];
  const numbers = constants.filter((value) => typeof value === 'number').sort((a, b) => a - b);
  const near = constants.flatMap((value): Operand[] => {
    if (typeof value === 'string') return ['', value, `${value}\0`];
    if (typeof value !== 'number') return [true, false];
    const whole = [Math.ceil(value) - 1, Math.floor(value), Math.floor(value) + 1];
    const next = numbers.find((other) => other > value) ?? value;
    return attribute?.kind === 'int' ? whole : [...whole, value, (value + next) / 2];
  });
  return [...new Set([undefined, ...near])];
}
