import { spawn, spawnSync, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { InputError } from '../../errors';

export interface GitInput {
  readonly input?: string | Uint8Array;
  readonly signal?: AbortSignal;
}

export interface GitResult {
  readonly status: number | null;
  readonly output: Buffer;
  readonly errors: string;
}

/** The `git` program is not installed. */
export class NoGitError extends InputError {
  constructor() {
    super('Git is needed, and there is no program named git on the PATH.', {
      hint: 'Install Git 2.31 or later from your package manager.',
    });
  }
}

/** Git sets these for hooks and aliases. They would turn a command to another repository, or change its output. */
const UNWANTED_VARIABLES =
  /^GIT_(DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|PREFIX|DIFF_OPTS|EXTERNAL_DIFF|\w+_PATHSPECS)$/;

const READING = {
  GIT_OPTIONAL_LOCKS: '0',
  GIT_NO_LAZY_FETCH: '1',
  // Keeps a Git that lacks the switch above from fetching.
  GIT_ALLOW_PROTOCOL: '',
  GIT_LITERAL_PATHSPECS: '1',
  GIT_TERMINAL_PROMPT: '0',
  LC_ALL: 'C',
};

/** Runs Git in one folder. Unless it is made for writing, it neither fetches nor refreshes the index. */
export class Git {
  private readonly environment: NodeJS.ProcessEnv;
  private readonly settings: string[];

  constructor(
    readonly directory: string,
    private readonly purpose: 'reading' | 'writing' = 'reading',
  ) {
    const inherited = Object.entries(process.env).filter(([name]) => !UNWANTED_VARIABLES.test(name));
    this.environment = { ...Object.fromEntries(inherited), ...(purpose === 'reading' && READING) };
    this.settings = purpose === 'reading' ? ['-c', 'core.fsmonitor=false'] : [];
  }

  /** The same Git with more environment variables. */
  with(variables: NodeJS.ProcessEnv): Git {
    const git = new Git(this.directory, this.purpose);
    Object.assign(git.environment, variables);
    return git;
  }

  /** Starts Git. Its `ended` never resolves before the process has closed its streams. */
  start(
    args: readonly string[],
    signal?: AbortSignal,
  ): { child: ChildProcessWithoutNullStreams; ended: Promise<Omit<GitResult, 'output'>> } {
    signal?.throwIfAborted();
    const options = { env: this.environment, windowsHide: true, signal };
    const child = spawn('git', ['-C', this.directory, ...this.settings, ...args], options);
    let errors = '';
    child.stderr.setEncoding('utf8').on('data', (text: string) => (errors = (errors + text).slice(-4096)));
    // Git may end before it has read its input. Its status says why.
    child.stdin.on('error', () => {});
    const ended = new Promise<Omit<GitResult, 'output'>>((resolve, reject) => {
      child.on('error', (error: NodeJS.ErrnoException) => {
        if (signal?.aborted) reject(signal.reason as Error);
        else reject(error.code === 'ENOENT' ? new NoGitError() : error);
      });
      child.on('close', (status) => resolve({ status, errors }));
    });
    ended.catch(() => {});
    return { child, ended };
  }

  /** Runs a command that may fail. */
  async attempt(args: readonly string[], { input, signal }: GitInput = {}): Promise<GitResult> {
    const { child, ended } = this.start(args, signal);
    const chunks: Buffer[] = [];
    child.stdout.on('data', (chunk: Buffer) => chunks.push(chunk));
    child.stdin.end(input);
    return { ...(await ended), output: Buffer.concat(chunks) };
  }

  async run(args: readonly string[], input?: GitInput): Promise<Buffer> {
    const { status, output, errors } = await this.attempt(args, input);
    if (status !== 0) throw this.failure(args, errors || output.toString());
    return output;
  }

  async lines(args: readonly string[], input?: GitInput): Promise<string[]> {
    return (await this.run(args, input)).toString().split('\n').filter(Boolean);
  }

  async *stream(args: readonly string[], { input, signal }: GitInput = {}): AsyncGenerator<Buffer> {
    const { child, ended } = this.start(args, signal);
    child.stdin.end(input);
    try {
      yield* child.stdout as AsyncIterable<Buffer>;
      const { status, errors } = await ended;
      if (status !== 0) throw this.failure(args, errors);
    } finally {
      child.kill();
    }
  }

  /** The output of a command, or nothing if it fails, for callers that cannot wait. */
  attemptNow(args: readonly string[]): Buffer | undefined {
    const options = { env: this.environment, windowsHide: true, maxBuffer: Infinity };
    const { status, stdout } = spawnSync('git', ['-C', this.directory, ...this.settings, ...args], options);
    return status === 0 ? stdout : undefined;
  }

  failure(args: readonly string[], errors: string): InputError {
    if (/promisor|lazy fetch/.test(errors)) {
      return new InputError('This partial clone lacks folders of some commits, and mvtgg never fetches.', {
        hint: "Clone with --filter=blob:none or without a filter, or choose the commits that are here with --revs 'HEAD^!'.",
      });
    }
    const reason = errors.replace(/^(fatal|error): /gm, '').trim();
    return new InputError(`git ${args[0]} failed in ${this.directory}: ${reason || 'it gave no reason'}`);
  }
}

/** A path as Git gave it. A name that is not UTF-8 is taken as Latin-1, so that names stay distinct. */
export function decodePath(bytes: Buffer, start: number, end: number): string {
  const path = bytes.toString('utf8', start, end);
  return path.includes('\uFFFD') ? bytes.toString('latin1', start, end) : path;
}

/** Splits the output of a command that was given `-z`. */
export function records(output: Buffer): string[] {
  const result: string[] = [];
  for (let start = 0, end; (end = output.indexOf(0, start)) >= 0; start = end + 1) {
    result.push(decodePath(output, start, end));
  }
  return result;
}
