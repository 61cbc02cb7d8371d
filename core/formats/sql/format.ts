import type { FileFormat } from '../format';
import ecore2sql from './ecore2sql.tgg';
import { sqlMetamodel } from './metamodel';
import { writeSql } from './write';

/** Is only written. */
export const sqlFormat: FileFormat = {
  name: 'sql',
  extension: '.sql',
  metamodels: { sql: sqlMetamodel },
  grammars: { ecore2sql },
  owns: ({ spec }) => spec === sqlMetamodel,
  write: writeSql,
};
