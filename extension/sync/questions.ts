import { formatPlace } from '../../core/errors';
import { otherSide, type Side } from '../../core/grammar/grammar';
import type { PlacedConflict, SyncPlan, SyncRequest } from '../../core/workspace/sync';
import { choose, type Choice } from '../commands/choices';
import { dirtyDocuments } from '../documents';
import type { ProjectFolder } from '../project-folder';
import { counted } from '../text';

/** One transformation of one folder. */
export interface Pairing {
  readonly project: ProjectFolder;
  readonly name: string;
}

export type Answers = Pick<SyncRequest, 'choices' | 'prefer' | 'answers'>;

/** What a synchronization would do with the files as the editors show them. */
export function plan({ project, name }: Pairing, answers: Answers): Promise<SyncPlan> {
  const { directory, tools, messages, paths } = project;
  const unsaved = Object.fromEntries(
    [...dirtyDocuments(paths)].map(([path, document]) => [path, document.getText()]),
  );
  return messages.withProgress(`Synchronizing ${name}`, (task) =>
    tools.request('planSync', { directory, name, unsaved, ...answers }, task),
  );
}

/** Asks about each conflict. One answer can bring up another conflict, so this goes on until none is left. */
export async function settle(
  pairing: Pairing,
  given: Answers,
): Promise<{ plan: SyncPlan; answers: Answers }> {
  let answers = given;
  for (let done = 0; ;) {
    const planned = await plan(pairing, answers);
    const { conflicts } = planned;
    if (conflicts.length === 0) return { plan: planned, answers };
    const total = done + conflicts.length;
    for (const [i, conflict] of conflicts.entries()) {
      const placeholder = `Conflict ${++done} of ${total}`;
      if (conflict.answers) {
        const key = await choose(placeholder, answersFor(conflict), questionFor(conflict));
        answers = { ...answers, answers: [...(answers.answers ?? []), key] };
        // The answer may settle other conflicts, or take a candidate from them.
        break;
      }
      const offers = offersFor(conflict, conflicts.slice(i), planned.paths);
      const { side, forAll } = await choose(placeholder, offers, `${conflict.summary} Which side wins?`);
      const decided = (forAll ? conflicts.slice(i) : [conflict]).map(({ id }) => [id, side] as const);
      answers = { ...answers, choices: { ...answers.choices, ...Object.fromEntries(decided) } };
      if (forAll) break;
    }
  }
}

function questionFor(conflict: PlacedConflict): string {
  const other = otherSide(conflict.answers![0].side);
  return `What has become of ${conflict.subject}? The ${other} ${conflict[other].change}.`;
}

function answersFor({ answers = [] }: PlacedConflict): Choice<string>[] {
  return answers.map(({ key, meaning, place }) => ({
    value: key,
    label: meaning,
    description: place && formatPlace(place),
    icon: place ? 'arrow-right' : 'trash',
  }));
}

function offersFor(
  conflict: PlacedConflict,
  rest: readonly PlacedConflict[],
  paths: SyncPlan['paths'],
): Choice<{ side: Side; forAll: boolean }>[] {
  const single = conflict.choices.map((side) => ({
    value: { side, forAll: false },
    label: paths[side],
    description: side,
    detail: `It ${conflict[side].change}.`,
    icon: 'check',
  }));
  const all = conflict.choices
    .filter((side) => rest.length > 1 && rest.every(({ choices }) => choices.includes(side)))
    .map((side) => ({
      value: { side, forAll: true },
      label: `${paths[side]} in all ${counted(rest.length, 'open conflict')}`,
      icon: 'check-all',
    }));
  return [...single, ...all];
}
