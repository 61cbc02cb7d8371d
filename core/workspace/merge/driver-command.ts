import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Git } from '../../node/git/program';
import { writeAtomically } from '../../node/write';

const KEY = 'merge.mvtgg.driver';
/** An empty file in Git's folder. It activates the extension, which then keeps the line up to date. */
const MARKER = 'mvtgg-merge-driver';
const QUOTED = String.raw`'(?:[^']|'\\'')*'`;

/** How Git can start the command. */
export interface Launch {
  /** Node, or an Electron that can act as it. */
  readonly runtime: string;
  readonly script: string;
  readonly isElectron?: boolean;
}

/**
 * The POSIX shell command that Git runs as the driver, after it has filled in the words with a `%`.
 *
 * The driver works on a copy of ours, which counts only if the driver has also reported on it: Node exits with 1
 * when it crashes, too. The next runtime is tried only if the shell cannot start one (126, 127).
 */
export function shellLine(launch: Launch): string {
  const [runtime, script] = [launch.runtime, launch.script].map((path) =>
    quoted(process.platform === 'win32' ? path.replaceAll('\\', '/') : path),
  );
  const attempt = [
    'command -v "$1" >/dev/null || return',
    'cp %A %A.new || return 0',
    'report=$("$@" merge-driver --json --marker-size %L -- %O %A.new %B %P)',
    'code=$?',
    'case $code$report in [01]"{"*) mv -f %A.new %A && exit $code;; esac',
    'rm -f %A.new',
    'test $code != 126 && test $code != 127',
  ];
  return [
    `runtime=${runtime} script=${script}`,
    ...(launch.isElectron ? ['export ELECTRON_RUN_AS_NODE=1'] : []),
    `attempt() { ${attempt.join('; ')}; }`,
    'test -f "$script" && { attempt "$runtime" "$script" || attempt node "$script"; } || attempt mvtgg',
    `printf '%%s is left to Git, because mvtgg is missing or has failed.\\n' %P >&2`,
    'git merge-file --marker-size=%L -L ours -L base -L theirs %A %O %B || exit 1',
  ].join('; ');
}

/** Makes the line the driver of the repository that a folder is in. */
export async function configureDriver(directory: string, line: string): Promise<void> {
  const git = new Git(directory, 'writing');
  await git.run(['config', '--local', 'merge.mvtgg.name', 'mvtgg: merges models by element']);
  await git.run(['config', '--local', KEY, line]);
  const [marker] = await git.lines(['rev-parse', '--git-path', MARKER]);
  await writeAtomically(resolve(directory, marker), '');
}

/**
 * Rewrites a repository's line if it lacks the fallbacks or names a file that has gone. A line that mvtgg has not
 * written, word for word, is the user's and stays.
 * @param substitute Gives a launch that works.
 * @returns Whether the line has changed.
 */
export async function mendDriver(directory: string, substitute: () => Promise<Launch>): Promise<boolean> {
  const git = new Git(directory, 'writing');
  const { output } = await git.attempt(['config', '--local', '--null', '--get-all', KEY]);
  const line = output.toString().slice(0, -1);
  const recorded = launchOf(line);
  if (!recorded) return false;
  const isThere = existsSync(recorded.runtime) && existsSync(recorded.script);
  const wanted = shellLine(isThere ? recorded : await substitute());
  if (wanted !== line) await configureDriver(directory, wanted);
  return wanted !== line;
}

/** The launch in a line that `shellLine` gives, or in the plain call that version 0.1.0 configures. */
function launchOf(line: string): Launch | undefined {
  const call = `^(ELECTRON_RUN_AS_NODE=1 )?(${QUOTED}) (${QUOTED}) merge-driver --marker-size %L -- %O %A %B %P$`;
  const plain = new RegExp(call).exec(line);
  if (plain) return { runtime: unquoted(plain[2]), script: unquoted(plain[3]), isElectron: !!plain[1] };
  const words = new RegExp(`^runtime=(${QUOTED}) script=(${QUOTED}); (export)?`).exec(line);
  if (!words) return undefined;
  const launch = { runtime: unquoted(words[1]), script: unquoted(words[2]), isElectron: !!words[3] };
  return shellLine(launch) === line ? launch : undefined;
}

function quoted(word: string): string {
  return `'${word.replaceAll("'", "'\\''").replaceAll('%', '%%')}'`;
}

function unquoted(word: string): string {
  return word.slice(1, -1).replaceAll("'\\''", "'").replaceAll('%%', '%');
}
