import { HREF } from '../formats/model-files/format-attributes';
import { xmiIdentifier } from '../formats/xmi/identifier';
import type { Side } from '../grammar/grammar';
import type { Identifier } from '../identity/model-tree';
import { Revision } from '../identity/models';
import { getOrCreate } from '../lists';
import { comb } from '../model/comb';
import type { Metamodel } from '../model/metamodel';
import type { Model } from '../model/model';
import type { MultiVersionModel } from '../model/multi-version';
import type { Version } from '../versions/graph';
import { Values } from '../versions/values';
import { compareFindings, findingOf } from '../analysis/check/check';
import { violationsOf, type NamedQuery } from '../analysis/check/constraints';
import { PARTIES, partyOf, type Choice, type Conflict, type Finding, type Party } from '../analysis/findings';
import { Naming } from '../notation/naming';
import { Validity } from '../analysis/validity';
import { aligned, alignedById, type Alignment, type Models } from './alignment';
import { MergeIdentities } from './identities';
import { identityConflict } from './identity-conflict';
import type { MergeParents } from './three-way/merge-set';
import { MergeOutcome, type MergeOptions } from './outcome';
import { VersionState } from './three-way/state';

export interface ModelMergeOptions {
  /** Whether all ids are declared, as in JSON, so that they alone say which element is which. */
  readonly byId?: boolean;
  /** Gives the models that a side has been through since the base, the earliest first. */
  readonly between?: (party: Party) => readonly Model[];
}

export interface Picks extends Omit<MergeOptions, 'choose'> {
  /** Gives what is picked for the conflict with an id, if anything is. */
  readonly choose?: (id: string) => Choice | undefined;
}

export interface MergedModel {
  readonly conflicts: Conflict[];
  readonly model: Model;
}

/** Three aligned models as the versions of one. */
interface Combined {
  readonly alignment: Alignment;
  readonly model: MultiVersionModel;
  readonly merge: MergeParents;
}

/** The merge of three plain models. */
export class ModelMerge {
  private readonly revisions: Record<Party, Revision> | undefined;
  /** By the answers that have gone into each. */
  private readonly combined = new Map<string, Combined>();
  private readonly alignments = new WeakMap<Model, Alignment>();

  constructor(
    private readonly metamodel: Metamodel,
    private readonly models: Models,
    { byId, between }: ModelMergeOptions = {},
  ) {
    if (byId) return;
    const [values, declared] = [new Values(), xmiIdentifier(metamodel)];
    const identifier: Identifier = (node) => (HREF in node.attrs ? node.id : declared(node));
    const [ours, theirs] = PARTIES.map(
      (party) =>
        new Revision(metamodel, models.base, models[party], {
          identifier,
          values,
          between: between && (() => between(party)),
        }),
    );
    this.revisions = { ours, theirs };
  }

  outcome({ labels = { ours: 'ours', theirs: 'theirs' }, choose, side = 'source' }: Picks = {}): MergedModel {
    const identities = this.revisions && new MergeIdentities(this.revisions, choose);
    const { alignment, model, merge } = this.combine(identities);
    // A side that is picked for an element's identity also wins the conflicts that follow from that.
    const followers = new Map(
      [...(identities?.followers ?? [])].map(([id, party]) => [alignment.idOf('base', id), party]),
    );
    const follows = (id: string): Party | undefined => followers.get(id.slice(id.indexOf(' ') + 1));
    const outcome = new MergeOutcome(model, merge, {
      labels,
      side,
      choose: (id) => follows(id) ?? partyOf(choose?.(id)),
    });
    const [base, ours, theirs] = (['base', 'ours', 'theirs'] as const).map((stage) => ({
      naming: new Naming(model, merge[stage].version),
      id: (own: string) => alignment.idOf(stage, own),
    }));
    const doubts = (identities?.decisions ?? []).map((it) =>
      identityConflict(it, { base, ours, theirs }, labels, side),
    );
    const result = outcome.plain();
    this.alignments.set(result, alignment);
    return { conflicts: [...doubts, ...outcome.conflicts.filter(({ id }) => !follows(id))], model: result };
  }

  /** Gives the model of an outcome the ids that one of the three has, as far as it has the elements. */
  inIdsOf(stage: keyof Models, result: Model): Model {
    return this.alignments.get(result)!.inIdsOf(stage, result);
  }

  /** What is wrong with the model of an outcome, and with neither side. */
  violations(result: Model, constraints: readonly NamedQuery[], side: Side): Finding[] {
    const { ours, theirs } = this.alignments.get(result)!;
    const model = comb(this.metamodel, [
      { name: 'ours', model: ours },
      { name: 'theirs', model: theirs },
      { name: 'merge', parents: ['ours', 'theirs'], model: result },
    ]);
    return ownViolations(model, model.space.graph.get('merge'), constraints, side);
  }

  private combine(identities: MergeIdentities | undefined): Combined {
    const key = JSON.stringify(PARTIES.map((party) => [...(identities?.answers[party] ?? [])]));
    return getOrCreate(this.combined, key, () => {
      const alignment = identities ? aligned(this.models, identities.pairings) : alignedById(this.models);
      const model = comb(this.metamodel, [
        { name: 'base', model: alignment.base },
        { name: 'ours', parents: ['base'], model: alignment.ours },
        { name: 'theirs', parents: ['base'], model: alignment.theirs },
      ]);
      const [base, ours, theirs] = model.space.graph.list().map((it) => new VersionState(model.space, it));
      return { alignment, model, merge: { base, ours, theirs } };
    });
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
