import { type Box, type BoxLink, Notation, type DiagramRole, type Row } from '../notation';

const ICONS = new Map([
  ['Schema', 'database'],
  ['Table', 'table'],
  ['Column', 'symbol-field'],
  ['ForeignKey', 'key'],
  ['Row', 'symbol-enum-member'],
]);

/** Tables with their columns, and foreign keys as links. */
export class SqlNotation<N> extends Notation<N> {
  readonly flow = 'down';
  readonly nouns = { box: ['table', 'tables'], group: ['schema', 'schemas'] } as const;
  protected override readonly icons = ICONS;

  role(node: N): DiagramRole {
    const type = this.reading.type(node);
    return type === 'Schema' ? 'group' : type === 'Table' ? 'box' : 'part';
  }

  name(node: N): string {
    if (this.reading.type(node) !== 'ForeignKey') return this.text(node, 'name');
    return ['column', 'references']
      .flatMap((reference) => this.reading.targets(node, reference))
      .map((end) => this.text(end, 'name'))
      .join(' → ');
  }

  box(node: N): Box<N> {
    const list = (reference: string): N[] => this.reading.targets(node, reference);
    const keys = list('foreignKeys');
    const foreign = new Set(keys.flatMap((key) => this.reading.targets(key, 'column')));
    const columns = list('columns');
    const kind = this.text(node, 'kind');
    return {
      title: this.name(node),
      stereotype: kind === 'entity' ? undefined : kind,
      abstract: this.flag(node, 'abstract'),
      rows: [
        ...list('rows').map((row) => this.literal(row)),
        ...[true, false]
          .flatMap((isKey) => columns.filter((column) => this.flag(column, 'primaryKey') === isKey))
          .map((column) => this.column(column, foreign.has(column))),
      ],
      links: keys.flatMap((key) => this.links(key)),
    };
  }

  private column(node: N, isForeign: boolean): Row<N> {
    const isKey = this.flag(node, 'primaryKey');
    const demands = [
      this.flag(node, 'notNull') && !isKey ? ' NOT NULL' : '',
      this.flag(node, 'unique') ? ' UNIQUE' : '',
    ];
    return {
      node,
      compartment: 'field',
      sign: isKey ? 'PK' : isForeign ? 'FK' : undefined,
      name: this.name(node),
      detail: `: ${this.text(node, 'type')}${demands.join('')}`,
    };
  }

  private links(key: N): BoxLink<N>[] {
    const inherits = this.text(key, 'kind') === 'supertype';
    const label = this.reading.targets(key, 'column').map((column) => this.name(column))[0];
    return this.reading.targets(key, 'references').map((to) => ({
      node: key,
      reference: 'references',
      to,
      kind: inherits ? 'inheritance' : 'association',
      label: inherits ? undefined : label,
      fallback: { node: key, compartment: 'operation', sign: 'FK', name: this.name(key) },
    }));
  }
}
