import type { Side } from '../../grammar/grammar';
import type { Rules } from '../rules/rules';
import { isOpen, type Edge, type Node } from '../triple/elements';
import type { SideModel } from '../triple/side';
import { label, shown } from './wording';

/** Something that a synchronization did to a side, or has to say about one of its elements. */
export interface Note {
  readonly side: Side;
  /** The id of the element. */
  readonly element: string;
  readonly message: string;
}

export interface SyncChange extends Note {
  readonly kind: 'created' | 'deleted' | 'changed' | 'moved';
}

/** How a side differs from the given model. An edge that comes or goes with its node is not listed. */
export function changesIn({ side, nodes, edges }: SideModel): SyncChange[] {
  const changes: SyncChange[] = [];
  const add = (kind: SyncChange['kind'], { id }: Node, message: string): void =>
    void changes.push({ side, kind, element: id, message });
  for (const node of nodes) {
    const { given, alive, type } = node;
    if (!given && alive) add('created', node, `Created ${current(node)}`);
    if (given && !alive) add('deleted', node, `Deleted ${label(node, given)}`);
    if (!given || !alive) continue;
    if (given.type !== type.name) add('changed', node, `Made ${label(node, given)} a ${type.name}`);
    for (const attribute of node.touched ? type.attributes.values() : []) {
      if (!node.repaired(attribute)) continue;
      const value = shown(node.value(attribute, 'now'));
      add('changed', node, `Set the ${attribute.name} of ${label(node, given)} to ${value}`);
    }
  }
  for (const edge of edges) {
    const { source, target, alive, given } = edge;
    if (alive === given) continue;
    const { name, containment } = edge.reference!;
    const stays = (node: Node): boolean => node.alive && node.given !== undefined;
    const isMove = containment && stays(target) && target.containments().some((it: Edge) => it.alive);
    const list = `the ${name} of ${current(source)}`;
    if (isMove && alive) add('moved', target, `Moved ${current(target)} to ${list}`);
    else if (isMove || !stays(source) || (!stays(target) && (containment || !alive))) continue;
    else if (alive) add('changed', source, `Added ${current(target)} to ${list}`);
    else add('changed', source, `Removed ${current(target)} from ${list}`);
  }
  return changes;
}

/** The elements without a counterpart though there are rules for their kind. What depends on them is left out. */
export function untranslatedIn({ side, nodes, edges }: SideModel, rules: Rules): Note[] {
  const patterns = rules.active.map(({ pattern }) => pattern);
  const mappedNodes = patterns.flatMap((it) => it.nodes).filter((it) => it.created && it.side === side);
  const mappedEdges = patterns
    .flatMap((it) => it.edges)
    .filter((it) => it.created && it.source.side === side);
  const { types, references } = rules.grammar.ignored[side];
  const isLeftNode = (node: Node): boolean =>
    mappedNodes.some((it) => node.type.isA(it.type)) &&
    !types.some((it) => node.type.isA(it)) &&
    node.containments().every((it) => !it.alive || it.source.covered);
  const isLeftEdge = ({ source, target, reference }: Edge): boolean =>
    source.covered &&
    target.covered &&
    !references.includes(reference!) &&
    mappedEdges.some((it) => it.reference === reference);
  return [...nodes, ...edges]
    .filter((it) => isOpen(it) && (it.kind === 'node' ? isLeftNode(it) : isLeftEdge(it)))
    .map((it) => {
      const node = it.kind === 'node' ? it : it.source;
      const what = it.kind === 'node' ? '' : `${current(it.target)} in the ${it.reference!.name} of `;
      const message = `No rule translates ${what}${current(node)}, which stays as it is.`;
      return { side, element: node.id, message };
    });
}

/** On a side that cannot be translated: how many nodes of a type that the rules create have no counterpart. */
export function countUnmatched({ side, nodes }: SideModel, rules: Rules): number {
  if (rules.runs[side]) return 0;
  const made = rules.all.flatMap(({ pattern }) =>
    pattern.nodes.filter((it) => it.created && it.side === side),
  );
  return nodes.filter((node) => isOpen(node) && made.some((it) => node.type.isA(it.type))).length;
}

function current(node: Node): string {
  return label(node, { type: node.type.name, attrs: node.attrs });
}
