import type { Attribute } from '../../model/metamodel';
import type { NodeId } from '../../model/nodes';
import { UNSET } from '../../versions/values';
import { contentsOf } from '../../notation/notation';
import type { NodeDelta } from './delta';
import type { Naming } from '../../notation/naming';

/** An id whose last step is an index into a list, or among elements with the same name. */
const COUNTED_STEP = /(?:@[^/]*\.\d+|\[\d+\])$/;

/**
 * The nodes whose id is in both versions, but is positional and may stand for another element in each. In XMI, the
 * ids of unnamed elements and of elements with equal names shift at an insertion or deletion, and so do those of
 * their contents. Only the lists in which something has changed are looked at.
 * @param idAttributes By type, those that declare an id.
 */
export function nodesWithPositionalIds(
  delta: NodeDelta,
  old: Naming,
  now: Naming,
  idAttributes: readonly (readonly Attribute[])[],
): NodeId[] {
  const { model } = now.reading;
  const isDeclared = (node: NodeId): boolean =>
    idAttributes[model.nodes.type[node]].some((it) => model.cell(node, it) !== UNSET);
  const isCounted = (node: NodeId): boolean => {
    if (isDeclared(node)) return false;
    const id = model.nodes.id(node);
    const namesakes = model.nodes.find(`${id}[2]`);
    return (
      COUNTED_STEP.test(id) ||
      namesakes.some((it) => [old, now].some(({ reading }) => model.hasNode(it, reading.version)))
    );
  };
  const found = new Set<NodeId>();
  for (const [{ reading }, own] of [
    [old, delta.removed],
    [now, delta.added],
  ] as const) {
    const climbed = new Set([...own, ...delta.changed]);
    const lists = new Set<NodeId>();
    for (const node of climbed) {
      const container = reading.container(node);
      if (container === undefined) continue;
      climbed.add(container);
      if (isCounted(node)) lists.add(container);
    }
    for (const container of lists)
      for (const node of contentsOf(now.reading, container)) if (isCounted(node)) found.add(node);
  }
  for (const node of found)
    for (const content of contentsOf(now.reading, node)) if (!isDeclared(content)) found.add(content);
  return [...found].filter((node) => delta.of(node) !== 'added' && now.reading.proxy(node) === undefined);
}
