import { InputError } from '../../errors';
import { remembered } from '../../lists';
import { Metamodel } from '../../model/metamodel';
import type { Model, ModelNode } from '../../model/model';
import { textOf } from '../../notation/notation';
import { PlainReading } from '../../notation/reading';
import { sqlMetamodel } from './metamodel';
import { distinctNames, printable, quoteName, quoteText } from './names';

/** Words, and then perhaps a size: `DOUBLE PRECISION`, `DECIMAL(10, 2)`. Any other type is quoted. */
const PLAIN_TYPE = /^(?:[A-Z]\w*|DOUBLE PRECISION|CHARACTER VARYING)(?:\(\d+(?:, ?\d+)?\))?$/i;
/** These would be read as the start of a constraint. */
const KEYWORD =
  /^(?:as|check|collate|constraint|default|deferrable|foreign|not|null|primary|references|unique)\b/i;
const NUMBER = /^-?\d+(?:\.\d+)?(?:e[-+]?\d+)?$/i;

/** Writes a model of the SQL metamodel as statements that create its tables. */
export function writeSql(model: Model): string {
  if (model.metamodel !== sqlMetamodel.name) {
    throw new InputError(
      `Only a model of the metamodel SQL can be written as SQL, and this is ${model.metamodel}.`,
      {
        hint: 'The grammar ecore2sql makes one from an .ecore file.',
      },
    );
  }
  return new SqlWriter(model).script();
}

class SqlWriter {
  private readonly reading: PlainReading;
  private readonly tables: ModelNode[] = [];
  private readonly key = remembered((table: ModelNode) =>
    this.reading.targets(table, 'columns').filter((column) => this.flag(column, 'primaryKey')),
  );
  private readonly names: Map<ModelNode, string>;

  constructor(model: Model) {
    const reading = (this.reading = new PlainReading(model, new Metamodel(sqlMetamodel)));
    const nodes = new Set(model.nodes.filter((node) => !reading.container(node)));
    for (const node of nodes) {
      if (node.type === 'Table') this.tables.push(node);
      for (const reference of ['tables', 'schemas'])
        for (const inner of reading.targets(node, reference)) nodes.add(inner);
    }
    // If their names collide, the table of a class keeps its name, and one that only holds a list does not.
    const isList = (table: ModelNode): number => Number(/^(values|links)$/.test(this.text(table, 'kind')));
    const classesFirst = this.tables.toSorted((a, b) => isList(a) - isList(b));
    // SQLite keeps names that start with `sqlite_` to itself.
    const free = (name: string): string => name.replace(/^(?=sqlite(_|$))/i, '_');
    this.names = distinctNames(
      classesFirst,
      (table) => free(this.wantedName(table)),
      (table) => free(`${this.wantedName(reading.container(table) ?? table)}_${this.wantedName(table)}`),
    );
    for (const table of this.tables) {
      for (const [column, name] of distinctNames(this.columns(table), (it) => this.wantedName(it)))
        this.names.set(column, name);
    }
  }

  script(): string {
    return this.tables.map((table) => this.creation(table) + this.insertion(table)).join('\n');
  }

  private creation(table: ModelNode): string {
    const columns = this.columns(table);
    if (columns.length === 0) return `-- ${this.name(table)} has no columns.\n`;
    const key = this.key(table);
    const lines = [
      ...columns.map((column) => this.column(column)),
      ...(key.length > 0 ? [`PRIMARY KEY (${key.map((column) => this.name(column)).join(', ')})`] : []),
      ...this.reading
        .targets(table, 'foreignKeys')
        .flatMap((foreign) => this.foreignKey(table, foreign) ?? []),
    ];
    return `CREATE TABLE ${this.name(table)} (\n  ${lines.join(',\n  ')}\n);\n`;
  }

  private column(column: ModelNode): string {
    const type = printable(this.text(column, 'type'));
    const parts = [this.name(column), PLAIN_TYPE.test(type) && !KEYWORD.test(type) ? type : quoteName(type)];
    if (this.flag(column, 'notNull') || this.flag(column, 'primaryKey')) parts.push('NOT NULL');
    if (this.flag(column, 'unique')) parts.push('UNIQUE');
    const value = this.reading.value(column, 'defaultValue');
    if (value !== undefined) parts.push(`DEFAULT ${literal(String(value), type)}`);
    return parts.join(' ');
  }

  /** A plain reference is checked when a transaction ends, so that rows can refer to each other. */
  private foreignKey(table: ModelNode, foreign: ModelNode): string | undefined {
    const column = this.reading.targets(foreign, 'column').at(0);
    const other = this.reading.targets(foreign, 'references').at(0);
    if (!column || !other || this.reading.container(column) !== table || !this.names.has(other))
      return undefined;
    const key = this.key(other);
    if (key.length !== 1) return undefined;
    const isPlain = this.text(foreign, 'kind') === 'reference';
    const action = isPlain ? 'DEFERRABLE INITIALLY DEFERRED' : 'ON DELETE CASCADE';
    return `FOREIGN KEY (${this.name(column)}) REFERENCES ${this.name(other)} (${this.name(key[0])}) ${action}`;
  }

  /** A row gives its name to the first column of its table, and its value to the second. */
  private insertion(table: ModelNode): string {
    const columns = this.columns(table).slice(0, 2);
    const rows = new Map(this.reading.targets(table, 'rows').map((row) => [this.text(row, 'name'), row]));
    if (rows.size === 0 || columns.length === 0) return '';
    const tuples = [...rows].map(([name, row]) =>
      [literal(name, 'TEXT'), literal(this.text(row, 'value'), 'INTEGER')]
        .slice(0, columns.length)
        .join(', '),
    );
    const names = columns.map((column) => this.name(column)).join(', ');
    return `INSERT INTO ${this.name(table)} (${names}) VALUES\n  (${tuples.join('),\n  (')});\n`;
  }

  /** Those of the primary key come first. */
  private columns(table: ModelNode): ModelNode[] {
    const columns = this.reading.targets(table, 'columns');
    return [...this.key(table), ...columns.filter((column) => !this.flag(column, 'primaryKey'))];
  }

  private wantedName(node: ModelNode): string {
    return printable(this.text(node, 'name')) || 'unnamed';
  }

  private name(node: ModelNode): string {
    return quoteName(this.names.get(node)!);
  }

  private text(node: ModelNode, attribute: string): string {
    return textOf(this.reading, node, attribute);
  }

  private flag(node: ModelNode, attribute: string): boolean {
    return this.reading.value(node, attribute) === true;
  }
}

function literal(text: string, type: string): string {
  if (/^BOOL/i.test(type) && /^(true|false)$/i.test(text)) return text.toUpperCase();
  if (/INT|REAL|DOUBLE|FLOAT|NUMERIC|DECIMAL/i.test(type) && NUMBER.test(text)) return text;
  if (printable(text) === text) return quoteText(text);
  // In a script, a raw control character would not arrive as it is.
  const pieces = text
    .split(/(\p{Cc})/u)
    .map((piece, i) => (i % 2 ? `char(${piece.charCodeAt(0)})` : quoteText(piece)));
  return `(${pieces.join(' || ')})`;
}
