import { contents, flag, text } from '../../model/feature-specs';
import type { AttributeSpec, MetamodelSpec } from '../../model/metamodel';

const name = text('name');
/** The first of the literals is the default. */
const choice = (name: string, ...literals: string[]): AttributeSpec => ({
  name,
  kind: 'string',
  literals,
  default: literals[0],
});

/** The target of `ecore2sql`. See docs/ecore2sql.md. */
export const sqlMetamodel: MetamodelSpec = {
  name: 'SQL',
  types: [
    {
      name: 'Schema',
      attributes: [name],
      references: [contents('tables', 'Table'), contents('schemas', 'Schema')],
    },
    {
      name: 'Table',
      attributes: [name, choice('kind', 'entity', 'enumeration', 'values', 'links'), flag('abstract')],
      references: [
        contents('columns', 'Column'),
        contents('foreignKeys', 'ForeignKey'),
        contents('rows', 'Row'),
      ],
    },
    {
      name: 'Column',
      attributes: [
        name,
        { name: 'type', kind: 'string', default: 'TEXT' },
        flag('primaryKey'),
        flag('notNull'),
        flag('unique'),
        text('defaultValue'),
      ],
    },
    {
      name: 'ForeignKey',
      attributes: [choice('kind', 'reference', 'owner', 'supertype')],
      references: [
        { name: 'column', target: 'Column', lower: 1 },
        { name: 'references', target: 'Table', lower: 1 },
      ],
    },
    { name: 'Row', attributes: [name, { name: 'value', kind: 'int', default: 0 }] },
  ],
};
