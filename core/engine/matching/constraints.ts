import type { ConstraintQuery } from '../../grammar/derive';
import type { MultiVersionModel } from '../../model/multi-version';
import { numeral } from '../../text';
import type { VersionSet } from '../../versions/sets';
import { Budget, tooManyMatches } from './budget';
import type { Graphs } from './graphs';
import { NodeIndexes } from './indexes';
import { boundBy, planSearch } from './plan';
import { Search } from './search';
import type { Binding } from './tables';

/** How many matches a constraint may have. Each is kept until it is reported. */
const MAX_MATCHES = 1_000_000;

/**
 * Matches a constraint over one model in all versions at once.
 * @param visit Gets each match with the versions that have it. The binding is good only during the call.
 */
export function findMatches(
  model: MultiVersionModel,
  query: ConstraintQuery,
  within: VersionSet,
  visit: (binding: Binding, versions: VersionSet) => void,
): void {
  const { nodes, edges } = model;
  const models = { input: model, output: model };
  const tables = [nodes, edges, nodes, edges, edges] as const;
  const graphs: Graphs = { ...models, tables, untranslated: [], indexes: new NodeIndexes(models, within) };
  const plan = planSearch(query, { conditions: query.conditions });
  const searched = { kind: 'constraint', name: query.name, place: query.place } as const;
  const budget = new Budget(searched);
  const [first] = plan.flatMap(boundBy);
  const search = new Search(graphs, plan, new Int32Array(query.slots), budget, {
    admits: (variable) => (variable === first ? () => (budget.renew(), true) : undefined),
  });
  let count = 0;
  search.run(within, (versions) => {
    if (++count > MAX_MATCHES) throw tooManyMatches(searched, `more than ${numeral(MAX_MATCHES)} matches`);
    visit(search.binding, versions);
  });
}
