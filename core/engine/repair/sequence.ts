import { InputError } from '../../errors';
import type { Step } from '../steps';
import type { Translator } from '../translator';
import { Ledger } from '../undo-log';
import type { Rivals } from './competing-rules';
import { Editor } from './editor';
import type { Footprints } from './footprints';
import { mergeParents } from './merge-step';
import { Repair } from './repair';

/** Carries out steps, all or none. Edits that follow each other in one version share one repair. */
export function carryOut(
  steps: readonly Step[],
  translator: Translator,
  rivals: Rivals,
  footprints: Footprints,
): Ledger {
  const { triple } = translator;
  const { graph } = triple.input.space;
  const ledger = (triple.ledger = new Ledger(triple));
  let open: { name: string; repair: Repair; editor: Editor } | undefined;

  const settle = (): void => {
    open?.repair.settle();
    open = undefined;
  };
  const editorOf = (name: string): Editor => {
    if (open?.name === name) return open.editor;
    settle();
    const version = graph.get(name);
    graph.requireLeaf(version, 'edited');
    ledger.turnTo(version, false);
    const repair = new Repair(translator, rivals, version);
    open = { name, repair, editor: new Editor(triple, repair, footprints) };
    return open.editor;
  };

  try {
    for (const step of steps) {
      if (step.kind !== 'createVersion' && step.kind !== 'merge') {
        editorOf(step.version).apply(step);
        continue;
      }
      settle();
      const version = graph.add(
        step.name,
        (step.parents ?? []).map((parent) => graph.get(parent)),
      );
      ledger.turnTo(version, true);
      if (step.kind === 'createVersion') continue;
      if (graph.parents(version).length < 2)
        throw new InputError(`The merge '${step.name}' needs two different parents.`);
      mergeParents(editorOf(step.name), footprints);
    }
    settle();
    return ledger;
  } catch (error) {
    ledger.rollBack();
    triple.forgetLocations();
    footprints.sweep();
    for (const { agenda } of translator.rules) agenda.clear();
    throw error;
  } finally {
    triple.ledger = undefined;
  }
}
