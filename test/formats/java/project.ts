import { createHash } from 'node:crypto';
import { FileHistory, type FileChange } from '../../../core/formats/file-history';
import { javaMetamodel } from '../../../core/formats/java/metamodels';
import type { Contents, ModelReader } from '../../../core/formats/reader';
import { Metamodel } from '../../../core/model/metamodel';
import type { Model } from '../../../core/model/model';
import { proj } from '../../../core/model/proj';
import { JavaReader } from '../../../core/formats/java/reader';
import { BlobOutlines } from '../../../core/node/java/outlines';
import type { Version } from '../../../core/versions/graph';
import { VersionSpace } from '../../../core/versions/space';

export type Files = Record<string, string | Uint8Array>;

/** A history of Java files in memory, with its reader. */
export class Project {
  readonly space = new VersionSpace();
  readonly files = new FileHistory(this.space);
  readonly blobs = new Map<string, Uint8Array>();
  /** The blobs whose bytes the reader has asked for. */
  readonly asked: string[] = [];
  readonly reader: ModelReader;

  constructor({
    cacheDirectory = undefined as string | undefined,
    metamodel = new Metamodel(javaMetamodel),
  } = {}) {
    const { blobs, asked } = this;
    const contents: Contents = {
      async *read(wanted) {
        asked.push(...wanted);
        yield wanted.map((blob) => ({ blob, bytes: blobs.get(blob) }));
      },
    };
    this.reader = new JavaReader(metamodel, this.files, new BlobOutlines(contents, cacheDirectory));
  }

  store(content: string | Uint8Array) {
    const blob = createHash('sha1').update(content).digest('hex');
    this.blobs.set(blob, Buffer.from(content));
    return blob;
  }

  /** Adds a version with changed files; `undefined` deletes one. Only for before the reader loads. */
  commit(changes: Partial<Files>, parent?: Version) {
    const version = this.space.graph.add(`v${this.space.graph.size}`, parent === undefined ? [] : [parent]);
    this.change(version, changes);
    return version;
  }

  change(version: Version, changes: Partial<Files>): FileChange[] {
    return Object.entries(changes).flatMap(
      ([path, content]) =>
        this.files.set(version, path, content === undefined ? content : this.store(content)) ?? [],
    );
  }

  at(version: Version) {
    return proj(this.reader.model, version);
  }
}

export async function loaded(files: Files) {
  const project = new Project();
  const version = project.commit(files);
  await project.reader.load();
  return { project, version, reader: project.reader, model: project.at(version) };
}

export function attrsById(model: Model) {
  return Object.fromEntries(model.nodes.map(({ id, attrs }) => [id, attrs]));
}

/** What each field and each supertype refers to. */
export function targets(model: Model) {
  const edges = model.edges.filter(({ type }) => type === 'type');
  return Object.fromEntries(edges.map(({ source, target }) => [source.replace(/:type$/, ''), target]));
}
