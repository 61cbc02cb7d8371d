import type { NodeId } from '../model/nodes';
import { contentsOf } from '../notation/notation';
import type { Column } from './column';
import { isInSignature, signatureUses } from './signature-uses';

/**
 * The boxes that are at most `depth` links away from one, the nearest first.
 * @param withUses Adds, after the nearest, those that have the centre in a signature.
 */
export function neighbourhood(column: Column, centre: NodeId, depth: number, withUses: boolean): NodeId[] {
  const found = new Set([centre]);
  let ring = [centre];
  for (let step = 0; step < depth; step++) {
    ring = [...new Set(ring.flatMap((box) => neighbours(column, box)))].filter((box) => !found.has(box));
    const users = step === 0 && withUses ? [...signatureUses(column, centre)] : [];
    users.sort(([, a], [, b]) => b.length - a.length);
    for (const box of [...ring, ...users.map(([user]) => user)]) found.add(box);
  }
  return [...found];
}

function neighbours(column: Column, box: NodeId): NodeId[] {
  const { view, outline } = column;
  const { reading, notation } = view;
  const parts = contentsOf(reading, box).filter((content) => !outline.has(content));
  const linked = notation.box(box).links.map(({ to }) => column.successor(to));
  const linking = [box, ...parts]
    .flatMap((node) => reading.referrers(node))
    .flatMap((node) => (isInSignature(column, node) ? [] : (column.owner(node) ?? [])));
  const drawable = (nodes: NodeId[]): NodeId[] =>
    nodes.filter(
      (it) => outline.has(it) && outline.isBox(it) && (!outline.isHidden(it) || outline.isHidden(box)),
    );
  return [...drawable([outline.parent(box), ...linked]), ...outline.sorted(drawable(linking))];
}
