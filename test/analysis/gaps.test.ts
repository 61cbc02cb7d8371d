import { expect, it } from 'vitest';
import type { Gap } from '../../core/analysis/gaps';
import { checkMerges } from '../../core/merge/check/check-merges';
import { Transformation } from '../../core/engine/transformation';
import { readModel } from '../../core/formats/model-files';
import { comb } from '../../core/model/comb';
import { loadGrammar } from '../../core/workspace/grammars';
import { notes, NOTES_ECORE } from '../merge/file/notes';
import { asHistory } from './boxes';

it('the check of merges tells which ones it has no room to build', () => {
  const text = 'grammar Copy\nsource "notes.ecore"\ntarget "notes.ecore"\n';
  const grammar = loadGrammar('copy.tgg', (file) => Buffer.from(file === 'copy.tgg' ? text : NOTES_ECORE));
  const words = Array.from({ length: 1000 }, (_, i) => `n${i}`).join(' ');
  const version = (name: string, parents: string[], more: string) => {
    const bytes = Buffer.from(notes(`${words} ${more}`));
    return { name, parents, model: readModel([{ path: 'board.xmi', bytes }], grammar.source).model };
  };
  const tips = Array.from({ length: 21 }, (_, i) => version(`tip${i}`, ['base'], `own${i}`));
  const history = asHistory(
    Transformation.run(grammar, comb(grammar.source, [version('base', [], ''), ...tips])),
  );
  const gaps: Gap[] = [];
  checkMerges(history, { onGap: (gap) => gaps.push(gap) });
  // 200 of the 210 merges come to 200,000 elements.
  expect(gaps.map(({ kind }) => kind)).toEqual(Array(10).fill('limit'));
});
