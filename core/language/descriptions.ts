/** How types, features and keywords are explained in hovers and completions. */
import { attributesOf } from '../grammar/check-expression';
import type { Attribute, NodeType, Reference } from '../model/metamodel';

const MAX_FEATURES = 40;

export const KEYWORDS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    grammar: 'Names the grammar. Its source and target metamodels follow.',
    source: 'The side that the forward direction reads and the backward direction writes.',
    target: 'The side that the forward direction writes and the backward direction reads.',
    rule: 'Says which elements of the two sides belong together. Those marked ++ come into being together, and the rest is context.',
    abstract: 'The rule never runs itself. Other rules extend it.',
    extends: 'Takes over all of other rules. Nodes with one name are one node, whose type can be narrowed.',
    forward: 'Counts only from the source to the target.',
    backward: 'Counts only from the target to the source.',
    where: 'A condition on attributes. An equation is solved for the attributes of what the rule creates.',
    when: 'Switches a rule or a condition on and off by options.',
    default: 'The value of a created attribute that no equation gives.',
    forbid: 'The rule does not apply where this pattern is found.',
    require: 'The rule applies only where this pattern is found.',
    allow: 'Lets two nodes match the same element. Otherwise all nodes differ.',
    option: 'A named value that mvtgg.json or --option can change.',
    ignore: 'Types and references that stay untranslated on purpose.',
    prefer: 'Says that competing rules are meant to be settled by their order.',
    over: 'The rules before it are meant to win over those after it.',
    first: 'Among the matches of these rules, the first is the one that is meant.',
    constraint: 'A pattern that a well-formed model does not have. mvtgg check looks for it in all versions.',
    on: 'The side that a constraint is about.',
  }),
);

function bounds({ lower, upper }: Attribute | Reference): string {
  if (lower === 0 && upper === 1) return '';
  return lower === upper ? ` [${lower}]` : ` [${lower}..${upper === Infinity ? '*' : upper}]`;
}

export function attributeType(attribute: Attribute): string {
  const { kind, literals, default: preset } = attribute;
  const type = literals?.map((literal) => JSON.stringify(literal)).join(' | ') ?? kind;
  return `${type}${bounds(attribute)}${preset === undefined ? '' : ` = ${JSON.stringify(preset)}`}`;
}

export function referenceType(reference: Reference): string {
  return `${reference.target.name}${bounds(reference)}${reference.containment ? ', containment' : ''}`;
}

export function typeHeading({ name, abstract, supertypes }: NodeType): string {
  const parents = supertypes.filter(({ spec }) => !spec.universal).map((parent) => parent.name);
  return `${abstract ? 'abstract ' : ''}${name}${parents.length > 0 ? ` extends ${parents.join(', ')}` : ''}`;
}

/** A type with all its features, the inherited ones too. */
export function typeListing(type: NodeType): string {
  const features = [
    ...attributesOf(type).map((attribute) => `${attribute.name}: ${attributeType(attribute)}`),
    ...[...type.references.values()].map((reference) => `-${reference.name}-> ${referenceType(reference)}`),
  ];
  const more = features.length > MAX_FEATURES ? [`// and ${features.length - MAX_FEATURES} more`] : [];
  return [typeHeading(type), ...features.slice(0, MAX_FEATURES), ...more].join('\n  ');
}
