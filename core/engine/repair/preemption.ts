import type { Version } from '../../versions/graph';
import type { Application } from '../applications';
import type { RuleMatcher } from '../matching/rule-matcher';
import type { Search } from '../matching/search';
import { tableOf } from '../matching/tables';
import type { Triple } from '../triple';

/** Finds a match whose elements other applications have translated, all of which may be revoked in its favour. */
export class Preemption {
  private readonly search: Search;
  private version = 0 as Version;
  private yields: (producer: Application) => boolean = () => false;

  constructor(
    private readonly triple: Triple,
    private readonly rule: RuleMatcher,
  ) {
    const options = { ...rule.requirements('contested'), entries: [rule.slots[0]] };
    this.search = rule.search(rule.directed, options, {
      admits: (variable) => {
        if (variable.role !== 'translate') return undefined;
        return (element) =>
          triple
            .producersIn(tableOf(variable), element, this.version)
            .every((it) => this.yields(it.application));
      },
    });
  }

  /** The applications to revoke, if there is such a match at an anchor. None of them supplies its context. */
  at(anchor: number, version: Version, yields: (producer: Application) => boolean): Application[] {
    const { search } = this;
    let found: Application[] = [];
    this.version = version;
    this.yields = yields;
    search.binding[0] = anchor;
    search.run(this.triple.sets.only(version), () => {
      const [producers, suppliers] = [this.producersOf('translate'), this.producersOf('context')];
      if (!producers.some((producer) => suppliers.includes(producer))) found = producers;
      return found.length > 0;
    });
    return found;
  }

  private producersOf(role: 'translate' | 'context'): Application[] {
    const { rule, search, triple, version } = this;
    return rule.directed.variables
      .filter((variable) => variable.role === role)
      .flatMap(({ slot }) => triple.producersIn(rule.tables[slot], search.binding[slot], version))
      .map(({ application }) => application);
  }
}
