import { compileGrammar } from '../../core/grammar/compile';
import type { Direction, Grammar } from '../../core/grammar/grammar';
import { Metamodel, type MetamodelSpec } from '../../core/model/metamodel';

const name = { name: 'name', kind: 'string' } as const;
const size = { name: 'size', kind: 'int', default: 0 } as const;
const many = (feature: string, target: string) => ({ name: feature, target, upper: Infinity });
const parts = (feature: string, target: string) => ({ ...many(feature, target), containment: true });

const SPECS: Record<string, MetamodelSpec> = {
  // The type graphs of the paper's running example.
  syntax: {
    name: 'Syntax',
    types: [
      { name: 'ClassDecl', attributes: [name], references: [parts('declaration', 'FieldDecl')] },
      {
        name: 'FieldDecl',
        attributes: [name],
        references: [{ name: 'access', target: 'TypeAccess', containment: true }],
      },
      { name: 'TypeAccess', references: [{ name: 'type', target: 'ClassDecl' }] },
    ],
  },
  diagram: {
    name: 'Diagram',
    types: [
      {
        name: 'Class',
        attributes: [name],
        references: [parts('associations', 'Association'), parts('attributes', 'Attribute')],
      },
      { name: 'Association', attributes: [name], references: [{ name: 'to', target: 'Class' }] },
      { name: 'Attribute', attributes: [name] },
    ],
  },
  tree: {
    name: 'Tree',
    types: [
      { name: 'Item', abstract: true, attributes: [name, size], references: [many('uses', 'Item')] },
      { name: 'Folder', supertypes: ['Item'], references: [parts('items', 'Item')] },
      { name: 'File', supertypes: ['Item'] },
    ],
  },
  chart: {
    name: 'Chart',
    types: [
      { name: 'Shape', abstract: true, attributes: [name, size], references: [many('arrows', 'Shape')] },
      { name: 'Box', supertypes: ['Shape'], references: [parts('shapes', 'Shape')] },
      { name: 'Dot', supertypes: ['Shape'] },
    ],
  },
};

export function grammarOf(text: string): Grammar {
  return compileGrammar(text, 'test.tgg', (ref) => new Metamodel(SPECS[ref.name]));
}

export const treeGrammar = (rules: string) => grammarOf(`grammar test source tree target chart\n${rules}`);

export const FIELDS = `grammar fields source syntax target diagram
rule Class {
  source { ++ decl: ClassDecl } target { ++ cls: Class }
  ++ decl <-> cls
  where cls.name == decl.name
}
abstract rule Field {
  source { owner: ClassDecl  ++ owner -declaration-> field: FieldDecl -access-> access: TypeAccess }
  target { cls: Class }
  owner <-> cls
}
rule Association extends Field {
  source { used: ClassDecl  ++ access -type-> used }
  target { end: Class  ++ cls -associations-> association: Association -to-> end }
  used <-> end
  allow owner == used, cls == end
  ++ field <-> association
  where association.name == field.name
}
rule Attribute extends Field {
  target { ++ cls -attributes-> attribute: Attribute }
  ++ field <-> attribute
  forward forbid source { access -type-> other: ClassDecl }
  forward forbid source { access -type-> owner }
  where attribute.name == field.name
}`;

const ROOT = `rule Root {
  source { ++ f: Folder } target { ++ b: Box }
  ++ f <-> b
  forward forbid source { other: Folder -items-> f }
  backward forbid target { outer: Box -shapes-> b }
  where b.name == f.name && b.size == f.size
}`;
const INSIDE = `abstract rule Inside {
  source { home: Folder  ++ home -items-> i: Item } target { box: Box  ++ box -shapes-> s: Shape }
  home <-> box
  ++ i <-> s
}`;
const USES = `rule Uses {
  source { a: Item  b: Item  ++ a -uses-> b } target { x: Shape  y: Shape  ++ x -arrows-> y }
  a <-> x  b <-> y
}`;

/** Context is translated from the root down, so a moved folder is ready at different times in different versions. */
export const NESTING = `${INSIDE} ${USES}
rule Leaf extends Inside { source { ++ i: File } target { ++ s: Dot } where s.name == i.name && s.size == i.size + 1 }
rule Branch extends Inside { source { ++ i: Folder } target { ++ s: Box } where s.name == box.name + "/" + i.name }
${ROOT}`;

export interface Case {
  readonly title: string;
  readonly grammar: Grammar;
  readonly direction: Direction;
  /** Whether the result may depend on the order of edits. */
  readonly ambiguous?: boolean;
  /** Whether it is without ambiguity only where containers and single values are single. */
  readonly wellFormed?: boolean;
}

const forward = (title: string, rules: string, rest: Partial<Case> = {}): Case => ({
  title,
  grammar: treeGrammar(rules),
  direction: 'forward',
  ...rest,
});

export const CASES: Case[] = [
  { title: "the paper's fields", grammar: grammarOf(FIELDS), direction: 'forward', wellFormed: true },
  {
    title: "the paper's fields, backward",
    grammar: grammarOf(FIELDS),
    direction: 'backward',
    wellFormed: true,
  },
  forward('context that is ready at different times', NESTING, { wellFormed: true }),
  forward('the same, backward', NESTING, { wellFormed: true, direction: 'backward' }),
  forward(
    'different rules in different versions',
    `rule Small { source { ++ i: Item } target { ++ d: Dot } ++ i <-> d  where i.size < 1 && d.name == i.name }
     rule Large { source { ++ i: Item } target { ++ b: Box -shapes-> d: Dot } ++ i <-> b
       where i.size > 1 && b.size == 6 / (i.size - 2) && d.name == i.name + "!" }
     rule Same { source { a: Item  b: Item  ++ a -uses-> b } target { x: Shape  y: Shape  ++ x -arrows-> y }
       a <-> x  b <-> y  where x.name == y.name }`,
  ),
  forward(
    'forbid and require',
    `ignore source Folder.items
     rule Used { source { ++ i: File } target { ++ d: Dot } ++ i <-> d
       require source { user: Item -uses-> i  where user.size >= i.size } }
     rule Alone { source { ++ i: Folder } target { ++ b: Box } ++ i <-> b
       forbid source { twin: Folder  where twin.name == i.name }
       forbid source { i -items-> f: File -uses-> g: Item } }
     rule Seen { source { a: Item  b: Item  ++ a -uses-> b } target { ++ d: Dot }
       require { source { home: Folder -items-> a } target { box: Box } home <-> box }
       where d.name == a.name + b.name }`,
  ),
  forward(
    'output that several applications share, and rules that create nothing',
    `rule Any { source { ++ i: Item } target { ++ b: Box } ++ i <-> b }
     abstract rule Pair { source { a: Item  b: Item } target { x: Box  y: Box } a <-> x  b <-> y  allow a == b, x == y }
     rule Use extends Pair { source { ++ a -uses-> b } target { ++ x -arrows-> y } }
     rule Hold extends Pair { source { a: Folder  ++ a -items-> b } target { ++ x -arrows-> y } where b.size > 0 }
     rule Skip { source { a: Folder  b: Item  ++ a -items-> b } target { x: Box -arrows-> x } a <-> x  where b.size <= 0 }`,
  ),
  forward(
    'a namesake that is found by its name or along the edges, whichever is shorter',
    `ignore source Item.uses, Folder.items
     rule Hiding { source { ++ i: Item } target { ++ d: Dot } ++ i <-> d
       require source { i -uses-> home: Folder -items-> twin: Item  where twin.name == i.name } }
     rule Other { source { ++ i: Item } target { ++ b: Box } ++ i <-> b
       forbid source { i -uses-> home: Folder -items-> twin: Item  where twin.name == i.name } }`,
  ),
  forward(
    'a stated preference',
    `ignore source Item.uses, Folder.items
     rule Linked { source { ++ i: File } target { ++ d: Dot } ++ i <-> d  require source { i -uses-> other: Item } }
     rule Big { source { ++ i: Item } target { ++ d: Dot } ++ i <-> d  where i.size > 1 }
     rule Rest { source { ++ i: Item } target { ++ b: Box } ++ i <-> b }
     prefer Linked over Big over Rest`,
  ),
  forward(
    'an ambiguous grammar',
    `${INSIDE}
     rule Pair { source { ++ a: File -uses-> b: File } target { ++ d: Dot } ++ a <-> d  ++ b <-> d  where d.name == b.name }
     rule Nested extends Inside { target { ++ s: Box } where s.name == home.name }
     rule Adopt { source { any: Folder  ++ f: File } target { box: Box  ++ box -shapes-> d: Dot } any <-> box  ++ f <-> d }
     rule Top { source { ++ f: Folder } target { ++ b: Box } ++ f <-> b } ${USES}`,
    { ambiguous: true },
  ),
  forward(
    'anchors that race for one element',
    `rule Claim { source { ++ f: Folder -uses-> g: File } target { ++ b: Box } ++ f <-> b  where b.name == g.name }
     rule Hold { source { ++ g: File  ++ f: Folder -items-> g } target { ++ d: Dot } ++ g <-> d  where d.name == f.name }`,
    { ambiguous: true },
  ),
  forward(
    'rules that look at their own output',
    `rule Join { source { ++ i: Item } target { b: Box  ++ b -shapes-> d: Dot } ++ i <-> d
       where i.name == b.name + "/" + d.name
       forbid target { b -shapes-> other: Dot  where other.size == i.size }
       where d.size == i.size }
     rule Found { source { ++ i: Item } target { ++ b: Box -shapes-> d: Dot } ++ i <-> d
       where i.name == b.name + "/" + d.name && d.size == i.size }`,
    { ambiguous: true },
  ),
];
