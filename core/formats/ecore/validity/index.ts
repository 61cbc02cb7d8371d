import type { Validator } from '../../validity-error';
import { featureErrors } from './features';
import { memberErrors } from './members';
import { EcoreReading } from './reading';

/** The rules of EMF's validation that a merge of two valid metamodels can break, under EMF's names for them. */
export const ecoreErrors: Validator = (nodes, reading, names) => {
  const ecore = new EcoreReading(reading, names);
  return nodes.flatMap((node) => [...memberErrors(ecore, node), ...featureErrors(ecore, node)]);
};
