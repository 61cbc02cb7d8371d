import type { Metamodel } from '../model/metamodel';
import { ecoreFormat } from './ecore/format';
import type { FileFormat } from './format';
import { javaFormat } from './java/format';
import { jsonFormat } from './json/format';
import { sqlFormat } from './sql/format';
import { xmiFormat } from './xmi/format';

/** All formats. Where several fit, the first is taken, and default transformations are listed in this order. */
export const FILE_FORMATS: readonly FileFormat[] = [
  javaFormat,
  ecoreFormat,
  xmiFormat,
  jsonFormat,
  sqlFormat,
];

/** The format that a path or glob is read in. A folder is taken to hold Java. */
export function formatOfSource(source = '.'): FileFormat {
  const fits = ({ extension, otherExtensions = [] }: FileFormat): boolean =>
    [extension, ...otherExtensions].some((it) => source.endsWith(it));
  return FILE_FORMATS.find((format) => isReadable(format) && fits(format)) ?? javaFormat;
}

/** By the extension of a path or glob. */
export function formatOfPath(path: string): FileFormat | undefined {
  return FILE_FORMATS.find(({ extension }) => path.endsWith(extension));
}

/** The format whose files have this metamodel and no other. */
export function formatOfMetamodel(metamodel: Metamodel): FileFormat | undefined {
  return FILE_FORMATS.find(({ owns }) => owns?.(metamodel));
}

/** The format that brings the built-in metamodel which a model names, such as `ClassDiagram`. */
export function formatBringing(metamodel: string | undefined): FileFormat | undefined {
  return FILE_FORMATS.find(({ metamodels = {} }) =>
    Object.values(metamodels).some(({ name }) => name === metamodel),
  );
}

export function isReadable({ syntax, openReader }: FileFormat): boolean {
  return (syntax ?? openReader) !== undefined;
}

export function isSourceCode(path: string): boolean {
  return formatOfPath(path)?.openReader !== undefined;
}

/** Whether the files of a format are merged by element without any configuration. */
export function mergesByDefault(format: FileFormat | undefined): format is FileFormat {
  return format?.defaultGrammar !== undefined && format.syntax?.patcher !== undefined;
}
