import { contents, flag, many, text } from '../../model/feature-specs';
import type { AttributeSpec, MetamodelSpec } from '../../model/metamodel';

export const VISIBILITIES = ['public', 'protected', 'package', 'private'] as const;
export const TYPE_KINDS = ['class', 'interface', 'enum', 'record', 'annotation'] as const;

const optionalText = (name: string): AttributeSpec => ({ name, kind: 'string', default: '' });

const visibility: AttributeSpec = { ...text('visibility'), literals: VISIBILITIES, default: 'package' };
const kind: AttributeSpec = { ...text('kind'), literals: TYPE_KINDS, default: 'class' };
const fingerprint: AttributeSpec = { ...text('fingerprint'), technical: true, fingerprint: true };
const modifiers = [visibility, flag('static')];
const classAttributes = [
  text('qualifiedName'),
  kind,
  flag('abstract'),
  ...modifiers,
  flag('final'),
  optionalText('typeParameters'),
];
const operationAttributes: AttributeSpec[] = [
  optionalText('parameters'),
  { ...text('returns'), default: 'void' },
  ...modifiers,
  flag('abstract'),
];

/** The abstract syntax graph of Java's declarations, with names resolved. See docs/java.md. */
export const javaMetamodel: MetamodelSpec = {
  name: 'Java',
  types: [
    { name: 'PackageDecl', attributes: [text('name')], references: [contents('types', 'ClassDecl')] },
    { name: 'Declaration', abstract: true, attributes: [text('name')] },
    {
      name: 'ClassDecl',
      supertypes: ['Declaration'],
      attributes: classAttributes,
      references: [contents('supertype', 'TypeAccess'), contents('declaration', 'Declaration')],
    },
    { name: 'VariableDecl', abstract: true, supertypes: ['Declaration'], attributes: [fingerprint] },
    {
      name: 'FieldDecl',
      supertypes: ['VariableDecl'],
      attributes: [...modifiers, flag('final')],
      references: [{ name: 'access', target: 'TypeAccess', containment: true, lower: 1 }],
    },
    { name: 'EnumConstantDecl', supertypes: ['VariableDecl'] },
    {
      name: 'MethodDecl',
      supertypes: ['Declaration'],
      attributes: [...operationAttributes, text('signature'), fingerprint],
    },
    {
      name: 'TypeAccess',
      attributes: [text('text'), flag('many'), { ...text('keyword'), literals: ['extends', 'implements'] }],
      references: [{ name: 'type', target: 'ClassDecl' }],
    },
  ],
};

/** The target of `java2uml`. */
export const classDiagramMetamodel: MetamodelSpec = {
  name: 'ClassDiagram',
  types: [
    { name: 'Package', attributes: [text('name')], references: [contents('classes', 'Class')] },
    {
      name: 'Class',
      attributes: [text('name'), ...classAttributes],
      references: [
        contents('literals', 'Literal'),
        contents('attributes', 'Attribute'),
        contents('associations', 'Association'),
        contents('operations', 'Operation'),
        contents('nested', 'Class'),
        many('supertypes', 'Class'),
      ],
    },
    { name: 'Literal', attributes: [text('name')] },
    { name: 'Attribute', attributes: [text('name'), text('type'), ...modifiers, flag('final')] },
    {
      name: 'Association',
      attributes: [text('name'), flag('many'), text('type'), ...modifiers, flag('final')],
      references: [{ name: 'to', target: 'Class', lower: 1 }],
    },
    { name: 'Operation', attributes: [text('name'), ...operationAttributes] },
  ],
};
