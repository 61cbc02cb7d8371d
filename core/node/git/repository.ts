import { createHash } from 'node:crypto';
import { existsSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../errors';
import { nearest } from '../../suggest';
import { Git, NoGitError } from './program';

export type ObjectFormat = 'sha1' | 'sha256';

/** The id that Git gives, or would give, an object. */
export function objectId(format: ObjectFormat, type: 'blob' | 'tree', bytes: Uint8Array): string {
  return createHash(format).update(`${type} ${bytes.length}\0`).update(bytes).digest('hex');
}

/** A Git repository. Only `createBranch`, `checkOut` and `merge` write to it. */
export class Repository {
  readonly git: Git;
  readonly emptyTree: string;

  private constructor(
    /** The top of the work tree. A bare repository has none. */
    readonly workTree: string | undefined,
    /** Holds HEAD, MERGE_HEAD and the index. */
    readonly gitDirectory: string,
    /** Holds the refs. It differs from `gitDirectory` in a linked work tree. */
    readonly commonDirectory: string,
    readonly objectFormat: ObjectFormat,
  ) {
    this.git = new Git(workTree ?? gitDirectory);
    this.emptyTree = objectId(objectFormat, 'tree', new Uint8Array());
  }

  /** The repository that a folder belongs to. A folder that its repository ignores belongs to none. */
  static async find(directory: string): Promise<Repository | undefined> {
    const git = new Git(directory);
    const questions = ['--git-dir', '--git-common-dir', '--show-object-format', '--is-inside-work-tree'];
    const args = ['rev-parse', ...questions, '--show-cdup'];
    const result = await git.attempt(args).catch((error: unknown) => {
      if (error instanceof NoGitError && !looksVersioned(directory)) return undefined;
      throw error;
    });
    if (!result || /not a git repository \(or any/.test(result.errors)) return undefined;
    if (result.status !== 0) throw git.failure(args, result.errors);

    const [own, common, format, inWorkTree, up] = result.output.toString().split('\n');
    if (inWorkTree === 'true' && up !== '' && (await isIgnored(directory, '.'))) return undefined;
    const real = (path: string): string => realpathSync.native(resolve(directory, path));
    const workTree = inWorkTree === 'true' ? real(up) : undefined;
    return new Repository(workTree, real(own), real(common), format === 'sha256' ? format : 'sha1');
  }

  /** The full hash of the commit that a revision names, if it names one. */
  async findCommit(revision: string): Promise<string | undefined> {
    const verify = async (name: string): Promise<string | undefined> => {
      const args = ['rev-parse', '--verify', '--quiet', '--end-of-options', name];
      const { status, output } = await this.git.attempt(args);
      return status === 0 ? /^([0-9a-f]+)\n$/.exec(output.toString())?.[1] : undefined;
    };
    if (revision.includes('\0')) return undefined;
    // A search such as `:/fix` would take the suffix for a part of its text.
    return revision.startsWith(':/') ? verify(revision) : verify(`${revision}^{commit}`);
  }

  /** Like `findCommit`, but an unknown revision is an error. */
  async commit(revision: string): Promise<string> {
    const commit = await this.findCommit(revision);
    if (commit === undefined) throw await this.unknownRevision(revision);
    return commit;
  }

  async unknownRevision(revision: string): Promise<InputError> {
    const names = await this.git.lines(['for-each-ref', '--format=%(refname:lstrip=2)']);
    const [stem] = revision.split(/[~^]/);
    const meant = nearest(stem, [...names, 'HEAD', 'WORKTREE']);
    let hint = 'Give a branch, a tag, a commit hash, an expression such as HEAD~2, or WORKTREE.';
    if (names.length === 0) hint = 'The repository has no commits yet. Its only version is WORKTREE.';
    else if (revision.includes('..')) hint = 'Give one commit here, not a range.';
    else if (stem !== revision && (await this.findCommit(stem))) hint = `'${stem}' has no such ancestor.`;
    else if (meant !== undefined && meant !== stem) hint = `Did you mean '${meant}'?`;
    return new InputError(`'${revision}' is not a commit of this repository.`, { hint });
  }

  async createBranch(name: string, commit: string): Promise<void> {
    const { status } = await this.git.attempt(['check-ref-format', `refs/heads/${name}`]);
    if (status !== 0 || name.startsWith('-') || name === 'HEAD') {
      throw new InputError(`'${name}' cannot be the name of a branch.`, {
        hint: 'Leave out spaces, a leading dash, two dots in a row and the characters ~ ^ : ? * [ \\.',
      });
    }
    await this.writer().run(['branch', '--end-of-options', name, await this.commit(commit)]);
  }

  /** Switches to a local branch, or else detaches HEAD at the revision. Git refuses if work would be lost. */
  async checkOut(revision: string): Promise<void> {
    const isBranch = await this.git.attempt(['show-ref', '--verify', '--quiet', `refs/heads/${revision}`]);
    const target =
      isBranch.status === 0 ? ['--end-of-options', revision] : ['--detach', await this.commit(revision)];
    await this.writer().run(['switch', '--quiet', '--no-overwrite-ignore', ...target]);
  }

  /** Merges into HEAD. After conflicts the merge stays in progress, and their paths are returned. */
  async merge(branch: string): Promise<{ conflicts: string[] }> {
    await this.commit(branch);
    if (existsSync(join(this.gitDirectory, 'MERGE_HEAD'))) {
      throw new InputError('A merge is already in progress.', { hint: 'Commit or abort it first.' });
    }
    const args = [
      'merge',
      '--no-edit',
      '--no-autostash',
      '--no-overwrite-ignore',
      '--end-of-options',
      branch,
    ];
    const { status, errors, output } = await this.writer().attempt(args);
    if (status === 0) return { conflicts: [] };
    const unmerged = await this.git.run(['diff-files', '--name-only', '--diff-filter=U', '-z']);
    const conflicts = [...new Set(unmerged.toString().split('\0').filter(Boolean))];
    if (conflicts.length > 0 && existsSync(join(this.gitDirectory, 'MERGE_HEAD'))) return { conflicts };
    throw this.git.failure(args, errors || output.toString());
  }

  private writer(): Git {
    return new Git(this.git.directory, 'writing');
  }
}

/** Whether Git ignores a path, which is relative to the directory. */
export async function isIgnored(directory: string, path: string): Promise<boolean> {
  // This command refuses the literal pathspecs that reading uses, and it writes nothing.
  const git = new Git(directory, 'writing');
  return (await git.attempt(['check-ignore', '--quiet', '--', `./${path}`])).status === 0;
}

function looksVersioned(directory: string): boolean {
  if (existsSync(join(directory, '.git'))) return true;
  if (['HEAD', 'objects', 'refs'].every((name) => existsSync(join(directory, name)))) return true;
  return dirname(directory) !== directory && looksVersioned(dirname(directory));
}
