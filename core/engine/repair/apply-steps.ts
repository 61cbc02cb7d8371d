import { InputError } from '../../errors';
import type { Step } from '../steps';
import type { Translator } from '../translator';
import type { ChangedElements } from './changed-elements';
import type { CompetingRules } from './competing-rules';
import { Editor } from './editor';
import { mergeParents } from './merge-step';
import { Repair } from './repair';
import { UndoLog } from './undo-log';

/** Carries out steps, all or none. Edits that follow each other in one version share one repair. */
export function applySteps(
  steps: readonly Step[],
  translator: Translator,
  competing: CompetingRules,
  changed: ChangedElements,
): UndoLog {
  const { triple } = translator;
  const { graph } = triple.input.space;
  const undoLog = (triple.undoLog = new UndoLog(triple));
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
    undoLog.beginVersion(version, false);
    const repair = new Repair(translator, competing, version);
    open = { name, repair, editor: new Editor(triple, repair, changed) };
    return open.editor;
  };

  try {
    for (const step of steps) {
      if (step.kind !== 'createVersion' && step.kind !== 'merge') {
        editorOf(step.version).apply(step);
        continue;
      }
      settle();
      const version = graph.addAfter(step.name, step.parents ?? []);
      undoLog.beginVersion(version, true);
      if (step.kind === 'createVersion') continue;
      if (graph.parents(version).length < 2)
        throw new InputError(`The merge '${step.name}' needs two different parents.`);
      mergeParents(editorOf(step.name), changed);
    }
    settle();
    return undoLog;
  } catch (error) {
    undoLog.rollBack();
    triple.forgetLocations();
    changed.sweep();
    for (const { agenda } of translator.rules) agenda.clear();
    throw error;
  } finally {
    triple.undoLog = undefined;
  }
}
