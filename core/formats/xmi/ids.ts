import type { DocumentNode, ModelDocument } from '../model-files/document';
import { detached, quoted } from '../text/lines';
import { ECORE_URI, type Schema } from './schema';

/** A longer path is cut down to a hash and its last step. */
const MAX_ID_LENGTH = 200;
const MAX_STEP_LENGTH = 80;

/**
 * Gives each node its id: the one it declares, else its container's id and its name, as in `shop/Order/total`.
 * An element without a name counts through the unnamed ones of its list, as in `shop/Order/@notes.0`. The
 * second element that would get an id has `[2]` after it.
 *
 * @param xmiIds The `xmi:id` of each node that has one.
 * @returns The nodes by `xmi:id` and by the value of their ID attribute.
 */
export function assignIds(
  document: ModelDocument,
  schema: Schema,
  xmiIds: ReadonlyMap<DocumentNode, string>,
): Map<string, DocumentNode> {
  const { byId } = document;
  const repeats = new Map<string, number>();
  const give = (node: DocumentNode, wanted: string): void => {
    let id = wanted;
    while (byId.has(id)) {
      const count = (repeats.get(wanted) ?? 1) + 1;
      repeats.set(wanted, count);
      id = `${wanted}[${count}]`;
    }
    byId.set((node.id = id), node);
  };

  const declared = new Map<string, DocumentNode>();
  const declare = (node: DocumentNode, id: string): void => {
    if (!declared.has(id)) declared.set(id, node);
    else if (declared.get(id) !== node) {
      document.report.warning('duplicate-id', node.start, () => ({
        message: `The id ${quoted(id)} is used twice.`,
        hint: `References to it lead to the element in line ${document.place(declared.get(id)!).line}.`,
      }));
    }
    if (node.id === '') give(node, detached(id));
  };
  for (const [node, id] of xmiIds) if (id !== '') declare(node, id);
  for (const node of document.nodes) {
    const identifier = schema.identifier(node.type);
    const value = identifier && node.attrs[identifier.name];
    if (value !== undefined && value !== '') declare(node, String(value));
  }

  for (const root of document.roots)
    if (root.id === '') give(root, path('', nameOf(root, schema) ?? root.type.name));
  for (const { id, children } of document.nodes) {
    if (!children) continue;
    const unnamed: number[] = [];
    for (const child of children) {
      if (child.id !== '') continue;
      let step = nameOf(child, schema);
      if (step === undefined) {
        const { name, index, upper } = child.containment!;
        unnamed[index] = (unnamed[index] ?? -1) + 1;
        step = upper > 1 ? `@${name}.${unnamed[index]}` : `@${name}`;
      }
      give(child, path(`${id}/`, step));
    }
  }
  return declared;
}

function nameOf({ type, attrs }: DocumentNode, schema: Schema): string | undefined {
  const annotates = attrs.source !== undefined && schema.namespaceOf(type).uri === ECORE_URI;
  const name = attrs.name ?? attrs.Name ?? attrs.key ?? (annotates ? attrs.source : undefined);
  return name === undefined || name === '' || typeof name === 'object' ? undefined : String(name);
}

function path(container: string, step: string): string {
  const whole = container + step;
  if (whole.length <= MAX_ID_LENGTH) return whole;
  return `…${digest(whole)}${step.length <= MAX_STEP_LENGTH ? `/${step}` : ''}`;
}

/** Two differently mixed 32-bit hashes. A collision would only make two ids count as repeats. */
function digest(text: string): string {
  let [first, second] = [0x811c9dc5, 0x9e3779b1];
  for (let i = 0; i < text.length; i++) {
    first = Math.imul(first ^ text.charCodeAt(i), 0x01000193);
    second = Math.imul(second ^ text.charCodeAt(i), 0x85ebca6b) ^ (second >>> 15);
  }
  return (first >>> 0).toString(36) + (second >>> 0).toString(36);
}
