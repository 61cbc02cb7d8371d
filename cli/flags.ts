import { InvalidArgumentError, Option, type Command } from 'commander';
import { SIDES, type ProjectedSide } from '../core/workspace/output-choices';
import type { Overrides } from '../core/workspace/workspace';

export interface GrammarFlags {
  readonly transformation?: string;
  readonly grammar?: string;
  readonly option?: Record<string, string>;
  readonly backward?: boolean;
}

export interface HistoryFlags extends GrammarFlags {
  /** What `-C` has named, if that is an exported history and not a folder. */
  readonly exported?: string;
  readonly source?: string;
  readonly revs?: string;
  readonly cache?: boolean;
}

export interface OutputFlags {
  readonly json?: boolean;
  readonly out?: string;
}

export interface SideFlags {
  readonly side: ProjectedSide;
}

/** Adds `--transformation`, `--grammar` and `--option`. */
export function addGrammarFlags(command: Command): Command {
  return command
    .option('-t, --transformation <name>', 'one of the transformations in mvtgg.json (default: the first)')
    .option('--grammar <name|file>', 'java2uml, ecore2sql or a .tgg file')
    .option('--option <name=value>', 'set an option of the grammar; can be repeated', collectOption);
}

/** Adds the grammar's flags, and `--source`, `--backward`, `--revs` and `--no-cache`. */
export function addHistoryFlags(command: Command): Command {
  return addGrammarFlags(command)
    .option('--source <glob>', 'the files to read')
    .option('--backward', 'transform from the target to the source')
    .option('--revs <range>', 'the commits, as for git log (default: HEAD and all branches)')
    .option('--no-cache', 'neither read nor write the cache');
}

/** Adds `--json` and `--out`, and `--format` if there are formats. */
export function addOutputFlags(command: Command, formats?: readonly string[]): Command {
  if (formats) command.addOption(new Option('--format <format>', 'how to write the result').choices(formats));
  return command
    .option('--json', 'write the result as JSON')
    .option('--out <file>', 'write the result to a file');
}

export function addSideFlag(command: Command): Command {
  return command.addOption(new Option('--side <side>', 'which model').choices(SIDES).default('target'));
}

/** Ends a command's help with examples, each a command line and what it does. */
export function addExamples(command: Command, examples: readonly (readonly [string, string])[]): Command {
  const lines = examples.map(([line, effect]) => `  ${effect}:\n    ${line}`);
  return command.addHelpText('after', `\nExamples:\n${lines.join('\n')}`);
}

/** Parses the value of a flag that counts something. */
export function positiveInteger(text: string): number {
  if (!/^0*[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number, 1 or more.');
  return Number(text);
}

export function overridesOf(flags: HistoryFlags): Overrides {
  const { transformation: name, grammar, option: options, source, revs, cache } = flags;
  return { name, grammar, options, source, revs, cache, direction: flags.backward ? 'backward' : undefined };
}

function collectOption(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError('Write it as NAME=VALUE.');
  return { ...earlier, [name]: value };
}
