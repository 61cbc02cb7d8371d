import { compareIds } from '../../model/model';
import { containersOf, type Edge, type Item, type Node } from './graph';

/** Numbers the nodes and edges of a model as a file lists them. */
export function rankInFileOrder(nodes: readonly Node[]): void {
  const containers = new Map<Node, Edge | undefined>(nodes.map((node) => [node, containerOf(node)]));
  const climbed = new Set<Node>();
  for (const first of nodes) {
    const path: Node[] = [];
    let node: Node | undefined = first;
    for (; node && !climbed.has(node); node = containers.get(node)?.source)
      climbed.add(path[path.push(node) - 1]);
    // Where the containers form a cycle, its least id counts as a root.
    if (node && path.includes(node))
      containers.delete(path.slice(path.indexOf(node)).reduce((a, b) => (b.id < a.id ? b : a)));
  }

  const pending: Item[] = nodes
    .filter((node) => !containers.get(node))
    .map((node) => ({ node, key: withCountedDigits(node.id) }))
    .sort((a, b) => compareIds(b.key, a.key))
    .map(({ node }) => node);
  for (let rank = 0, item; (item = pending.pop()); rank++) {
    item.rank = rank;
    if ('id' in item) {
      const { type, outgoing } = item;
      const edges = [...type.references.values()].flatMap((it) => outgoing.get(it)?.items ?? []);
      for (const edge of edges.reverse()) pending.push(edge);
    } else if (containers.get(item.target) === item) pending.push(item.target);
  }
}

/** Of several, as a bad merge leaves them, the one with the least id. */
function containerOf(node: Node): Edge | undefined {
  return containersOf(node)
    .sort((a, b) => compareIds(a.source.id, b.source.id) || a.reference!.index - b.reference!.index)
    .at(0);
}

/** Puts its length before each number, so that a longer one sorts later. */
function withCountedDigits(id: string): string {
  return id.replace(/\d+/g, (digits) => String(digits.length).padStart(9, '0') + digits);
}
