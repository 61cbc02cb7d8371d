import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, posix, resolve } from 'node:path';
import { InputError } from '../errors';
import { BUILT_IN_GRAMMARS } from '../formats/built-in-languages';
import type { Loader } from '../formats/ecore/load';
import { inputSide } from '../grammar/grammar';
import { nearest } from '../suggest';
import type { Task } from '../task';
import { defaultCacheDirectory } from '../node/cache-directory';
import { chooseTransformation, type TransformationChoice } from './configuration/choice';
import { defaultTransformations } from './configuration/defaults';
import { CONFIGURATION_FILE, readConfiguration, type Declared } from './configuration/transformations';
import { isFolder, listDisk } from '../node/files/disk';
import { isGlob, isWithin } from '../node/files/pattern';
import { Repository } from '../node/git/repository';
import { listTree } from '../node/git/trees';
import { diskLoader } from './grammars';
import { LiveHistory } from './history/live-history';
import { load } from './history/load';
import { pathWithin, realPath, withSlashes } from '../node/paths';
import { Setup, type Site } from './setup';
import { listVersions, type VersionChoice } from './history/versions';

/** What to transform, and in which versions. Paths start at the folder that was opened. */
export interface Overrides extends TransformationChoice, VersionChoice {
  /** `false` neither reads nor writes the cache, and a path names its folder. */
  readonly cache?: boolean | string;
}

/** A folder, in a Git repository or not, or a bare repository. Opening one reads no model. */
export class Workspace implements Site {
  readonly prefix: string;
  /** The nearest `mvtgg.json` in or above the opened folder, as a path from the root. */
  readonly configurationFile: string | undefined;

  private constructor(
    readonly root: string,
    directory: string,
    readonly repository: Repository | undefined,
  ) {
    this.prefix = this.isBare ? '' : (pathWithin(root, directory) ?? '');
    const folders = this.prefix.split('/').map((_, i, all) => all.slice(0, all.length - i).join('/'));
    this.configurationFile = [...folders, '']
      .map((folder) => posix.join(folder, CONFIGURATION_FILE))
      .find((file) => this.load(file));
  }

  static async open(directory = '.'): Promise<Workspace> {
    const real = realPath(resolve(directory));
    if (!isFolder(real)) throw new InputError(`There is no folder '${directory}'.`);
    const repository = await Repository.find(real);
    const root = repository ? (repository.workTree ?? repository.gitDirectory) : configuredFolder(real);
    return new Workspace(root ?? real, real, repository);
  }

  /** Opens a folder as if it were in no repository, for what needs only its files. */
  static withoutGit(directory: string): Workspace {
    const real = realPath(resolve(directory));
    return new Workspace(configuredFolder(real) ?? real, real, undefined);
  }

  get isBare(): boolean {
    return this.repository !== undefined && this.repository.workTree === undefined;
  }

  readonly load: Loader = (file) =>
    this.isBare && !isAbsolute(file)
      ? this.repository!.git.attemptNow(['cat-file', 'blob', `HEAD:${file}`])
      : diskLoader(this.root)(file);

  /** Those of `mvtgg.json`. Without one, those that the formats of its files have by default. */
  async transformations(): Promise<Declared[]> {
    const file = this.configurationFile;
    const bytes = file === undefined ? undefined : this.load(file);
    if (bytes) return readConfiguration(bytes, file!, this.isBare ? undefined : this.root);
    return defaultTransformations(this.prefix, await this.files());
  }

  /** Chooses a transformation and checks its grammar. */
  async setup(overrides: Overrides = {}): Promise<Setup> {
    const { cache = true } = overrides;
    const grammar = overrides.grammar === undefined ? undefined : this.grammarPath(overrides.grammar);
    const source = overrides.source === undefined ? undefined : this.sourcePath(overrides.source);
    const listed = await this.transformations();
    const declared = chooseTransformation(listed, { ...overrides, grammar, source });
    const fields = ['name', 'grammar', 'source', 'target'] as const;
    const isListed = listed.some((it) => fields.every((field) => it[field] === declared[field]));
    return new Setup(this, declared, cache === true ? defaultCacheDirectory() : cache || undefined, isListed);
  }

  /** Reads and transforms all chosen versions jointly. Dispose of the history when you are done. */
  async history(overrides: Overrides = {}, task: Task = {}): Promise<LiveHistory> {
    const versions = listVersions(this.repository, overrides, task);
    // Git lists the commits while the grammar is checked. If both fail, the grammar's fault is told.
    versions.catch(() => {});
    const setup = await this.setup(overrides);
    const loaded = await load(setup, versions, task, async ({ history }) => {
      // A version that is asked for by name may be older than the model's files. Its model is then empty.
      if (history.weight > 0 || (overrides.only && (await this.files()).some(setup.pattern.matches))) return;
      throw await this.noFiles(setup, overrides);
    });
    return LiveHistory.of(setup, overrides, loaded);
  }

  /** The files in the opened folder that Git does not ignore, or those of HEAD in a bare repository. */
  async files(): Promise<string[]> {
    const { repository, root, prefix } = this;
    if (repository && this.isBare) {
      const head = await repository.findCommit('HEAD');
      return head === undefined ? [] : [...(await listTree(repository, head)).keys()];
    }
    const files = [...(await listDisk(root, repository, prefix ? [prefix] : []))];
    return files.filter(([path, blob]) => blob ?? existsSync(join(root, path))).map(([path]) => path);
  }

  /** The path from the root for one that starts at the opened folder, if it stays in the workspace. */
  private pathOf(path: string): string | undefined {
    const file = resolve(this.root, this.prefix, withSlashes(path));
    return pathWithin(this.root, file) ?? pathWithin(this.root, realPath(file));
  }

  /** A grammar that the user names may be anywhere. */
  private grammarPath(grammar: string): string {
    if (BUILT_IN_GRAMMARS.has(grammar)) return grammar;
    return this.pathOf(grammar) ?? withSlashes(resolve(this.root, this.prefix, grammar));
  }

  private sourcePath(source: string): string {
    const path = this.pathOf(source);
    if (path !== undefined) return path || '.';
    throw new InputError(`'${source}' is outside the workspace, which is ${this.root}.`, {
      hint: 'Name its repository with -C DIR, or transform the one file with mvtgg apply.',
    });
  }

  private async noFiles(setup: Setup, { grammar, source, revs, only }: Overrides): Promise<InputError> {
    const { text, single } = setup.pattern;
    const { places } = setup.declared;
    const where = join(this.root, this.prefix);
    const files = await this.files();
    if (!places && grammar === undefined && source === undefined && !files.some(setup.pattern.matches)) {
      const subject = this.repository ? `${where} has` : `${where} is not a Git repository, and has`;
      return new InputError(
        `${subject} no Java or Ecore files and no transformation in ${CONFIGURATION_FILE}.`,
        {
          hint: 'Name a repository with -C DIR, or try one: mvtgg example java DIR',
        },
      );
    }
    const namesake = files.find((path) => posix.basename(path) === posix.basename(text));
    const meant = isGlob(text) ? undefined : (namesake ?? nearest(text, files));
    let hint = 'A path starts at the folder of the command or the configuration. Use **/ for any depth.';
    if (single !== undefined && files.some((path) => path !== text && isWithin(path, text))) {
      hint = `That is a folder. Name its files with a glob such as ${posix.join(text, '**/*.xmi')}.`;
    } else if (meant !== undefined && meant !== text) hint = `Did you mean '${meant}'?`;
    else if ((revs ?? only) && files.some(setup.pattern.matches)) hint = 'Other versions have such files.';
    return new InputError(`No file matches '${text}' in any ${(revs ?? only) ? 'chosen ' : ''}version.`, {
      place: places?.[inputSide(setup.direction)],
      hint,
    });
  }
}

/** The nearest folder with a configuration, from this one up. */
function configuredFolder(folder: string): string | undefined {
  if (existsSync(join(folder, CONFIGURATION_FILE))) return folder;
  return dirname(folder) === folder ? undefined : configuredFolder(dirname(folder));
}
