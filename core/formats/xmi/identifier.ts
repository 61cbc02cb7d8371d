import type { Attribute, Metamodel } from '../../model/metamodel';
import type { ModelNode } from '../../model/model';
import { XMI_ID } from '../model-files/format-attributes';
import { Schema } from './schema';

/** By the index of a type: the attributes in which XMI can declare an element's id, the one that counts first. */
export function idAttributes(metamodel: Metamodel): Attribute[][] {
  const schema = new Schema(metamodel);
  return metamodel.types.map((type) =>
    [type.attributes.get(XMI_ID) ?? [], schema.identifier(type) ?? []].flat(),
  );
}

/** Gives the id that XMI declares for a node. Any other id is made from names and positions, and changes with them. */
export function xmiIdentifier(metamodel: Metamodel): (node: ModelNode) => string | undefined {
  const attributes = idAttributes(metamodel);
  return ({ type, attrs }) => {
    for (const { name } of attributes[metamodel.type(type)?.index ?? -1] ?? []) {
      if (Object.hasOwn(attrs, name) && attrs[name] !== '') return String(attrs[name]);
    }
    return undefined;
  };
}
