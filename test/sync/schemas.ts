import { compileGrammar } from '../../core/grammar/compile';
import { Metamodel, type TypeSpec } from '../../core/model/metamodel';
import { Pair } from './families';

const text = (...names: string[]) => names.map((name) => ({ name, kind: 'string' as const }));
const flag = (name: string) => ({ name, kind: 'boolean' as const, default: false });
const holds = (name: string, target: string) => ({ name, target, containment: true, upper: Infinity });
const metamodel = (name: string, ...types: TypeSpec[]) => new Metamodel({ name, types });

const METAMODELS = {
  classes: metamodel(
    'classes',
    {
      name: 'Package',
      attributes: text('name', 'doc'),
      references: [holds('packages', 'Package'), holds('classes', 'Class')],
    },
    {
      name: 'Class',
      attributes: text('name', 'doc'),
      references: [
        holds('fields', 'Field'),
        holds('methods', 'Method'),
        { name: 'parents', target: 'Class', upper: Infinity },
      ],
    },
    {
      name: 'Field',
      attributes: [...text('name', 'doc'), flag('required'), flag('transient')],
      references: [{ name: 'type', target: 'Class' }],
    },
    { name: 'Method', attributes: text('name') },
  ),
  tables: metamodel(
    'tables',
    {
      name: 'Schema',
      attributes: text('name', 'comment'),
      references: [holds('schemas', 'Schema'), holds('tables', 'Table')],
    },
    {
      name: 'Table',
      attributes: text('name', 'comment'),
      references: [
        holds('columns', 'Column'),
        holds('indexes', 'Index'),
        { name: 'inherits', target: 'Table', upper: Infinity },
      ],
    },
    { name: 'Column', attributes: [...text('name', 'comment'), flag('notNull')] },
    {
      name: 'Key',
      supertypes: ['Column'],
      attributes: text('onDelete'),
      references: [{ name: 'refers', target: 'Table' }],
    },
    {
      name: 'Index',
      attributes: text('name'),
      references: [{ name: 'on', target: 'Column', upper: Infinity }],
    },
  ),
};

/** Nested containers, cross references, a rule for an edge alone, a filter, and unmapped parts on both sides. */
export const GRAMMAR = `grammar schemas
source classes
target tables
option prefix = "t_"
ignore source Method
ignore target Index

abstract rule Container {
  source { ++ pkg: Package }
  target { ++ schema: Schema }
  ++ pkg <-> schema
  where schema.name == pkg.name
}
rule Root extends Container {
  forbid source { outer: Package -packages-> pkg }
  forbid target { parent: Schema -schemas-> schema }
}
rule Nested extends Container {
  source { outer: Package  ++ outer -packages-> pkg }
  target { parent: Schema  ++ parent -schemas-> schema }
  outer <-> parent
}
rule Class {
  source { pkg: Package  ++ pkg -classes-> cls: Class }
  target { schema: Schema  ++ schema -tables-> table: Table }
  pkg <-> schema
  ++ cls <-> table
  where table.name == prefix + cls.name
}
abstract rule InClass {
  source { cls: Class }
  target { table: Table }
  cls <-> table
}
rule Parent extends InClass {
  source { other: Class  ++ cls -parents-> other }
  target { used: Table  ++ table -inherits-> used }
  other <-> used
  allow cls == other, table == used
}
abstract rule Field extends InClass {
  source { ++ cls -fields-> field: Field }
  target { ++ table -columns-> column: Column }
  ++ field <-> column
  where column.notNull == field.required
  where !field.transient
}
rule Reference extends Field {
  source { other: Class  ++ field -type-> other }
  target { used: Table  ++ column: Key -refers-> used }
  other <-> used
  allow cls == other, table == used
  where column.name == field.name + "_id"
}
rule Plain extends Field {
  where column.name == field.name
}
`;

export const compile = (text: string) => compileGrammar(text, 'schemas.tgg', ({ name }) => METAMODELS[name]);
export const schemas = compile(GRAMMAR);

/** The package `shop`, with `Order { total, buyer: Customer }` and, in `people`, `Customer { email }`. */
export function shop(mode: Pair['mode'], grammar = schemas): Pair {
  const root = { id: 'root', type: 'Package', attrs: { name: 'shop' } };
  return new Pair(mode, grammar, { metamodel: 'classes', nodes: [root], edges: [] }).source((it) => {
    const order = it.add('/', 'classes', 'Class', 'Order');
    const customer = it.add(it.add('/', 'packages', 'Package', 'people'), 'classes', 'Class', 'Customer');
    it.add(order, 'fields', 'Field', 'total');
    it.link(it.add(order, 'fields', 'Field', 'buyer'), 'type', customer);
    it.add(customer, 'fields', 'Field', 'email');
  });
}
