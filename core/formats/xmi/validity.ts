import { XMI_ID } from '../model-files/format-attributes';
import { duplicates, type Validator } from '../validity-error';
import type { Schema } from './schema';

/** An `xmi:id` and the value of an ID attribute are found by the same look-up, so they must differ too. */
export function uniqueIdValidator(schema: Schema): Validator | undefined {
  if (!schema.metamodel.types.some((type) => schema.identifier(type))) return undefined;
  return (nodes, { model, version }, names) => {
    const declared = nodes.flatMap((node) => {
      const type = model.typeOf(node);
      const ids = [schema.identifier(type), type.attributes.get(XMI_ID)].map(
        (attribute) => attribute && model.value(node, attribute, version)?.toString(),
      );
      return [...new Set(ids)].map((id) => ({ id, node }));
    });
    return duplicates(declared, ({ id }) => id || undefined).map(([id, group]) => {
      const nodes = group.map(({ node }) => node);
      return { rule: 'UniqueID', message: `${names(...nodes)} have the same id '${id}'`, nodes };
    });
  };
}
