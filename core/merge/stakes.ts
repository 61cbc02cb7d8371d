import type { ModelTree } from '../identity/model-tree';
import type { ModelPairing } from '../identity/models';
import { TOP } from '../identity/tree';
import { sameValue } from '../versions/values';

/** What one side of a merge has done to an element of the base. */
export interface Stake {
  /**
   * - `lost`: the side has deleted it, or it is in doubt there too.
   * - `edited`: it has a change that could not stand if the element were deleted.
   * - `trimmed`: it has only lost links.
   */
  readonly kind: 'lost' | 'edited' | 'trimmed';
  /** In words, as in `changes its 'birthday'`. */
  readonly description: string;
  /** If the side has begun to refer to it: from which of its elements. */
  readonly user?: string;
}

/** What a side has done to an element of the base, if anything. Its place in its list does not count. */
export function stakeOf(pairing: ModelPairing, id: string): Stake | undefined {
  const { old, now } = pairing;
  if (!pairing.isSure(id)) {
    const isGone = pairing.candidates(id).length === 0;
    return { kind: 'lost', description: isGone ? 'deletes it' : 'deletes or changes it too' };
  }
  const [before, after] = [old.find(id)!, now.find(pairing.successor(id)!)!];
  const edited = (deed: string): Stake => ({ kind: 'edited', description: deed });
  /** A key for a node of the side: its partner's number in the base, if it has a partner. */
  const origin = (node: number): number =>
    node === TOP ? TOP : (old.find(pairing.origins.get(now.node(node).id) ?? '') ?? -node);
  if (old.type(before) !== now.type(after)) return edited('changes its type');
  for (const { name, technical, default: fallback } of old.type(before).attributes.values()) {
    const [a, b] = [old.node(before), now.node(after)].map(({ attrs }) =>
      Object.hasOwn(attrs, name) ? attrs[name] : fallback,
    );
    if (!technical && !sameValue(a, b)) return edited(`changes its '${name}'`);
  }
  if (
    old.container(before) !== origin(now.container(after)) ||
    old.containment(before) !== now.containment(after)
  )
    return edited('moves it');
  if (now.contents(after).some((it) => origin(it) < 0 || old.container(origin(it)) !== before))
    return edited('adds to it');
  const [links, later] = [linksOf(old, before, (node) => node), linksOf(now, after, origin)];
  for (const [link, deed] of later) if (!links.has(link)) return { kind: 'edited', ...deed };
  return links.size > later.size ? { kind: 'trimmed', description: 'removes a link of it' } : undefined;
}

export function hasLinks(tree: ModelTree, id: string): boolean {
  return linksOf(tree, tree.find(id)!, (node) => node).size > 0;
}

/** The links of a node in both directions, each with the words for adding it. */
function linksOf(
  tree: ModelTree,
  node: number,
  origin: (node: number) => number,
): Map<string, Omit<Stake, 'kind'>> {
  const links = new Map<string, Omit<Stake, 'kind'>>();
  tree.visitTargets(node, ({ index, name }, other) =>
    links.set(`${index}>${origin(other)}`, { description: `changes its '${name}'` }),
  );
  tree.visitReferrers(node, ({ index }, other) =>
    links.set(`${index}<${origin(other)}`, { description: 'uses it', user: tree.node(other).id }),
  );
  return links;
}
