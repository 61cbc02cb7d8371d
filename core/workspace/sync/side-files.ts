import { createHash } from 'node:crypto';
import { WORKTREE } from '../../analysis/history';
import { ignoreBadInput, InputError, type Problem } from '../../errors';
import type { FileFormat } from '../../formats/format';
import { readModel } from '../../formats/model-files';
import { XMI_ID } from '../../formats/model-files/format-attributes';
import { PatchableFile, type PatchedFile } from '../../formats/model-files/patchable';
import { formatOfPath } from '../../formats/registry';
import { xmiFormat } from '../../formats/xmi/format';
import { xmiIdentifier } from '../../formats/xmi/identifier';
import { inputSide, type Side } from '../../grammar/grammar';
import type { Metamodel } from '../../model/metamodel';
import type { Model } from '../../model/model';
import type { Identifier } from '../../sync';
import type { Setup } from '../setup';
import type { Overrides, Workspace } from '../workspace';

export function hashOf(bytes: Uint8Array | undefined): string | null {
  return bytes ? createHash('sha256').update(bytes).digest('hex') : null;
}

function isFatal({ severity, code }: Problem): boolean {
  return severity === 'error' && code !== 'unresolved-reference';
}

/** Whether a file has nothing but white space, in UTF-8 or UTF-16, and perhaps a byte-order mark. */
function isBlank(bytes: Uint8Array | undefined): boolean {
  return (
    bytes?.every((byte, i) => byte <= 0x20 || (i < 3 && [0xef, 0xbb, 0xbf, 0xfe, 0xff].includes(byte))) ??
    true
  );
}

/** A side that is one model file, which may be missing. */
export class SingleFile {
  /** Missing if the file is, or if it is blank. */
  readonly file: PatchableFile | undefined;
  /** Whether the file has every id written in it. Otherwise ids are made from names and positions, unless declared. */
  readonly declaresIds: boolean;
  /** The format of a new file. */
  private readonly format: FileFormat;

  /** @param content What is read in place of the file's bytes, if the file is to be restored. */
  constructor(
    readonly path: string,
    readonly bytes: Uint8Array | undefined,
    private readonly metamodel: Metamodel,
    readonly content = bytes,
  ) {
    this.file = isBlank(content) ? undefined : new PatchableFile({ path, bytes: content! }, metamodel);
    const named = formatOfPath(path.toLowerCase());
    this.format = named?.syntax && named.write ? named : xmiFormat;
    this.declaresIds = (this.file ?? this.format).syntax!.declaresIds;
  }

  get model(): Model | undefined {
    return this.file?.model;
  }

  get identifier(): Identifier {
    return this.declaresIds ? ({ id }) => id : xmiIdentifier(this.metamodel);
  }

  /** The file's content with another model in it. */
  withModel(model: Model): PatchedFile {
    if (this.file) return this.file.patched(model);
    const text = this.format.write!(model, this.metamodel, this.path);
    return { text, bytes: new TextEncoder().encode(text) };
  }

  restoredAs(content: Uint8Array): SingleFile {
    return new SingleFile(this.path, this.bytes, this.metamodel, content);
  }

  /** The model in another content of the file, unless that is blank or broken. */
  parse(bytes: Uint8Array): Model | undefined {
    if (isBlank(bytes)) return undefined;
    const { model, problems } = readModel([{ path: this.path, bytes }], this.metamodel);
    return problems.some(isFatal) ? undefined : model;
  }
}

/** Identifies the nodes of a model that was projected from a history. */
export const declaredId: Identifier = ({ attrs }) => attrs[XMI_ID] as string | undefined;

/** A side that is source code or several files. It is read as a transformation reads it, and never written. */
export class ReadOnlyFiles {
  readonly identifier = declaredId;

  private constructor(
    readonly model: Model,
    /** The model in a commit, unless it is broken. */
    readonly at: (commit: string) => Promise<Model | undefined>,
  ) {}

  static async read(workspace: Workspace, setup: Setup, overrides: Overrides): Promise<ReadOnlyFiles> {
    const read = async (revision: string): Promise<Model> => {
      const history = await workspace.history({ ...overrides, only: [revision] });
      try {
        const version = await history.resolve(revision);
        const { transformation } = history;
        const { sets } = transformation.space;
        const isStale = ({ place }: Problem): boolean => history.staleFiles.includes(place?.file ?? '');
        const problem = history
          .problems()
          .find((it) => (isFatal(it) && sets.has(it.versions, version)) || isStale(it));
        if (problem) throw new InputError(problem.message, problem);
        return transformation.project(version, inputSide(setup.direction));
      } finally {
        await history.dispose();
      }
    };
    return new ReadOnlyFiles(await read(WORKTREE), (commit) => read(commit).catch(ignoreBadInput));
  }
}

export type SideFiles = Record<Side, SingleFile | ReadOnlyFiles>;
