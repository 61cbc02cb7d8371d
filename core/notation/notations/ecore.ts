import { proxyName, type Box, type BoxLink, Notation, type DiagramRole, type Row } from '../notation';

const CLASSIFIERS = new Set(['EClass', 'EEnum', 'EDataType']);

const ICONS = new Map([
  ['EPackage', 'package'],
  ['EClass', 'symbol-class'],
  ['EEnum', 'symbol-enum'],
  ['EEnumLiteral', 'symbol-enum-member'],
  ['EDataType', 'symbol-structure'],
  ['EAttribute', 'symbol-field'],
  ['EReference', 'arrow-right'],
  ['EOperation', 'symbol-method'],
  ['EParameter', 'symbol-parameter'],
  ['EAnnotation', 'note'],
]);

/** A class diagram of an Ecore model. Types from other files show by name and get no box. */
export class EcoreNotation<N> extends Notation<N> {
  readonly flow = 'down';
  readonly nouns = { box: ['classifier', 'classifiers'], group: ['package', 'packages'] } as const;
  protected override readonly icons = ICONS;

  role(node: N): DiagramRole {
    if (this.reading.proxy(node) !== undefined) return 'part';
    const type = this.reading.type(node);
    return type === 'EPackage' ? 'group' : CLASSIFIERS.has(type) ? 'box' : 'part';
  }

  name(node: N): string {
    const address = this.reading.proxy(node);
    if (address !== undefined) return proxyName(address);
    const names = ['name', 'source', 'key'].map((attribute) => this.text(node, attribute));
    return names.find(Boolean) ?? this.reading.type(node);
  }

  box(node: N): Box<N> {
    const list = (reference: string): N[] => this.reading.targets(node, reference);
    const rows = list('eLiterals').map((literal) => this.literal(literal));
    const links = [
      ...new Set([...list('eSuperTypes'), ...list('eGenericSuperTypes').flatMap((type) => this.raw(type))]),
    ].map((to): BoxLink<N> => ({ reference: 'eSuperTypes', to, kind: 'inheritance' }));
    for (const feature of list('eStructuralFeatures')) {
      const row: Row<N> = {
        node: feature,
        compartment: 'field',
        name: this.name(feature),
        detail: this.typing(feature),
      };
      const to = this.typeOf(feature);
      if (this.reading.type(feature) !== 'EReference' || to === undefined) rows.push(row);
      else {
        const kind = this.flag(feature, 'containment') ? 'composition' : 'association';
        const multiplicity = this.bounds(feature);
        links.push({
          node: feature,
          reference: 'eType',
          to,
          kind,
          label: row.name,
          multiplicity,
          fallback: row,
        });
      }
    }
    for (const operation of list('eOperations')) {
      const parameters = this.reading
        .targets(operation, 'eParameters')
        .map((it) => this.name(it) + this.typing(it));
      const detail = `(${parameters.join(', ')})${this.typing(operation)}`;
      rows.push({ node: operation, compartment: 'operation', name: this.name(operation), detail });
    }
    const parameters = list('eTypeParameters').map((parameter) => this.name(parameter));
    return {
      title: this.name(node) + (parameters.length > 0 ? `<${parameters.join(', ')}>` : ''),
      stereotype: this.stereotype(node),
      abstract: this.flag(node, 'abstract'),
      rows,
      links,
    };
  }

  private stereotype(node: N): string | undefined {
    const type = this.reading.type(node);
    if (type === 'EClass') return this.flag(node, 'interface') ? 'interface' : undefined;
    return type === 'EEnum' ? 'enumeration' : 'datatype';
  }

  private raw(genericType: N): N[] {
    return ['eClassifier', 'eTypeParameter'].flatMap((reference) =>
      this.reading.targets(genericType, reference),
    );
  }

  private typeOf(element: N): N | undefined {
    const generic = this.reading.targets(element, 'eGenericType').flatMap((type) => this.raw(type));
    return [...this.reading.targets(element, 'eType'), ...generic].at(0);
  }

  private typing(element: N): string {
    const type = this.typeOf(element);
    const bounds = this.bounds(element);
    return (type === undefined ? '' : `: ${this.name(type)}`) + (bounds === '0..1' ? '' : ` [${bounds}]`);
  }

  private bounds(element: N): string {
    const lower = Number(this.reading.value(element, 'lowerBound') ?? 0);
    const upper = Number(this.reading.value(element, 'upperBound') ?? 1);
    if (upper < 0) return lower === 0 ? '*' : `${lower}..*`;
    return lower === upper ? String(upper) : `${lower}..${upper}`;
  }
}
