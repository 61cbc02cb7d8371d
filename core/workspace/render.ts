import type { Transformation } from '../engine/transformation';
import { InputError } from '../errors';
import { writeJson } from '../formats/json/write';
import { writeModel } from '../formats/model-files';
import { FILE_FORMATS } from '../formats/registry';
import { writeDiagram, type DiagramFormat } from '../notation';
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
  if (!FILE_FORMATS.some(({ name }) => name === format))
    return writeDiagram(model, metamodel, format as DiagramFormat);
  return metamodel ? writeModel(model, metamodel, format, path) : writeJson(model, path);
}

/** A diagram can show any model. Of the file formats, only JSON needs no metamodel. */
function formatsOf(metamodel: Metamodel | undefined): Format[] {
  return FORMATS.filter((format) => {
    const file = FILE_FORMATS.find(({ name }) => name === format);
    return !file || (metamodel ? (file.owns?.(metamodel) ?? true) : format === 'json');
  });
}
