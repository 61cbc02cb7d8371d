import type { Problem } from '../errors';
import { canCompete, type RuleInDirection } from './competition';
import { deriveRule } from './derive';
import { sameRead } from './expression';
import { inputSide, type Direction, type Grammar } from './grammar';
import { DIRECTIONS } from './syntax';

const MAX_NAMED = 8;

interface Derived extends RuleInDirection {
  readonly problems: Problem[];
}

/** Checks a well-typed grammar for unsolvable equations, uncovered types, competing rules and the like. */
export function lint(grammar: Grammar): Problem[] {
  const runs = (grammar.direction ? [grammar.direction] : DIRECTIONS).map((direction) => {
    const rules = grammar.rules.flatMap((rule): Derived[] => {
      const derived = deriveRule(grammar, rule, direction);
      return derived ? [{ rule, ...derived }] : [];
    });
    return { direction, rules, errors: rules.flatMap(({ problems }) => problems) };
  });
  // A grammar that runs one way is still of use.
  const severity = runs.some(({ errors }) => errors.length === 0) ? 'warning' : 'error';
  return unlinked(grammar).concat(
    runs.flatMap(({ direction, rules, errors }) =>
      errors.length > 0
        ? errors.map((problem): Problem => ({ ...problem, severity }))
        : [
            ...uncovered(grammar, direction, rules),
            ...unset(direction, rules),
            ...competing(grammar, direction, rules),
          ],
    ),
  );
}

/** A rule waits for each correspondence in its context, so some rule has to create one like it. */
function unlinked({ rules }: Grammar): Problem[] {
  const links = rules.flatMap(({ edges }) => edges.filter(({ reference }) => !reference));
  const created = links.filter((link) => link.created);
  return links
    .filter(
      ({ source, target }) =>
        !created.some(
          (link) => link.source.type.overlaps(source.type) && link.target.type.overlaps(target.type),
        ),
    )
    .map(({ source, target, place }) => {
      const message = `No rule creates a correspondence between ${source.type.name} and ${target.type.name}, so this one is never found.`;
      const hint = "Add a rule that pairs the two with '++ a <-> b'.";
      return { severity: 'warning', code: 'unlinked', message, hint, place };
    });
}

/** The attributes that a metamodel demands and a rule leaves without a value. */
function unset(direction: Direction, rules: readonly Derived[]): Problem[] {
  return rules.flatMap(({ rule, directed: { created, assignments } }) =>
    created
      .filter((item) => item.kind === 'node')
      .flatMap((node) =>
        [...node.type.attributes.values()]
          .filter((attribute) => attribute.lower > 0 && attribute.default === undefined)
          .filter((attribute) => !assignments.some((assignment) => sameRead(assignment, { node, attribute })))
          .map((attribute): Problem => {
            const name = `${node.name}.${attribute.name}`;
            const message = `Going ${direction}, nothing gives ${name} a value, which ${node.type.name} requires.`;
            const hint = `Add an equation or 'default ${name} = …'.`;
            const { place } = rule.nodes.find((other) => other.name === node.name)!;
            return { severity: 'warning', code: 'unset', message, hint, place };
          }),
      ),
  );
}

function uncovered(grammar: Grammar, direction: Direction, rules: readonly Derived[]): Problem[] {
  const side = inputSide(direction);
  const translated = rules.flatMap(({ directed }) =>
    directed.variables.filter(({ role }) => role === 'translate'),
  );
  const { types, references } = grammar.ignored[side];
  // A metamodel from a file does not answer for the built-in types that it borrows.
  const written = grammar[side].types.filter(({ spec }) => spec.place);
  const relevant = (written.length > 0 ? written : grammar[side].types).filter(
    (type) => !type.abstract && !type.spec.universal && !types.some((ignored) => type.isA(ignored)),
  );
  const covered = relevant.filter((type) =>
    translated.some((item) => item.kind === 'node' && type.isA(item.type)),
  );
  const names = [
    ...relevant.filter((type) => !covered.includes(type)).map(({ name }) => name),
    ...grammar[side].references
      .filter((reference) => !reference.mirrored && !references.includes(reference))
      .filter(({ owner, target }) => [owner, target].every((end) => covered.some((type) => type.isA(end))))
      .filter((reference) => !translated.some((item) => item.kind === 'edge' && item.reference === reference))
      .map(({ owner, name }) => `${owner.name}.${name}`),
  ];
  if (names.length === 0) return [];
  const more = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : '';
  const message = `Going ${direction}, no rule translates ${names.slice(0, MAX_NAMED).join(', ')}${more}.`;
  const hint = `Add rules, or write 'ignore ${side} ${names[0]}' for what is left out on purpose.`;
  return [{ severity: 'warning', code: 'uncovered', message, hint, place: grammar.place }];
}

function competing(grammar: Grammar, direction: Direction, rules: readonly Derived[]): Problem[] {
  return rules.flatMap(({ rule, directed }, i): Problem[] => {
    const competitors = rules
      .slice(0, i)
      .filter((earlier) => !grammar.preferences.get(earlier.rule.name)!.has(rule.name))
      .filter((earlier) => canCompete(earlier, { rule, directed }, direction))
      .map((earlier) => earlier.rule.name);
    if (competitors.length === 0) return [];
    const message = `Going ${direction}, '${rule.name}' can compete with '${competitors.join("', '")}' for one element.`;
    const hint = `The earlier rule wins. Tell them apart with 'where' or 'forbid', or write 'prefer ${competitors.join(', ')} over ${rule.name}'.`;
    return [{ severity: 'info', code: 'competition', message, hint, place: rule.place }];
  });
}
