import type { Side } from '../grammar/grammar';
import type { NodeId } from '../model/nodes';
import type { Naming } from '../notation/naming';
import { isParty, otherParty, type Conflict, type Party } from '../analysis/findings';
import { listed } from '../analysis/wording';
import type { Labels } from './describe';
import { sameAs, type IdentityDecision } from './identities';

/** One of the three models, with the ids that its elements have in the merge. */
export interface AlignedNaming {
  readonly naming: Naming;
  readonly id: (own: string) => string;
}

interface Description {
  readonly type: string;
  readonly name: string;
  /** What tells it from others of that name, as in `no. 2 in 'notes'`. */
  readonly place: string;
}

/** Puts a doubt over an element's identity into words. */
export function identityConflict(
  { id, party, element, candidates, stake, choice, chosen }: IdentityDecision,
  models: Readonly<Record<Party | 'base', AlignedNaming>>,
  labels: Labels,
  side: Side,
): Conflict {
  const describe = ({ naming, id }: AlignedNaming, own: string): Description =>
    descriptionOf(naming, naming.reading.model.find(id(own), naming.reading.version)!);
  const all = [describe(models.base, element), ...candidates.map((it) => describe(models[party], it))];
  const [name, ...later] = all.map((it) =>
    all.some((other) => other !== it && other.name === it.name) ? `${it.name} (${it.place})` : it.name,
  );
  const names = later.map((it) => (it === name ? 'the one in its place' : it));
  const [{ type }] = all;
  const subject = name.startsWith(type) ? name : `${type} ${name}`;
  const other = otherParty(party);
  const inner = stake.element === element ? undefined : describe(models.base, stake.element).name;
  const change =
    stake.description.replace(/\bit(s?)\b/, (word, s: string) =>
      inner === undefined ? word : inner + (s && "'s"),
    ) + (stake.user === undefined ? '' : ` in ${describe(models[other], stake.user).name}`);
  const isLost = stake.kind === 'lost';
  const picks = {
    [party]: isLost ? `Keep ${names[0]}` : `Delete ${name}, and keep ${listed(names)}`,
    [other]:
      isLost || stake.kind === 'trimmed' ? `As in ${labels[other]}` : `Keep ${name} beside ${listed(names)}`,
  };
  return {
    id,
    kind: 'identity',
    message: `${labels[party]} deletes ${subject} or turns it into ${names.join(' or ')}, while ${labels[other]} ${change}`,
    side,
    elements: [...new Set([models.base.id(element), ...candidates.map((it) => models[party].id(it))])],
    ours: picks.ours,
    theirs: picks.theirs,
    answers: [
      ...candidates.map((it, i) => ({ choice: sameAs(it), meaning: `It is now ${names[i]}` })),
      { choice: 'deleted', meaning: 'It is deleted' },
    ],
    shown: isParty(choice) ? choice : party,
    chosen,
    choice: chosen ? choice : undefined,
  };
}

/** An element without a name is called by what it refers to. */
function descriptionOf(naming: Naming, node: NodeId): Description {
  const { reading } = naming;
  const { type, name, list } = naming.location(node);
  const links = (name === type ? reading.references(node) : [])
    .filter(({ containment }) => !containment)
    .flatMap((it) => reading.targets(node, it.name).map((target) => `${it.name} ${naming.name(target)}`));
  const index = list === undefined ? -1 : reading.targets(reading.container(node)!, list).indexOf(node);
  return {
    type,
    name: naming.fullName(node) + (links.length > 0 ? ` with ${listed(links)}` : ''),
    place: index < 0 ? 'a root' : `no. ${index + 1} in '${list}'`,
  };
}
