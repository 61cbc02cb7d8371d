import { Option, type Command } from 'commander';
import { formatPlace } from '../../core/errors';
import { SIDES, type Side } from '../../core/grammar/syntax';
import type { PlacedConflict, SyncPlan, SyncRequest } from '../../core/workspace/sync';
import type { Workspace } from '../../core/workspace/workspace';
import { addExamples, addGrammarFlags, addOutputFlags, type GrammarFlags, type OutputFlags } from '../flags';
import { count, emitReport, reportFindings, warn } from '../output';

/** How many changes of a file, conflicts or warnings are listed. `--json` has them all. */
const MAX_LISTED = 20;

interface Flags extends GrammarFlags, OutputFlags {
  readonly check?: boolean;
  readonly prefer?: Side;
  readonly answer?: string[];
}

type Outcome = SyncPlan & { readonly recovered?: readonly string[] };

export function registerSync(program: Command): void {
  const command = program
    .command('sync')
    .description('bring the source and target files into step')
    .option('--check', 'write nothing, and exit with 1 if the files are out of step')
    .addOption(new Option('--prefer <side>', 'the side that wins each conflict').choices(SIDES))
    .option(
      '--answer <key>',
      'say what has become of an element, by the key that its conflict shows; can be repeated',
      (key: string, earlier: string[] = []) => [...earlier, key],
    )
    .action(sync);
  addGrammarFlags(addOutputFlags(command));
  command.options.find(({ long }) => long === '--transformation')!.description =
    'one of the transformations in mvtgg.json (default: all with a target)';
  addExamples(command, [
    ['mvtgg sync', 'Carry the changes of each side to the other'],
    ['mvtgg sync --prefer source', 'Where both sides changed an element, keep what the source says'],
    ['mvtgg sync --option preferParent=false', 'Make a choice that the grammar offers'],
    ['mvtgg sync --check', 'Fail a build if someone forgot to synchronize'],
  ]);
}

async function sync(flags: Flags): Promise<void> {
  const { Workspace } = await import('../../core/workspace/workspace');
  const { planSync, syncFiles } = await import('../../core/workspace/sync');
  const workspace = await Workspace.open();
  const outcomes: Outcome[] = [];
  for (const request of await requestsFor(workspace, flags)) {
    outcomes.push(await (flags.check ? planSync : syncFiles)(workspace, request));
  }
  const warnings = outcomes.flatMap((outcome) => outcome.warnings);
  for (const warning of warnings.slice(0, MAX_LISTED)) warn(warning);
  if (warnings.length > MAX_LISTED) {
    warn({
      severity: 'warning',
      message: `There are ${count(warnings.length - MAX_LISTED, 'more warning')}.`,
    });
  }
  const inStep = outcomes.every(
    ({ conflicts, files }) => conflicts.length === 0 && (!flags.check || files.length === 0),
  );
  if (!inStep) reportFindings();
  const each = <Item>(items: (outcome: Outcome) => readonly Item[]): Item[] =>
    outcomes.flatMap((outcome) => items(outcome).map((item) => ({ transformation: outcome.name, ...item })));
  const data = {
    inStep,
    written: flags.check
      ? []
      : outcomes.flatMap((it) => [...(it.recovered ?? []), ...it.files.map(({ path }) => path)]),
    changes: each(({ changes, paths }) => changes.map((change) => ({ file: paths[change.side], ...change }))),
    dropped: each(({ dropped, paths }) => dropped.map((note) => ({ file: paths[note.side], ...note }))),
    presumed: each(({ presumed, paths }) => presumed.map((note) => ({ file: paths[note.side], ...note }))),
    conflicts: each(({ conflicts }) => conflicts),
    resolved: each(({ resolved }) => resolved),
    warnings,
  };
  await emitReport(flags, data, () => outcomes.flatMap((outcome) => describe(outcome, flags)));
}

/** Of several transformations each gets the options that its grammar has. One that none has is an error. */
async function requestsFor(workspace: Workspace, flags: Flags): Promise<SyncRequest[]> {
  const { nothingToSynchronize, synchronizable } = await import('../../core/workspace/sync');
  const { transformation: name, grammar, option: options = {}, prefer, answer: answers } = flags;
  if (name ?? grammar) return [{ name, grammar, options, prefer, answers }];
  const names = (await synchronizable(workspace)).map((declared) => declared.name);
  if (names.length === 0) throw nothingToSynchronize();
  if (names.length === 1) return [{ name: names[0], options, prefer, answers }];
  const setups = await Promise.all(names.map((name) => workspace.setup({ name })));
  return setups.map(({ name, grammar }) => {
    const isMeant = (key: string): boolean =>
      grammar.options.has(key) || !setups.some((it) => it.grammar.options.has(key));
    return {
      name,
      prefer,
      answers,
      options: Object.fromEntries(Object.entries(options).filter(([key]) => isMeant(key))),
    };
  });
}

function describe(
  { paths, conflicts, resolved, changes, dropped, presumed, restored, files, recovered = [] }: Outcome,
  flags: Flags,
): string[] {
  const pair = `${paths.source} and ${paths.target}`;
  const lines = recovered.map((path) => `Finished an interrupted synchronization: wrote ${path}.`);
  if (conflicts.length > 0) {
    const sides = SIDES.filter((side) => conflicts.every(({ choices }) => choices.includes(side)));
    const given = (flags.answer ?? []).map((key) => `--answer ${key} `).join('');
    const advice = conflicts.some(({ answers }) => answers)
      ? `mvtgg sync ${given}--answer KEY, once for each`
      : sides.map((side) => `${given}--prefer ${side}`).join(' or ');
    return [
      ...lines,
      ...abridged(conflicts.map(describeConflict)),
      `${pair} have ${count(conflicts.length, 'conflict')}. Nothing was written.`,
      advice ? `Edit the files, or decide with ${advice}.` : 'Edit the files, or decide each in the editor.',
    ];
  }
  const wins = resolved.map(({ subject, winner }) => `Conflict over ${subject}: the ${winner} wins.`);
  lines.push(...abridged(wins), ...abridged(presumed.map(({ message }) => `${message}.`)));
  for (const { path, side, oldText } of files) {
    const own = changes.filter((change) => change.side === side).map(({ message }) => `  ${message}`);
    if (side === restored) {
      const verb = flags.check ? `${path} is missing or blank, and would be restored` : `Restored ${path}`;
      lines.push(`${verb} as it last was${own.length > 0 ? ', and then:' : '.'}`, ...abridged(own, '  '));
    } else if (oldText === undefined) lines.push(flags.check ? `${path} is missing.` : `Created ${path}.`);
    else
      lines.push(
        flags.check ? `${path} is out of step. A synchronization would report:` : `Updated ${path}:`,
        ...abridged(own, '  '),
      );
    // These values may be in no other place afterwards, so the list is never cut.
    for (const note of dropped) if (note.side === side) lines.push(`  ${note.message}`);
  }
  return files.length === 0 ? [...lines, `${pair} are in step.`] : lines;
}

function describeConflict(conflict: PlacedConflict): string {
  const stakes = SIDES.map(
    (side) => `  ${formatPlace(conflict.places[side])}: the ${side} ${conflict[side].change}`,
  );
  const answers = (conflict.answers ?? []).map(
    ({ key, meaning, place }) => `    --answer ${key}  ${meaning}${place ? ` (${formatPlace(place)})` : ''}`,
  );
  return [`conflict: ${conflict.summary}`, ...stakes, ...answers].join('\n');
}

function abridged(lines: readonly string[], indent = ''): string[] {
  const more = lines.length - MAX_LISTED;
  return more > 1 ? [...lines.slice(0, MAX_LISTED), `${indent}… and ${count(more, 'other')}`] : [...lines];
}
