import { InvalidArgumentError, Option, type Command } from 'commander';
import { PARTIES, type Choice, type Conflict, type Party } from '../core/analysis/findings';
import { InputError } from '../core/errors';

export interface PickFlags {
  readonly prefer?: Party;
  /** The word that is picked for each conflict, by its number. */
  readonly pick?: ReadonlyMap<number, string>;
}

/** One way to settle a conflict. */
export interface Way {
  /** What `--pick` takes for it. */
  readonly word: string;
  readonly choice: Choice;
  readonly meaning: string;
}

/** Adds `--pick` and `--prefer`. */
export function addPickFlags(command: Command): Command {
  return command
    .option('--pick <number=word>', 'settle a conflict, as its list says; can be repeated', collectPick)
    .addOption(new Option('--prefer <side>', 'settle all other conflicts for one side').choices(PARTIES));
}

export function waysOf(conflict: Conflict): Way[] {
  const answers = (conflict.answers ?? []).map(({ choice, meaning }, i) => ({
    word: choice === 'deleted' ? choice : i === 0 ? 'same' : `same${i + 1}`,
    choice,
    meaning,
  }));
  return [...PARTIES.map((party) => ({ word: party, choice: party, meaning: conflict[party] })), ...answers];
}

/**
 * Numbers the conflicts of a merge, and looks up the picks. The conflicts that picks bring up get the next numbers,
 * so a number keeps its meaning when further picks are added.
 * @param conflictsWith Gives the conflicts under some choices, each by a key of the caller's.
 */
export async function numberConflicts(
  picks: PickFlags['pick'] = new Map(),
  conflictsWith: (
    choices: ReadonlyMap<string, Choice>,
  ) => Promise<Map<string, Conflict>> | Map<string, Conflict>,
): Promise<{ numbers: Map<string, number>; choices: Map<string, Choice> }> {
  const [numbers, choices] = [new Map<string, number>(), new Map<string, Choice>()];
  for (let count = -1; count < choices.size;) {
    count = choices.size;
    for (const [key, conflict] of await conflictsWith(choices)) {
      if (numbers.has(key)) continue;
      const number = numbers.size + 1;
      numbers.set(key, number);
      if (picks.has(number)) choices.set(key, choiceFor(conflict, number, picks.get(number)!));
    }
  }
  const unknown = [...picks.keys()].find((number) => number < 1 || number > numbers.size);
  if (unknown === undefined) return { numbers, choices };
  throw new InputError(`The merge has no conflict ${unknown}.`, { hint: 'List them without --pick.' });
}

function choiceFor(conflict: Conflict, number: number, word: string): Choice {
  const ways = waysOf(conflict);
  const way = ways.find((it) => it.word === word);
  if (way) return way.choice;
  throw new InputError(`Conflict ${number} cannot be settled with '${word}'.`, {
    hint: `It takes ${ways.map((it) => it.word).join(', ')}.`,
  });
}

function collectPick(text: string, earlier?: ReadonlyMap<number, string>): Map<number, string> {
  const [, number, word] = /^(\d+)=(ours|theirs|deleted|same\d*)$/.exec(text) ?? [];
  if (!word)
    throw new InvalidArgumentError('Write it as 1=ours or 1=theirs, or with another word from the list.');
  return new Map(earlier).set(Number(number), word);
}
