/** The boxes whose operations take or return another box. */
import { append } from '../lists';
import type { NodeId } from '../model/nodes';
import { textOf } from '../notation/notation';
import type { Column } from './column';

/** Ecore's elements that have a type and belong to a signature. */
const SIGNATURE_TYPES = new Set(['EOperation', 'EParameter']);
/** The attributes in which Java and the class diagram keep a signature's types, as text. */
const SIGNATURE_TEXTS = ['parameters', 'returns'];

export function isInSignature({ view }: Column, node: NodeId): boolean {
  return SIGNATURE_TYPES.has(view.reading.type(node));
}

/** For each box that uses a box in signatures, the names of the operations that do. */
export function signatureUses(column: Column, used: NodeId): Map<NodeId, string[]> {
  const { view, outline } = column;
  const { reading, notation, model } = view;
  const typed = reading
    .referrers(used)
    .filter((node) => isInSignature(column, node))
    .map((node) => (reading.type(node) === 'EParameter' ? (reading.container(node) ?? node) : node));
  const uses = new Map<NodeId, string[]>();
  const named = operationsNaming(column, notation.name(used));
  const namesakes =
    named.length === 0
      ? []
      : outline.all().filter((it) => outline.isBox(it) && notation.name(it) === notation.name(used));
  for (const operation of new Set([...typed, ...named])) {
    const user = column.owner(operation);
    if (
      user === undefined ||
      user === used ||
      outline.isHidden(user) ||
      !model.hasNode(operation, view.version)
    )
      continue;
    if (typed.includes(operation) || meaningOf(column, namesakes, user) === used)
      append(uses, user, notation.name(operation));
  }
  return uses;
}

function operationsNaming({ view }: Column, name: string): NodeId[] {
  const { model, reading } = view;
  const hasTexts = model.metamodel.types.map(({ attributes }) =>
    SIGNATURE_TEXTS.every((it) => attributes.has(it)),
  );
  const mentions = (text: string): boolean =>
    text.includes(name) && text.split(/[^\p{L}\p{N}_$]+/u).includes(name);
  const found: NodeId[] = [];
  for (let node = 1 as NodeId; node < model.nodes.end; node++) {
    if (!hasTexts[model.nodes.type[node]] || !reading.holds(model.nodes.presence[node])) continue;
    if (SIGNATURE_TEXTS.some((it) => mentions(textOf(reading, node, it)))) found.push(node);
  }
  return found;
}

/** The model has no imports. So of several boxes with one name, a box means the nearest, if there is just one. */
function meaningOf({ outline }: Column, namesakes: readonly NodeId[], user: NodeId): NodeId | undefined {
  if (namesakes.length === 1) return namesakes[0];
  for (const container of outline.path(user).reverse()) {
    const inside = namesakes.filter((it) => outline.parent(it) === container);
    if (inside.length > 0) return inside.length === 1 ? inside[0] : undefined;
  }
  const outermost = namesakes.filter((it) => !outline.isBox(outline.parent(it)));
  return outermost.length === 1 ? outermost[0] : undefined;
}
