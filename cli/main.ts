import { existsSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { Command, CommanderError } from 'commander';
import { InputError, WriteMismatch } from '../core/errors';
import { reasonOf } from '../core/node/system-error';
import { COMMANDS } from './commands';
import { addExamples } from './flags';
import { EXIT, note, showError } from './output';

declare const PACKAGE_VERSION: string;

function createProgram(): Command {
  const program = new Command('mvtgg')
    .description('Transforms every Git version of a Java, Ecore or XMI model with a triple graph grammar.')
    .version(PACKAGE_VERSION)
    .option('-C <dir>', 'run in this folder or bare repository, or on this export')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('  hint: Add --help for the usage.')
    .exitOverride()
    .hook('preAction', (main, command) => enter(main.opts<{ C?: string }>().C, command));
  for (const register of COMMANDS) register(program);
  return addExamples(program, [
    ['mvtgg example java shop && mvtgg transform -C shop', 'Try it on a small repository'],
    ['mvtgg show HEAD~3 --format plantuml', 'Print the class diagram of an older commit'],
    ['mvtgg check --merges', 'Find the branches whose merge would break the model'],
  ]).addHelpText(
    'after',
    '\nExit codes: 0 fine, 1 findings, 2 bad input or usage, or not all could be read.',
  );
}

/** Follows `-C`. As with Git, the other paths then start at that folder. */
function enter(path: string | undefined, command: Command): void {
  if (!path) return;
  const isFile = existsSync(path) && statSync(path).isFile();
  const folder = isFile ? dirname(path) : path;
  if (isFile) command.setOptionValue('exported', basename(path));
  // A grammar is often kept apart from the repository that it is tried on.
  const { grammar } = command.opts<{ grammar?: string }>();
  if (grammar?.endsWith('.tgg') && !existsSync(resolve(folder, grammar)) && existsSync(grammar)) {
    command.setOptionValue('grammar', resolve(grammar));
  }
  try {
    process.chdir(folder);
  } catch (error) {
    throw new InputError(`Cannot enter '${path}': ${reasonOf(error)}.`, {
      hint: '-C takes a folder or a bare repository.',
    });
  }
}

/** The one place where errors are shown. Returns the exit code. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.fine : EXIT.badInput;
  if (error instanceof InputError) {
    showError(error);
    return EXIT.badInput;
  }
  if (error instanceof WriteMismatch) note(error.message);
  else note(`mvtgg has a bug:\n${error instanceof Error ? error.stack : String(error)}`);
  return EXIT.bug;
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has seen enough.
  if (error.code === 'EPIPE') process.exit();
  process.exit(report(new InputError(`Cannot write the result: ${reasonOf(error)}.`)));
});

createProgram()
  .parseAsync()
  .catch((error: unknown) => (process.exitCode = report(error)));
