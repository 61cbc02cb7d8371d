import type { InputError, Place, Problem } from '../../errors';
import type { NodeType, Reference } from '../../model/metamodel';
import type { Value } from '../../versions/values';
import { MAX_PROBLEMS } from '../text/limits';
import type { Lines, Range } from '../text/lines';
import { Dialect, type NamespaceBindings } from '../xmi/prefixes';

export interface TypedNode {
  readonly id: string;
  readonly type: NodeType;
  readonly attrs: Readonly<Record<string, Value>>;
}

/** An edge in its stored direction. */
export interface TypedEdge<Node extends TypedNode = TypedNode> {
  readonly reference: Reference;
  readonly source: Node;
  readonly target: Node;
  /** Sorts the edge within its list. */
  readonly position: number;
}

/** Edges that a file gives only at their mirrored end have positions from here on, after the listed ones. */
export const UNLISTED = 2 ** 30;

/** A node as one file gives it. */
export interface DocumentNode extends TypedNode {
  id: string;
  readonly attrs: Record<string, Value>;
  /** Its index in the document's `nodes`. */
  readonly index: number;
  /** The start tag, or the JSON object. */
  readonly start: number;
  readonly end: number;
  /** The enclosing XML element. JSON does not nest nodes. */
  readonly parent?: DocumentNode;
  readonly containment?: Reference;
  /** Its index in its list or among the roots, where elements that could not be read count too. */
  readonly position?: number;
  children?: DocumentNode[];
  /** There if an XML document was read with `ranges`. */
  readonly source?: NodeSource;
}

/** Where a node is written in XML. */
export interface NodeSource {
  /** From the start tag to the end tag. */
  element: Range;
  /** Between the tags. An element that closes itself has none. */
  content?: Range;
  /** In file order: XML attributes, and the child elements that are values or references. */
  readonly features: FeatureSource[];
  /** The attributes of XML and XMI themselves, such as `xsi:type` and `xmlns:x`. None of them is a feature. */
  readonly controls: readonly FeatureSource[];
  /** The namespaces in force at an XML element. One that declares none has the very same map as its parent. */
  readonly scope: NamespaceBindings;
}

export interface FeatureSource extends Range {
  /** As written, with its prefix if it has one. */
  readonly name: string;
  readonly form: 'attribute' | 'element';
  /** Inside the quotes or between the tags, still escaped. */
  readonly value: Range;
  /** The value or address without its escapes. A null has none. */
  text?: string;
  /** What a child element says, however it is spelled. */
  readonly key?: string;
}

/** Where an XML element is written. */
export interface ElementSource {
  readonly tag: Range;
  readonly whole: Range;
  /** Missing if it closes itself. */
  readonly content?: Range;
}

/** What XML says beside the model: a comment or processing instruction, or a tool's data such as `xmi:Extension`. */
export interface Remark extends Range {
  readonly kind: 'comment' | 'tool';
  /** The innermost node whose element has it. */
  readonly node?: DocumentNode;
}

/** A reference that its own file does not resolve. */
export interface DocumentLink {
  readonly node: DocumentNode;
  /** As written, so it may be a mirrored one. */
  readonly reference: Reference;
  readonly position: number;
  readonly offset: number;
  /** The other file's URI, or nothing for this file. Left out in JSON, where ids hold across files. */
  readonly uri?: string;
  /** The URI's fragment, or an id. */
  readonly fragment: string;
  /** The type that the file gives to the target. */
  readonly type?: NodeType;
  /** The prefix, name and namespace of that type, if the metamodel lacks it. */
  readonly foreignType?: readonly string[];
}

/** What one file holds, before references between files are resolved. */
export class ModelDocument {
  /** In file order. */
  readonly nodes: DocumentNode[] = [];
  readonly roots: DocumentNode[] = [];
  readonly edges: TypedEdge<DocumentNode>[] = [];
  readonly links: DocumentLink[] = [];
  readonly byId = new Map<string, DocumentNode>();
  /** Why the file could not be read to its end. It is also the first of the `problems`. */
  breakage?: Problem;
  /** The namespaces that the outermost XML element declares, by prefix. */
  namespaces: NamespaceBindings = new Map();
  readonly dialect = new Dialect();
  /** The only root, or the `xmi:XMI` around the roots. There if the document was read with `ranges`. */
  outermost?: ElementSource;
  /** In file order, if the document was read with `ranges`. */
  readonly remarks: Remark[] = [];
  /** The node that the fragment of a URI means. */
  find = (fragment: string): DocumentNode | undefined => this.byId.get(fragment);
  /** False if the format cannot write a proxy as a node, so that only `links` give rise to them. */
  mayListProxies = true;
  readonly report: ProblemList;

  constructor(readonly lines: Lines) {
    this.report = new ProblemList(lines);
  }

  get problems(): Problem[] {
    return [...(this.breakage ? [this.breakage] : []), ...this.report.list()];
  }

  place(node: DocumentNode): Place {
    return this.lines.place(node.start, node.end);
  }

  breakOff({ message, place, hint }: InputError): void {
    this.breakage = { severity: 'error', code: 'unreadable-file', message, place, hint };
  }
}

type Wording = Pick<Problem, 'message' | 'hint'>;

/** Collects the problems of a file, up to a limit. Messages are built only for those within it. */
export class ProblemList {
  private readonly listed: Problem[] = [];
  private readonly unlisted = { error: 0, warning: 0 };

  constructor(private readonly lines: Lines) {}

  get full(): boolean {
    return this.listed.length === MAX_PROBLEMS;
  }

  error(code: string, offset: number, word: () => Wording): void {
    this.add('error', code, offset, word);
  }

  warning(code: string, offset: number, word: () => Wording): void {
    this.add('warning', code, offset, word);
  }

  list(): Problem[] {
    const { error, warning } = this.unlisted;
    if (error + warning === 0) return this.listed;
    const rest: Problem = {
      severity: error > 0 ? 'error' : 'warning',
      code: 'more-problems',
      message: `The file has ${error + warning} more problems.`,
      place: { file: this.lines.file },
    };
    return [...this.listed, rest];
  }

  private add(severity: 'error' | 'warning', code: string, offset: number, word: () => Wording): void {
    if (this.full) this.unlisted[severity]++;
    else this.listed.push({ severity, code, ...word(), place: this.lines.place(offset) });
  }
}
