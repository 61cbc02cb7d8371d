import { InputError, type Place } from '../../errors';
import { append } from '../../lists';
import type { Value } from '../../versions/values';
import type { DocumentNode, ModelDocument, TypedEdge, TypedNode } from '../model-files/document';
import { FileSet } from '../model-files/file-set';
import { readDocument } from '../model-files/detect';
import { HREF } from '../model-files/format-attributes';
import { baseName, normalizePath, pathsFor } from '../model-files/uris';
import { Schema } from '../xmi/schema';
import { ecoreMetamodel, isEcoreUri } from './metamodel';

export type Loader = (file: string) => Uint8Array | undefined;

/** An element of an `.ecore` file, or a proxy for one whose file is not found. */
export class EcoreElement {
  private readonly lists = new Map<string, EcoreElement[]>();

  constructor(
    private readonly node: TypedNode,
    /** Where it is written, or for a proxy where it is first referred to. */
    public place?: Place,
  ) {}

  get kind(): string {
    return this.node.type.name;
  }

  get name(): string {
    return this.text('name') ?? '';
  }

  get href(): string | undefined {
    return this.text(HREF);
  }

  value(attribute: string): Value | undefined {
    return this.node.attrs[attribute] ?? this.node.type.attributes.get(attribute)?.default;
  }

  text(attribute: string): string | undefined {
    return this.value(attribute) as string | undefined;
  }

  all(reference: string): readonly EcoreElement[] {
    return this.lists.get(reference) ?? [];
  }

  one(reference: string): EcoreElement | undefined {
    return this.all(reference)[0];
  }

  link(reference: string, target: EcoreElement): void {
    append(this.lists, reference, target);
    target.place ??= this.place;
  }
}

/** Reads `.ecore` files and those that they refer to. Returns their outermost packages, the first file's first. */
export function loadPackages(files: readonly string[], load: Loader): EcoreElement[] {
  const schema = new Schema(ecoreMetamodel());
  const documents = new Map<string, ModelDocument>();
  const tried = new Map<string, boolean>();
  for (const path of files) {
    if (tried.has(normalizePath(path))) continue;
    const bytes = load(path);
    if (!bytes) throw new InputError(`There is no metamodel file '${path}'.`, { place: { file: path } });
    documents.set(path, readDocument({ path, bytes }, schema));
    tried.set(normalizePath(path), true);
  }
  const fetch = (path: string): boolean => {
    if (tried.has(path)) return tried.get(path)!;
    const bytes = path.endsWith('.ecore') ? load(path) : undefined;
    if (bytes) documents.set(path, readDocument({ path, bytes }, schema));
    tried.set(path, bytes !== undefined);
    return bytes !== undefined;
  };
  for (const [path, document] of documents)
    for (const uri of urisIn(document)) candidates(uri, path).some(fetch);

  const set = new FileSet(schema);
  set.change(documents);
  const pieces = set.pieces();
  const error = pieces.flatMap(({ problems }) => problems).find(({ severity }) => severity === 'error');
  if (error) throw new InputError(error.message, error);

  const elements = new Map<string, EcoreElement>();
  const roots = new Map<string, EcoreElement[]>();
  for (const { path, document, own, linked } of set.files()) {
    own!.nodes.forEach((node, i) =>
      elements.set(node.id, new EcoreElement(node, document.place(document.nodes[i]))),
    );
    for (const proxy of linked!.nodes) elements.set(proxy.id, new EcoreElement(proxy));
    roots.set(
      path,
      document.roots.map(({ index }: DocumentNode) => elements.get(own!.nodes[index].id)!),
    );
  }
  const edges: TypedEdge[] = pieces.flatMap((piece) => piece.edges).sort((a, b) => a.position - b.position);
  for (const { reference, source, target } of edges)
    elements.get(source.id)!.link(reference.name, elements.get(target.id)!);

  const file = files.find((path) => roots.get(path)?.every(({ kind }) => kind !== 'EPackage'));
  if (file !== undefined) {
    throw new InputError('The file has no EPackage, so it is not a metamodel.', { place: { file } });
  }
  return [...documents.keys()].flatMap((path) => roots.get(path)!).filter(({ kind }) => kind === 'EPackage');
}

/** The other files that give a file's classes their supertypes and its features their types. */
function urisIn({ links }: ModelDocument): Set<string> {
  const uris = links.filter(({ node }) => node.type.name !== 'EAnnotation').map(({ uri }) => uri ?? '');
  return new Set(uris.filter((uri) => uri !== '' && !isEcoreUri(uri)));
}

/** A namespace is never fetched, but the file beside this one that is named after it may declare it. */
function candidates(uri: string, from: string): string[] {
  return [...pathsFor(uri, from), ...pathsFor(baseName(uri).replace(/(\.ecore)?$/, '.ecore'), from)];
}
