import type { ConditionalQuery, NodeVariable } from '../grammar/directed';
import type { Expression } from '../grammar/expression';
import type { MultiVersionModel } from '../model/multi-version';
import type { VersionSet } from '../versions/sets';
import type { Binding, Graphs } from './graphs';
import { NodeIndexes } from './indexes';
import { planSearch } from './plan';
import { Search } from './search';
import { Term, type Outcome } from './term';

/**
 * Matches a pattern over one model in all versions at once.
 * @param visit Gets each match with the versions that have it. The binding is good only during the call.
 */
export function findMatches(
  model: MultiVersionModel,
  query: ConditionalQuery,
  within: VersionSet,
  visit: (binding: Binding, versions: VersionSet) => void,
): void {
  const { nodes, edges } = model;
  const models = { input: model, output: model };
  const tables = [nodes, edges, nodes, edges, edges] as const;
  const graphs: Graphs = { ...models, tables, untranslated: [], indexes: new NodeIndexes(models, within) };
  const plan = planSearch(query, { conditions: query.conditions });
  const search = new Search(graphs, plan, new Int32Array(query.slots));
  search.run(within, (versions) => void visit(search.binding, versions));
}

/** The values of an expression over a match, each with its versions. */
export function evaluateIn(
  model: MultiVersionModel,
  expression: Expression<NodeVariable>,
  binding: Binding,
  within: VersionSet,
): Outcome[] {
  return new Term({ input: model, output: model }, expression).outcomes(binding, within);
}
