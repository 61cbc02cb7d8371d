import { compareIds } from '../model/model';
import type { NodeId } from '../model/nodes';
import type { Version } from '../versions/graph';
import type { Hit, Listing } from './data';
import type { SideView } from './side-view';

const MAX_HITS = 30;

interface Entry {
  readonly node: NodeId;
  readonly view: SideView;
  readonly name: string;
}

/** The names of the elements of all versions. It is good until the next edit. */
export class NameIndex {
  /** The one whose elements come first. */
  readonly version: Version;
  private readonly entries: Entry[] = [];

  /** @param views Those that see all versions of each side, the more telling side first. */
  constructor(private readonly views: readonly SideView[]) {
    this.version = views[0].version;
    for (const view of views) {
      for (let node = 1 as NodeId; node < view.model.nodes.end; node++) {
        if (view.reading.versionOf(node) === undefined || !isNamed(view, node)) continue;
        this.entries.push({ node, view, name: view.notation.name(node).toLowerCase() });
      }
    }
  }

  /**
   * The elements whose name has the text, or for `Order.total` the part after the last dot with the rest in
   * their path. Those of the version come first, then boxes before their parts, then the closer matches.
   */
  search(text: string): Listing<Hit> {
    const whole = text.trim().toLowerCase();
    const [path, last] = [whole.slice(0, Math.max(0, whole.lastIndexOf('.'))), whole.split('.').at(-1)!];
    const matches = ({ name, view, node }: Entry): boolean =>
      name.includes(whole) ||
      (path !== '' && name.startsWith(last) && view.mention(node).path.toLowerCase().endsWith(path));
    const found = whole === '' ? [] : this.entries.filter(matches);
    const ranked = withoutEchoes(found, this.views[0])
      .map((entry) => ({ ...entry, rank: rankOf(entry, entry.name.includes(whole) ? whole : last) }))
      .sort((a, b) => a.rank - b.rank || a.name.length - b.name.length || compareIds(a.name, b.name));
    return { items: ranked.slice(0, MAX_HITS).map(hitOf), total: ranked.length };
  }
}

/** Leaves out parts of parts, and those like the type of a field, which only repeat another's name. */
function isNamed({ notation, reading }: SideView, node: NodeId): boolean {
  if (notation.role(node) !== 'part') return true;
  const container = reading.container(node);
  return (
    reading.value(node, 'name') !== undefined &&
    container !== undefined &&
    notation.role(container) !== 'part'
  );
}

/** Leaves out the elements of the second side whose counterpart has been found too. */
function withoutEchoes(found: readonly Entry[], first: SideView): Entry[] {
  const told = new Set(found.filter(({ view }) => view === first).map(({ node }) => node));
  return found.filter(
    ({ view, node }) => view === first || !view.counterparts(node).some((it) => told.has(it)),
  );
}

function rankOf({ view, node, name }: Entry, text: string): number {
  const isGone = !view.model.hasNode(node, view.version);
  const isPart = view.notation.role(node) === 'part';
  const faults = [isGone, isPart, name !== text, !name.startsWith(text)];
  return faults.reduce((rank, fault) => 2 * rank + Number(fault), 0);
}

function hitOf({ view, node }: Entry): Hit {
  const holder = view.reading.versionOf(node)!;
  const lastSeen = holder === view.version ? undefined : view.model.space.graph.name(holder);
  return { ...view.mention(node), lastSeen };
}
