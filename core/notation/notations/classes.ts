import { type Box, type BoxLink, Notation, type DiagramRole, type Row } from '../notation';

const VISIBILITY_SIGNS = new Map([
  ['public', '+'],
  ['protected', '#'],
  ['package', '~'],
  ['private', '-'],
]);

/** What the class diagram and Java's declarations share: both have the same modifiers and member texts. */
abstract class TypeNotation<N> extends Notation<N> {
  readonly flow = 'down';
  readonly nouns = { box: ['class', 'classes'], group: ['package', 'packages'] } as const;

  name(node: N): string {
    return (
      this.text(node, 'name') || (this.role(node) === 'group' ? '(default package)' : this.text(node, 'text'))
    );
  }

  override icon(node: N): string {
    const role = this.role(node);
    if (role === 'group') return 'package';
    if (role === 'box') {
      const kind = this.text(node, 'kind');
      return kind === 'interface' || kind === 'enum' ? `symbol-${kind}` : 'symbol-class';
    }
    const type = this.reading.type(node);
    if (type === 'Operation' || type === 'MethodDecl') return 'symbol-method';
    if (type === 'Literal' || type === 'EnumConstantDecl') return 'symbol-enum-member';
    return type === 'Association' || type === 'TypeAccess' ? 'arrow-right' : 'symbol-field';
  }

  protected header(node: N): { title: string; abstract: boolean } {
    const parameters = this.text(node, 'typeParameters').replace(/^<(.*)>$/s, '$1');
    return {
      title: this.name(node) + (parameters && `<${parameters}>`),
      abstract: this.flag(node, 'abstract'),
    };
  }

  protected field(node: N, type: string): Row<N> {
    return { ...this.member(node), compartment: 'field', detail: type && `: ${type}` };
  }

  protected operation(node: N): Row<N> {
    const returns = this.text(node, 'returns');
    const detail = `(${this.text(node, 'parameters')})${returns && returns !== 'void' ? `: ${returns}` : ''}`;
    return { ...this.member(node), compartment: 'operation', detail };
  }

  protected generalization(subtype: N, supertype: N): Pick<BoxLink<N>, 'to' | 'kind'> {
    const isInterface = (node: N): boolean => this.text(node, 'kind') === 'interface';
    return {
      to: supertype,
      kind: isInterface(supertype) && !isInterface(subtype) ? 'realization' : 'inheritance',
    };
  }

  private member(node: N): Pick<Row<N>, 'node' | 'sign' | 'name' | 'style'> {
    return {
      node,
      sign: VISIBILITY_SIGNS.get(this.text(node, 'visibility')),
      name: this.name(node),
      style: (['static', 'abstract'] as const).find((style) => this.flag(node, style)),
    };
  }
}

/** UML, for the target of `java2uml`. */
export class ClassNotation<N> extends TypeNotation<N> {
  role(node: N): DiagramRole {
    const type = this.reading.type(node);
    return type === 'Package' ? 'group' : type === 'Class' ? 'box' : 'part';
  }

  box(node: N): Box<N> {
    const list = (reference: string): N[] => this.reading.targets(node, reference);
    const kind = this.text(node, 'kind');
    return {
      ...this.header(node),
      stereotype: kind === 'enum' ? 'enumeration' : kind === 'class' || kind === '' ? undefined : kind,
      rows: [
        ...list('literals').map((literal) => this.literal(literal)),
        ...list('attributes').map((attribute) => this.field(attribute, this.text(attribute, 'type'))),
        ...list('operations').map((operation) => this.operation(operation)),
      ],
      links: [
        ...list('supertypes').map((to) => ({ ...this.generalization(node, to), reference: 'supertypes' })),
        ...list('associations').flatMap((association) => this.association(association)),
        ...list('nested').map((to): BoxLink<N> => ({ to, kind: 'nesting', reference: 'nested' })),
      ],
    };
  }

  private association(node: N): BoxLink<N>[] {
    const many = this.flag(node, 'many');
    return this.reading.targets(node, 'to').map((to) => ({
      node,
      reference: 'to',
      to,
      kind: 'association',
      label: this.name(node),
      multiplicity: many ? '*' : '0..1',
      fallback: this.field(node, this.name(to) + (many ? ' [*]' : '')),
    }));
  }
}

/** Java's syntax graph: a box for each type declaration, and an arrow for each type access that resolves. */
export class JavaNotation<N> extends TypeNotation<N> {
  role(node: N): DiagramRole {
    const type = this.reading.type(node);
    return type === 'PackageDecl' ? 'group' : type === 'ClassDecl' ? 'box' : 'part';
  }

  box(node: N): Box<N> {
    const { reading } = this;
    const rows: Row<N>[] = [];
    const links: BoxLink<N>[] = [];
    for (const access of reading.targets(node, 'supertype')) {
      const name = this.text(access, 'keyword') || 'extends';
      rows.push({ node: access, compartment: 'literal', name, detail: ` ${this.text(access, 'text')}` });
      for (const to of reading.targets(access, 'type')) {
        links.push({ ...this.generalization(node, to), node: access, reference: 'type' });
      }
    }
    for (const member of reading.targets(node, 'declaration')) {
      const type = reading.type(member);
      if (type === 'ClassDecl') links.push({ to: member, kind: 'nesting', reference: 'declaration' });
      else if (type === 'MethodDecl') rows.push(this.operation(member));
      else if (type === 'EnumConstantDecl') rows.push(this.literal(member));
      else {
        const accesses = reading.targets(member, 'access');
        rows.push(this.field(member, accesses.length > 0 ? this.text(accesses[0], 'text') : ''));
        for (const access of accesses) {
          for (const to of reading.targets(access, 'type')) {
            links.push({ node: access, reference: 'type', to, kind: 'reference', label: this.name(member) });
          }
        }
      }
    }
    const kind = this.text(node, 'kind');
    return { ...this.header(node), stereotype: kind === 'class' ? undefined : kind, rows, links };
  }
}
