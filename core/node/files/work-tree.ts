import { lstatSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import type { Problem } from '../../errors';
import { isIgnored, type Repository } from '../git/repository';
import type { Listing } from '../git/trees';
import { reasonOf } from '../system-error';
import type { BlobStore } from './contents';
import { filteredFiles, isSkippedWithoutGit, listDisk } from './disk';
import { isSourceCode } from '../../formats/registry';
import { isWithin } from './pattern';
import type { FileSelection } from './selection';

/** Some file systems count time in steps of this many milliseconds, so a newer file can change unseen. */
const TIME_STEP = 2000;

/** The selected files as they are on disk and in unsaved editors. */
export class WorkTree {
  /** Files that are there and could not be read. */
  readonly unreadable = new Map<string, Problem>();
  private readonly disk = new Map<string, { blob: string; stamp?: string }>();
  /** The text of an ignored file is kept too, since it counts as soon as `.gitignore` says so. */
  private readonly editors = new Map<string, { blob: string; ignored: boolean }>();

  constructor(
    readonly root: string,
    private readonly repository: Repository | undefined,
    private readonly selection: FileSelection,
    private readonly contents: BlobStore,
  ) {}

  blobOf(path: string): string | undefined {
    const editor = this.editors.get(path);
    return editor && !editor.ignored ? editor.blob : this.disk.get(path)?.blob;
  }

  /** Whether the file on disk or its editor has this content. */
  has(path: string, blob: string): boolean {
    return this.editors.get(path)?.blob === blob || this.disk.get(path)?.blob === blob;
  }

  listing(): Listing {
    const paths = [...this.disk.keys(), ...this.editors.keys()];
    return new Map(paths.flatMap((path) => (this.blobOf(path) ? [[path, this.blobOf(path)!]] : [])));
  }

  holdsFilesIn(folder: string): boolean {
    for (const path of this.disk.keys()) if (isWithin(path, folder)) return true;
    return false;
  }

  /** Looks at some files or folders again, or at everything. Returns the paths that may have changed. */
  async scan(paths?: readonly string[]): Promise<string[]> {
    const { selection, disk } = this;
    const found = await listDisk(this.root, this.repository, paths ?? selection.paths);
    const covered = (path: string): boolean => paths?.some((other) => isWithin(path, other)) ?? true;
    const { single } = selection.pattern;
    // A file that is asked for by name counts even if Git ignores it.
    if (single !== undefined && covered(single) && !found.has(single)) found.set(single, undefined);

    const models = [...found.keys()].filter(
      (path) => found.get(path) && !isSourceCode(path) && selection.isCandidate(path),
    );
    for (const path of this.repository ? await filteredFiles(this.repository, models) : []) {
      if (this.locate(path)) found.set(path, undefined);
    }

    const changed: string[] = [];
    for (const path of new Set([...disk.keys(), ...this.unreadable.keys(), ...found.keys()])) {
      if (!covered(path) || !selection.isCandidate(path)) continue;
      this.unreadable.delete(path);
      const blob = found.get(path);
      const file = blob !== undefined ? { blob } : found.has(path) ? this.read(path) : undefined;
      if (file?.blob !== disk.get(path)?.blob) changed.push(path);
      if (file) disk.set(path, file);
      else disk.delete(path);
    }
    for (const [path, editor] of this.editors) {
      if (!covered(path) || editor.ignored === (await this.ignores(path))) continue;
      editor.ignored = !editor.ignored;
      changed.push(path);
    }
    return changed;
  }

  async setUnsaved(path: string, text: string | undefined): Promise<void> {
    if (text === undefined) return void this.editors.delete(path);
    const ignored = this.editors.get(path)?.ignored ?? (await this.ignores(path));
    // The editor has decoded the file. A byte-order mark overrules the encoding that its text may declare.
    const marked = text.startsWith('<?xml') ? `\uFEFF${text}` : text;
    this.editors.set(path, { blob: this.contents.hold(path, Buffer.from(marked)), ignored });
  }

  private async ignores(path: string): Promise<boolean> {
    if (this.disk.has(path) || this.selection.isSingle) return false;
    return this.repository ? isIgnored(this.root, path) : isSkippedWithoutGit(posix.dirname(path));
  }

  private read(path: string): { blob: string; stamp?: string } | undefined {
    try {
      const file = this.locate(path);
      const stats = file && lstatSync(file);
      if (!file || !stats || !stats.isFile()) return undefined;
      const stamp = [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join();
      if (this.disk.get(path)?.stamp === stamp) return this.disk.get(path);
      const settled = Date.now() - stats.ctimeMs > TIME_STEP;
      return { blob: this.contents.hold(path, readFileSync(file)), stamp: settled ? stamp : undefined };
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
      const message = `The file cannot be read: ${reasonOf(error)}.`;
      this.unreadable.set(path, { severity: 'warning', code: 'unreadable', message, place: { file: path } });
      return undefined;
    }
  }

  /** The file's name on disk, which `decodePath` may have taken as Latin-1. */
  private locate(path: string): string | Buffer | undefined {
    const latin1 = Buffer.concat([Buffer.from(this.root + sep), Buffer.from(path, 'latin1')]);
    return [join(this.root, path), latin1].find((name) => lstatSync(name, { throwIfNoEntry: false }));
  }
}
