import type { Side } from '../../grammar/grammar';
import type { Attribute } from '../../model/metamodel';
import type { ModelNode } from '../../model/model';
import type { Value } from '../../versions/values';
import type { Edge, Element, Node, PreviousApplication } from '../triple/elements';
import type { ConflictSide } from './conflict-types';

const MAX_PHRASES = 3;
/** How many containers the label of a node without a name goes through. They may form a cycle. */
const MAX_CONTAINERS = 4;

/** What a node is called: its `name`, or else its first text. Attributes of the file format do not count. */
function nameOf(
  attrs: ModelNode['attrs'],
  attributes: ReadonlyMap<string, Attribute>,
): Attribute | undefined {
  const named = attributes.get('name');
  if (named && named.upper <= 1) return named;
  for (const attribute of attributes.values()) {
    if (!attribute.technical && !attribute.literals && typeof attrs[attribute.name] === 'string')
      return attribute;
  }
  return undefined;
}

/** A node's type and name, which is the one that it had at the last synchronization unless told otherwise. */
export function label(
  node: Node,
  state: Pick<ModelNode, 'type' | 'attrs'> | undefined = node.base ?? node.given,
  containers = MAX_CONTAINERS,
): string {
  const { type, attrs } = state ?? { type: node.type.name, attrs: node.attrs };
  const attribute = nameOf(attrs, node.type.attributes);
  const name = attribute && attrs[attribute.name];
  if (name !== undefined) return `${type} '${String(name)}'`;
  const container = node.containments().at(0)?.source;
  return container && containers > 0 && nameOf(container.attrs, container.type.attributes)
    ? `${type} in ${label(container, undefined, containers - 1)}`
    : type;
}

export function labelOf(element: Element): string {
  if (element.kind === 'node') return label(element);
  return `${label(element.target)} in the ${element.reference!.name} of ${label(element.source)}`;
}

export function shown(value: Value | undefined): string {
  return value === undefined ? 'nothing' : JSON.stringify(value);
}

export function setting(node: Node, attribute: Attribute): string {
  return `sets the ${attribute.name} of ${label(node)} to ${shown(node.value(attribute, 'given'))}`;
}

export function adding(edge: Edge): string {
  const verb = edge.reference!.containment && edge.target.base ? 'moves' : 'adds';
  return `${verb} ${label(edge.target)} to the ${edge.reference!.name} of ${label(edge.source, edge.source.given)}`;
}

export function joinPhrases(phrases: readonly string[]): string {
  const all = [...new Set(phrases)];
  const more = all.length > MAX_PHRASES ? ` and ${all.length - MAX_PHRASES} more` : '';
  return all.slice(0, MAX_PHRASES).join(' and ') + more;
}

export function subjectOf(previous: PreviousApplication, side: Side): string {
  const [element] = [...previous.mainElements(side), ...previous.elements(true)];
  return labelOf(element);
}

/** What the user did to one side of a previous application. */
export function conflictSideOf(previous: PreviousApplication, side: Side): ConflictSide {
  const [main] = previous.mainElements(side) as (Element | undefined)[];
  if (main && previous.isDeleted(side)) return { change: `deletes ${labelOf(main)}` };
  const phrases = previous.nodes.flatMap((node, slot) => {
    if (node.side !== side) return [];
    if (!node.given) return [`deletes ${label(node)}`];
    const isMapped = (it: Attribute): boolean =>
      previous.rule?.mapped.some((field) => field.slot === slot && field.attribute === it) ?? true;
    const settings = node
      .editedAttributes()
      .filter(isMapped)
      .map((it) => setting(node, it));
    return node.given.type === node.base!.type
      ? settings
      : [`makes ${label(node)} a ${node.given.type}`, ...settings];
  });
  for (const edge of previous.edges) {
    const { reference, source, target } = edge;
    if (!reference || edge.side !== side || edge.given || !source.given || !target.given) continue;
    const others = reference.containment ? target.containments() : source.outgoing(reference);
    const successor = others.find(({ added }) => added);
    phrases.push(successor ? adding(successor) : `removes ${labelOf(edge)}`);
  }
  if (previous.outdated[side]) phrases.push(...previous.additions(side).map(adding));
  const node = main?.kind === 'edge' ? main.source : main;
  const unchanged = main ? `keeps ${labelOf(main)}` : 'has nothing for it';
  const change = joinPhrases(phrases) || (previous.outdated[side] ? 'makes another rule apply' : unchanged);
  return { element: node?.given?.id, change };
}

/** What the user has done to a node since the last synchronization. */
export function editsOf(node: Node): string[] {
  const { base, given } = node;
  return [
    ...(base && given && base.type !== given.type ? [`makes ${label(node)} a ${given.type}`] : []),
    ...node.editedAttributes().map((attribute) => setting(node, attribute)),
    ...node.edges().flatMap((edge) => (edge.added ? adding(edge) : [])),
  ];
}
