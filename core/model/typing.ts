import { InputError } from '../errors';
import { suggest } from '../suggest';
import type { Value } from '../versions/values';
import { fits, type Attribute, type Metamodel, type NodeType, type Reference } from './metamodel';
import { edgeId, type Model, type ModelEdge } from './model';

/** The type of a new node. Like the other look-ups here, it explains a failure in an `InputError`. */
export function concreteType(metamodel: Metamodel, name: string, id: string): NodeType {
  const type = metamodel.type(name);
  if (type && !type.abstract) return type;
  const choices = metamodel.types.filter((other) => !other.abstract && (!type || other.isA(type)));
  const names = choices.map((other) => other.name);
  throw new InputError(`Node '${id}' has the ${type ? 'abstract' : 'unknown'} type '${name}'.`, {
    hint: suggest(name, names),
  });
}

export function attributeFor(type: NodeType, name: string, value: Value | undefined, id: string): Attribute {
  const attribute = type.attributes.get(name);
  if (!attribute || attribute.fingerprint) {
    throw new InputError(`Node '${id}' is a ${type.name}, which has no attribute '${name}'.`, {
      hint: suggest(
        name,
        [...type.attributes.values()].flatMap((it) => (it.fingerprint ? [] : it.name)),
      ),
    });
  }
  if (value !== undefined && !fits(attribute, value)) {
    const kind = attribute.literals ? `one of ${attribute.literals.join(', ')}` : attribute.kind;
    throw new InputError(`Node '${id}' cannot have ${JSON.stringify(value)} as its '${name}'.`, {
      hint: `The attribute takes ${attribute.upper > 1 ? 'a list of ' : ''}${kind}.`,
    });
  }
  return attribute;
}

export function referenceFor(edge: ModelEdge, source: NodeType, target: NodeType): Reference {
  const reference = source.references.get(edge.type);
  if (!reference) {
    throw new InputError(
      `Node '${edge.source}' is a ${source.name}, which has no reference '${edge.type}'.`,
      {
        hint: suggest(edge.type, source.references.keys()),
      },
    );
  }
  if (!target.isA(reference.target)) {
    throw new InputError(
      `The edge ${edgeId(edge)} ends at a ${target.name}, not a ${reference.target.name}.`,
    );
  }
  return reference;
}

/**
 * Checks a model against its metamodel, and returns it with each edge once and in its stored direction.
 * Where a model lists both ends of opposite references, the stored end gives the order.
 */
export function normalized(model: Model, metamodel: Metamodel): Model {
  const types = new Map<string, NodeType>();
  for (const { id, type: name, attrs } of model.nodes) {
    if (types.has(id)) throw new InputError(`Two nodes have the id '${id}'.`);
    // A stand-in for something outside the model is known only by the type of the reference to it.
    const proxy = metamodel.spec.proxyAttribute !== undefined && metamodel.spec.proxyAttribute in attrs;
    const type = (proxy ? metamodel.type(name) : undefined) ?? concreteType(metamodel, name, id);
    types.set(id, type);
    for (const key in attrs) attributeFor(type, key, attrs[key], id);
  }
  const typeAt = (id: string, edge: ModelEdge): NodeType => {
    const type = types.get(id);
    if (!type) throw new InputError(`The edge ${edgeId(edge)} needs a node '${id}', and there is none.`);
    return type;
  };
  const stored: ModelEdge[] = [];
  const turned: ModelEdge[] = [];
  for (const edge of model.edges) {
    const reference = referenceFor(edge, typeAt(edge.source, edge), typeAt(edge.target, edge));
    if (!reference.mirrored) stored.push(edge);
    else turned.push({ type: reference.opposite!.name, source: edge.target, target: edge.source });
  }
  const edges = new Map([...stored, ...turned].map((edge) => [edgeId(edge), edge]));
  return { metamodel: metamodel.name, nodes: model.nodes, edges: [...edges.values()] };
}
