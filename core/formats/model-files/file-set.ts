import type { Problem } from '../../errors';
import { append } from '../../lists';
import type { Reference } from '../../model/metamodel';
import { compareIds } from '../../model/model';
import { isEcoreUri } from '../ecore/metamodel';
import { quoted } from '../text/lines';
import type { Schema } from '../xmi/schema';
import {
  ProblemList,
  UNLISTED,
  type DocumentNode,
  type DocumentLink,
  type ModelDocument,
  type TypedEdge,
  type TypedNode,
} from './document';
import { proxyFor } from './proxies';
import { FILE, HREF, ORDER, REPEATS } from './format-attributes';
import { baseName, decodeUri, normalizePath, pathsFor } from './uris';

/** A part of a model. Its edges may end at nodes of other parts, and parts may share proxies. */
export interface ModelPiece {
  readonly nodes: readonly TypedNode[];
  readonly edges: readonly TypedEdge[];
  readonly problems: readonly Problem[];
}

/** A file of a model. It gives two pieces: its own nodes and edges, and the edges and proxies from its links. */
interface LinkedFile {
  readonly path: string;
  readonly document: ModelDocument;
  /** What the ids of its nodes start with. Empty unless another file has one of the same ids. */
  prefix: string;
  own?: ModelPiece;
  linked?: ModelPiece;
}

/** The pieces that a change of files took away, and those it brought. */
export interface PieceChanges {
  readonly removed: ModelPiece[];
  readonly added: ModelPiece[];
}

/** The files of one version of a model. A change links again only the files that it can affect. */
export class FileSet {
  private readonly byPath = new Map<string, LinkedFile>();
  /** The files under each key by which links can reach them, and the files with links to each key. */
  private readonly byKey = new FileIndex();
  private readonly linkingTo = new FileIndex();
  /** The files that have each id. Kept only while there are several files. */
  private holders?: FileIndex;
  /** How many of a file's ids another file has too. */
  private readonly duplicateIds = new Map<LinkedFile, number>();

  constructor(private readonly schema: Schema) {}

  /** In the order of their paths. */
  files(): LinkedFile[] {
    return [...this.byPath.values()].sort((a, b) => compareIds(a.path, b.path));
  }

  pieces(): ModelPiece[] {
    return this.files().flatMap(({ own, linked }) => [own!, linked!]);
  }

  /** The node with an id, and its file. */
  find(id: string): { file: LinkedFile; node: DocumentNode } | undefined {
    for (const file of this.byPath.values()) {
      const node = id.startsWith(file.prefix)
        ? file.document.byId.get(id.slice(file.prefix.length))
        : undefined;
      if (node) return { file, node };
    }
    return undefined;
  }

  /** Replaces files or, where there is no document, removes them. */
  change(changes: Iterable<readonly [path: string, document: ModelDocument | undefined]>): PieceChanges {
    const result: PieceChanges = { removed: [], added: [] };
    const [renamed, relinked] = [new Set<LinkedFile>(), new Set<LinkedFile>()];
    const touched: LinkedFile[] = [];
    const wasSeveral = this.byPath.size > 1;
    for (const [path, document] of changes) {
      const old = this.byPath.get(normalizePath(path));
      if (old) {
        this.byPath.delete(normalizePath(path));
        this.register(old, 'delete', renamed);
        result.removed.push(old.own!, old.linked!);
        touched.push(old);
      }
      if (!document) continue;
      const file = { path, document, prefix: '' };
      this.byPath.set(normalizePath(path), file);
      this.register(file, 'add', renamed);
      touched.push(file);
    }
    if (this.byPath.size > 1 !== wasSeveral) this.restart(renamed);

    const replace = (file: LinkedFile, side: 'own' | 'linked', piece: ModelPiece): void => {
      if (file[side]) result.removed.push(file[side]);
      result.added.push((file[side] = piece));
    };
    const isCurrent = (file: LinkedFile): boolean => this.byPath.get(normalizePath(file.path)) === file;
    for (const file of [...renamed].filter(isCurrent)) {
      const prefix = this.prefixFor(file);
      if (file.own && prefix === file.prefix && this.byPath.size > 1 === wasSeveral) continue;
      file.prefix = prefix;
      replace(file, 'own', this.ownPiece(file));
      touched.push(file);
    }
    for (const file of touched) {
      relinked.add(file);
      for (const key of [...keysOf(file), ANY_FILE])
        for (const other of this.linkingTo.get(key)) relinked.add(other);
    }
    for (const file of [...relinked].filter(isCurrent)) replace(file, 'linked', this.linkedPiece(file));
    return result;
  }

  /** Enters a file in the indexes or takes it out, and notes the files whose prefix that can change. */
  private register(file: LinkedFile, action: 'add' | 'delete', renamed: Set<LinkedFile>): void {
    for (const key of keysOf(file)) this.byKey[action](key, file);
    for (const key of linkKeysOf(file)) this.linkingTo[action](key, file);
    for (const namesake of this.byKey.get(baseName(file.path))) renamed.add(namesake);
    if (this.holders) this.count(file, action, this.holders, renamed);
  }

  private count(
    file: LinkedFile,
    action: 'add' | 'delete',
    holders: FileIndex,
    renamed: Set<LinkedFile>,
  ): void {
    const note = (holder: LinkedFile, step: number): void => {
      this.duplicateIds.set(holder, (this.duplicateIds.get(holder) ?? 0) + step);
      renamed.add(holder);
    };
    for (const { id, attrs } of file.document.nodes) {
      if (attrs[HREF] !== undefined) continue;
      if (action === 'delete') holders.delete(id, file);
      const others = holders.get(id);
      if (others.length === 1) note(others[0], action === 'add' ? 1 : -1);
      if (action === 'delete') continue;
      if (others.length > 0) note(file, 1);
      holders.add(id, file);
    }
    if (action === 'delete') this.duplicateIds.delete(file);
  }

  /** Rebuilds the index of ids when the model goes from one file to several, or back. */
  private restart(renamed: Set<LinkedFile>): void {
    this.duplicateIds.clear();
    this.holders = this.byPath.size > 1 ? new FileIndex() : undefined;
    for (const file of this.byPath.values()) {
      renamed.add(file);
      if (this.holders) this.count(file, 'add', this.holders, renamed);
    }
  }

  /** The name alone, if it is enough, so that the ids survive a move to another folder. */
  private prefixFor(file: LinkedFile): string {
    if (!this.duplicateIds.get(file)) return '';
    const name = baseName(file.path);
    return `${this.byKey.get(name).length > 1 ? file.path : name}#`;
  }

  private ownPiece(file: LinkedFile): ModelPiece {
    const { document, path, prefix } = file;
    const problems = inFile(document.problems, path);
    if (this.byPath.size === 1) return { nodes: document.nodes, edges: document.edges, problems };
    const nodes = document.nodes.map((node) => prefixed(node, prefix));
    for (const { index, type, attrs } of document.roots) {
      if (!type.attributes.has(FILE) || attrs[HREF] !== undefined) continue;
      nodes[index] = { id: nodes[index].id, type, attrs: { ...nodes[index].attrs, [FILE]: path } };
    }
    const edges =
      prefix === ''
        ? document.edges
        : document.edges.map((edge) => ({
            ...edge,
            source: nodes[edge.source.index],
            target: nodes[edge.target.index],
          }));
    return { nodes, edges, problems };
  }

  private linkedPiece(file: LinkedFile): ModelPiece {
    const { document } = file;
    const proxies = new Map<string, TypedNode>();
    const edges = new Map<string, TypedEdge>();
    const report = new ProblemList(document.lines);
    const lookUp = this.linker(file);
    const listed = new Map<LinkedFile, Set<string>>();
    for (const link of document.links) {
      const { reference, position } = link;
      const { other, found } = lookUp(link);
      const node = prefixed(link.node, file.prefix);
      let target: TypedNode | undefined;
      if (other && found?.type.isA(reference.target)) {
        target = prefixed(found, other.prefix);
        // The file that lists the stored end decides the edge's position.
        if (reference.mirrored || other === file) {
          if (!listed.has(other)) listed.set(other, this.listedEdges(other, file));
          const key = reference.mirrored
            ? edgeKey(reference.opposite!, found, link.node)
            : edgeKey(reference, link.node, found);
          if (listed.get(other)!.has(reference.mirrored ? key : `own ${key}`)) continue;
        }
      } else {
        const proxy = proxyFor(link, this.schema);
        if (proxy && !proxies.has(proxy.id)) proxies.set(proxy.id, proxy);
        target = proxy;
        if ((other ?? !proxy) && !document.breakage)
          report.error(proxy ? 'unresolved-reference' : 'bad-reference', link.offset, () =>
            unresolved(link, found),
          );
      }
      if (!target) continue;
      const edge = reference.mirrored
        ? { reference: reference.opposite!, source: target, target: node, position: 2 * UNLISTED }
        : { reference, source: node, target, position };
      const key = edgeKey(edge.reference, edge.source, edge.target);
      if (!edges.has(key)) edges.set(key, edge);
    }
    return {
      nodes: [...proxies.values()],
      edges: [...edges.values()],
      problems: inFile(report.list(), file.path),
    };
  }

  /** The edges that one file lists at their stored end and that lead into another, or into itself. */
  private listedEdges(from: LinkedFile, into: LinkedFile): Set<string> {
    const keys = new Set<string>();
    const lookUp = this.linker(from);
    for (const link of from.document.links) {
      const { other, found } = lookUp(link);
      if (other === into && found) keys.add(edgeKey(link.reference, link.node, found));
    }
    for (const { reference, source, target } of from === into ? from.document.edges : []) {
      keys.add(edgeKey(reference, source, target)).add(`own ${edgeKey(reference, source, target)}`);
    }
    return keys;
  }

  /** Finds the file that a link of a file leads into, if the model has it, and the node there. */
  private linker(file: LinkedFile): (link: DocumentLink) => { other?: LinkedFile; found?: DocumentNode } {
    const files = new Map<string, LinkedFile | undefined>([['', file]]);
    return ({ uri, fragment }) => {
      if (uri !== undefined && !files.has(uri)) files.set(uri, this.fileAt(uri, file));
      const other = uri === undefined ? first(this.holders?.get(fragment) ?? []) : files.get(uri);
      return {
        other,
        found: uri === undefined ? other?.document.byId.get(fragment) : other?.document.find(fragment || '/'),
      };
    };
  }

  private fileAt(uri: string, from: LinkedFile): LinkedFile | undefined {
    if (isEcoreUri(uri)) return undefined;
    const path = pathsFor(uri, from.path).find((candidate) => this.byPath.has(candidate));
    if (path !== undefined) return this.byPath.get(path);
    return first(this.byKey.get(namespaceKey(uri)).filter((other) => other !== from));
  }
}

/** Files under keys. */
class FileIndex {
  private readonly lists = new Map<string, LinkedFile[]>();

  get(key: string): readonly LinkedFile[] {
    return this.lists.get(key) ?? [];
  }

  add(key: string, file: LinkedFile): void {
    append(this.lists, key, file);
  }

  delete(key: string, file: LinkedFile): void {
    const list = this.lists.get(key)!;
    list.splice(list.lastIndexOf(file), 1);
    if (list.length === 0) this.lists.delete(key);
  }
}

/** The key of links by id, which can lead into any file. */
const ANY_FILE = '/';

function namespaceKey(uri: string): string {
  return `/${uri}`;
}

function keysOf({ path, document }: LinkedFile): string[] {
  const { nsURI } = document.roots[0]?.attrs ?? {};
  return typeof nsURI === 'string' && nsURI !== '' ? [baseName(path), namespaceKey(nsURI)] : [baseName(path)];
}

function linkKeysOf({ document }: LinkedFile): Set<string> {
  const uris = [...new Set(document.links.map(({ uri }) => uri))].filter((uri) => uri !== '');
  return new Set(
    uris.flatMap((uri) => (uri === undefined ? [ANY_FILE] : [baseName(decodeUri(uri)), namespaceKey(uri)])),
  );
}

function first(files: readonly LinkedFile[]): LinkedFile | undefined {
  return files.toSorted((a, b) => compareIds(a.path, b.path))[0];
}

function edgeKey({ index }: Reference, source: TypedNode, target: TypedNode): string {
  return `${index} ${source.id}\0${target.id}`;
}

function prefixed(node: DocumentNode, prefix: string): TypedNode {
  const { id, type, attrs } = node;
  if (prefix === '' || attrs[HREF] !== undefined) return node;
  if (!attrs[ORDER] && !attrs[REPEATS]) return { id: prefix + id, type, attrs };
  const renamed = { ...attrs };
  // What comes before an id in an entry. An address has a '#', and stays as it is.
  for (const [name, head] of [
    [ORDER, /^\S+ /],
    [REPEATS, /^\S+ \d+ (?!.*#)/],
  ] as const) {
    const entries = attrs[name] as readonly string[] | undefined;
    if (entries) renamed[name] = entries.map((entry) => entry.replace(head, (start) => start + prefix));
  }
  return { id: prefix + id, type, attrs: renamed };
}

/** A content is read once, although it may stand under several paths. */
function inFile(problems: readonly Problem[], file: string): Problem[] {
  return problems.map((problem) => ({ ...problem, place: { ...problem.place, file } }));
}

function unresolved(
  { node, reference, uri, fragment }: DocumentLink,
  found: DocumentNode | undefined,
): Pick<Problem, 'message' | 'hint'> {
  const start = `The '${reference.name}' of ${quoted(node.id)} refers to ${quoted(uri ? `${uri}#${fragment}` : fragment)}`;
  if (found)
    return { message: `${start}, which is of type ${found.type.name}, not ${reference.target.name}.` };
  return {
    message: `${start}, which is not in the model.`,
    hint: 'It may have been deleted, moved or renamed.',
  };
}
