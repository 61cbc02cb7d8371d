import type { Side } from '../../grammar/grammar';
import { comb } from '../../model/comb';
import type { Metamodel } from '../../model/metamodel';
import type { Model } from '../../model/model';
import type { MultiVersionModel } from '../../model/multi-version';
import type { Version } from '../../versions/graph';
import { compareFindings, findingOf } from '../check';
import { violationsOf, type NamedQuery } from '../constraints';
import type { Finding } from '../findings';
import { Naming } from '../naming';
import { Validity } from '../validity';
import type { Models } from './alignment';
import { Outcome, type MergeOptions } from './outcome';
import { VersionState, type Merge } from './state';

/** The merge of three plain models, whose elements are the same if their ids are. */
export class ModelMerge {
  private readonly model: MultiVersionModel;
  private readonly merge: Merge;

  constructor(
    private readonly metamodel: Metamodel,
    private readonly models: Models,
  ) {
    this.model = comb(metamodel, [
      { name: 'base', model: models.base },
      { name: 'ours', parents: ['base'], model: models.ours },
      { name: 'theirs', parents: ['base'], model: models.theirs },
    ]);
    const { space } = this.model;
    const [base, ours, theirs] = space.graph.list().map((version) => new VersionState(space, version));
    this.merge = { base, ours, theirs };
  }

  outcome(options?: MergeOptions): Outcome {
    return new Outcome(this.model, this.merge, options);
  }

  /** What is wrong with a result and with neither side. */
  violations(result: Model, constraints: readonly NamedQuery[], side: Side): Finding[] {
    const model = comb(this.metamodel, [
      { name: 'ours', model: this.models.ours },
      { name: 'theirs', model: this.models.theirs },
      { name: 'merge', parents: ['ours', 'theirs'], model: result },
    ]);
    return ownViolations(model, model.space.graph.get('merge'), constraints, side);
  }
}

/** What is wrong with a version and with none of its parents. */
export function ownViolations(
  model: MultiVersionModel,
  version: Version,
  constraints: readonly NamedQuery[],
  side: Side,
): Finding[] {
  const { sets, graph } = model.space;
  const naming = new Naming(model, version);
  const own = sets.only(version);
  const found = violationsOf(model, constraints, sets.of([version, ...graph.parents(version)]))
    .filter(({ versions }) => versions === own)
    .map((violation) => findingOf(violation, side, naming));
  const invalid = new Validity(model, side).newFindings(version, graph.parents(version), found);
  return [...found, ...invalid].sort(compareFindings);
}
