import { findMatches } from '../../engine/matching/constraints';
import { formatValue } from '../../notation/notation';
import { deriveConstraint, type ConstraintQuery } from '../../grammar/derive';
import { evaluator } from '../../grammar/evaluate';
import { FAILED } from '../../grammar/functions';
import type { Grammar, Side } from '../../grammar/grammar';
import { compareIds } from '../../model/model';
import type { MultiVersionModel } from '../../model/multi-version';
import type { NodeId } from '../../model/nodes';
import type { Version } from '../../versions/graph';
import type { VersionSet } from '../../versions/sets';
import type { Scalar } from '../../versions/values';
import { append } from '../../lists';
import { structuralViolations } from './structure';
import type { Violation } from './violation';

export interface NamedQuery {
  readonly name: string;
  readonly query: ConstraintQuery;
}

/** A grammar's constraints on one side, as far as the options leave them on. */
export function constraintsOn(
  grammar: Grammar,
  side: Side,
  options?: Readonly<Record<string, Scalar>>,
): NamedQuery[] {
  return grammar.constraints.flatMap((constraint) => {
    const query = constraint.side === side ? deriveConstraint(grammar, constraint, options) : undefined;
    return query ? [{ name: constraint.name, query }] : [];
  });
}

/** All that is wrong with some versions of a model, by its metamodel and by constraints. */
export function violationsOf(
  model: MultiVersionModel,
  constraints: readonly NamedQuery[],
  within: VersionSet,
): Violation[] {
  return [
    ...structuralViolations(model, within),
    ...constraints.flatMap((constraint) => matchesOf(model, constraint, within)),
  ];
}

interface Match {
  readonly binding: Int32Array;
  readonly versions: VersionSet;
}

/** Matches of the same nodes make one violation, so that a symmetric pattern is not reported twice. */
function matchesOf(model: MultiVersionModel, { name, query }: NamedQuery, within: VersionSet): Violation[] {
  const { sets } = model.space;
  const slots = query.variables.filter(({ kind }) => kind === 'node').map(({ slot }) => slot);
  const nodesOf = (binding: Int32Array): NodeId[] => [
    ...new Set(slots.map((slot) => binding[slot] as NodeId)),
  ];
  const groups = new Map<string, Match[]>();
  findMatches(model, query, within, (binding, versions) => {
    append(groups, nodesOf(binding).sort().join(), { binding: binding.slice(), versions });
  });

  const message = evaluator(
    query.message,
    ({ node, attribute }) =>
      ([binding, version]: [Int32Array, Version]) =>
        model.value(binding[node.slot] as NodeId, attribute, version),
  );
  const key = (binding: Int32Array): string => nodesOf(binding).map(idOf).join('\0');
  const idOf = (node: NodeId): string => model.nodes.id(node);
  return [...groups.values()].map((matches) => ({
    kind: 'constraint',
    constraint: name,
    versions: sets.unionOf(matches.map(({ versions }) => versions)),
    describe: ({ reading: { version } }) => {
      const [{ binding }] = matches
        .filter(({ versions }) => sets.has(versions, version))
        .sort((a, b) => compareIds(key(a.binding), key(b.binding)));
      const text = message([binding, version]);
      return { message: text === FAILED ? name : formatValue(text), nodes: nodesOf(binding) };
    },
  }));
}
