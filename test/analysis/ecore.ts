import type { History } from '../../core/analysis/history';
import { Transformation } from '../../core/engine/transformation';
import { readModel } from '../../core/formats/model-files';
import { comb } from '../../core/model/comb';
import { loadGrammar } from '../../core/workspace/grammars';
import { asHistory } from './boxes';

export const ecore2sql = loadGrammar('ecore2sql');

export { ecore } from './ecore-text';

/** `ecore2sql` over versions given as `'name < parent parent': text`. */
export function ecoreHistory(versions: Record<string, string>): History {
  const history = Object.entries(versions).map(([head, text]) => {
    const [name, , ...parents] = head.split(' ');
    const { model } = readModel([{ path: 'shop.ecore', bytes: Buffer.from(text) }], ecore2sql.source);
    return { name, parents, model };
  });
  return asHistory(Transformation.run(ecore2sql, comb(ecore2sql.source, history)));
}
