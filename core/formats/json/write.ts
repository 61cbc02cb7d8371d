import type { Model, ModelEdge, ModelNode } from '../../model/model';
import type { Value } from '../../versions/values';

/** Writes a model with one node or edge a line, which keeps the changes that Git shows small. */
export function writeJson({ metamodel, nodes, edges }: Model): string {
  const list = (items: string[]): string =>
    items.length === 0 ? '[]' : `[\n    ${items.join(',\n    ')}\n  ]`;
  const members = [
    `"metamodel": ${JSON.stringify(metamodel)}`,
    `"nodes": ${list(nodes.map(nodeJson))}`,
    `"edges": ${list(edges.map(edgeJson))}`,
  ];
  return `{\n  ${members.join(',\n  ')}\n}\n`;
}

export function nodeJson({ id, type, attrs }: ModelNode): string {
  const members = Object.entries(attrs).map(
    ([name, value]) => `${JSON.stringify(name)}: ${valueJson(value)}`,
  );
  const written = members.length === 0 ? '{}' : `{ ${members.join(', ')} }`;
  return `{ "id": ${valueJson(id)}, "type": ${valueJson(type)}, "attrs": ${written} }`;
}

export function edgeJson({ type, source, target }: ModelEdge): string {
  return `{ "type": ${valueJson(type)}, "source": ${valueJson(source)}, "target": ${valueJson(target)} }`;
}

/** JSON has no words for NaN and the infinities, so they are written as strings. */
export function valueJson(value: Value): string {
  if (typeof value === 'object') return `[${value.map(valueJson).join(', ')}]`;
  if (Object.is(value, -0)) return '-0.0';
  return JSON.stringify(typeof value === 'number' && !Number.isFinite(value) ? String(value) : value);
}
