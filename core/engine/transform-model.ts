import { inputSide, type Grammar } from '../grammar/grammar';
import { comb } from '../model/comb';
import type { Model } from '../model/model';
import type { Task } from '../task';
import type { Version } from '../versions/graph';
import { directionOf, Transformation, type TransformOptions } from './transformation';

/** Transforms one model, as a history of one version. */
export function transformModel(
  grammar: Grammar,
  model: Model,
  settings: TransformOptions & Task = {},
): { transformation: Transformation; version: Version } {
  const input = comb(grammar[inputSide(directionOf(grammar, settings))], [{ name: 'model', model }]);
  return {
    transformation: Transformation.run(grammar, input, settings),
    version: input.space.graph.get('model'),
  };
}
