import { WriteMismatch } from '../../errors';
import type { Model, ModelEdge, ModelNode } from '../../model/model';
import type { Value } from '../../versions/values';
import { differenceById } from '../model-files/compare';

/**
 * Writes a model with one node or edge a line, which keeps the changes that Git shows small, and checks that the
 * text holds it.
 * @param path Names the file in a `WriteMismatch`.
 */
export function writeJson(model: Model, path = 'The JSON output'): string {
  const text = modelJson(model);
  const difference = differenceIn(text, model);
  if (difference !== undefined) throw new WriteMismatch(path, difference);
  return text;
}

/** Not every model has a metamodel, so the text is read as plain JSON. */
function differenceIn(text: string, model: Model): string | undefined {
  const plain = (value: Value): Value =>
    typeof value === 'object' ? (value.map(plain) as Value) : isWord(value) ? String(value) : value;
  const nodes = model.nodes.map((node) => {
    if (!Object.values(node.attrs).flat().some(isWord)) return node;
    return {
      ...node,
      attrs: Object.fromEntries(Object.entries(node.attrs).map(([name, value]) => [name, plain(value)])),
    };
  });
  try {
    return differenceById({ ...model, nodes }, JSON.parse(text) as Model);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return `it cannot be read: ${error.message}`;
  }
}

/** JSON has no words for NaN and the infinities, so they are written as strings. */
function isWord(value: Value): boolean {
  return typeof value === 'number' && !Number.isFinite(value);
}

function modelJson({ metamodel, nodes, edges }: Model): string {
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

export function valueJson(value: Value): string {
  if (typeof value === 'object') return `[${value.map(valueJson).join(', ')}]`;
  if (Object.is(value, -0)) return '-0.0';
  return JSON.stringify(isWord(value) ? String(value) : value);
}
