import type { Metamodel, NodeType, Reference } from '../model/metamodel';
import { suggest } from '../suggest';
import type { Scalar } from '../versions/values';
import type { ProblemList } from './problem-list';
import { otherSide } from './grammar';
import type { Name, Side } from './syntax';

export interface CheckContext {
  readonly problems: ProblemList;
  readonly options: ReadonlyMap<string, Scalar>;
  readonly source: Metamodel;
  readonly target: Metamodel;
}

export function resolveType(context: CheckContext, side: Side, { text, place }: Name): NodeType | undefined {
  const metamodel = context[side];
  const type = metamodel.type(text);
  if (type) return type;
  const names = metamodel.types.map(({ name }) => name);
  const hint = context[otherSide(side)].type(text)
    ? `It is a type of the ${otherSide(side)}.`
    : (suggest(text, names) ?? 'It has no types at all.');
  return context.problems.error(
    'unknown-type',
    place,
    `The metamodel ${metamodel.name} has no type '${text}'.`,
    hint,
  );
}

export function resolveReference(
  { problems, ...metamodels }: CheckContext,
  side: Side,
  type: NodeType,
  { text, place }: Name,
): Reference | undefined {
  const reference = type.references.get(text);
  if (reference) return reference;
  const subtype = metamodels[side].types.find((other) => other.isA(type) && other.references.has(text));
  const hint = type.attributes.has(text)
    ? "It is an attribute: use it in 'where'."
    : subtype
      ? `Its subtype ${subtype.name} has it: give the node that type.`
      : (suggest(text, type.references.keys()) ?? 'The type has no references.');
  return problems.error('unknown-reference', place, `${type.name} has no reference '${text}'.`, hint);
}
