import type { Transformation } from '../engine/transformation';
import { InputError } from '../errors';
import { isSqlMetamodel } from '../formats/built-in';
import { writeDiagram } from '../notation';
import { writeJson } from '../formats/json/write';
import { writeSql } from '../formats/sql/write';
import { writeXmi } from '../formats/xmi/write';
import type { Grammar } from '../grammar/grammar';
import type { Metamodel } from '../model/metamodel';
import type { Model } from '../model/model';
import type { Version } from '../versions/graph';
import { FORMATS, type Format, type ProjectedSide } from './output-choices';

/** The formats in which one side of a grammar can be written. */
export function formatsFor(grammar: Grammar, side: ProjectedSide): Format[] {
  return formatsOf(side === 'corr' ? undefined : grammar[side]);
}

/** One version of one side, as text. */
export function render(
  transformation: Transformation,
  version: Version,
  side: ProjectedSide,
  format: Format,
  path?: string,
): string {
  const metamodel = side === 'corr' ? undefined : transformation.grammar[side];
  return renderModel(transformation.project(version, side), metamodel, format, path);
}

/**
 * A model as text. The correspondences have no metamodel.
 * @param path Names the file in a `WriteMismatch`.
 */
export function renderModel(
  model: Model,
  metamodel: Metamodel | undefined,
  format: Format,
  path?: string,
): string {
  const possible = formatsOf(metamodel);
  if (!possible.includes(format)) {
    const subject = metamodel ? `A ${metamodel.name} model` : 'The correspondences';
    throw new InputError(`${subject} cannot be written as ${format}.`, {
      hint: `Choose from ${possible.join(', ')}.`,
    });
  }
  if (format === 'json') return writeJson(model, path);
  if (format === 'xmi') return writeXmi(model, metamodel!, path);
  if (format === 'sql') return writeSql(model);
  return writeDiagram(model, metamodel, format);
}

function formatsOf(metamodel: Metamodel | undefined): Format[] {
  if (!metamodel) return FORMATS.filter((format) => format !== 'xmi' && format !== 'sql');
  return FORMATS.filter((format) => format !== 'sql' || isSqlMetamodel(metamodel));
}
