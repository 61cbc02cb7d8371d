import type { History } from '../../analysis/history';
import { INPUT_EDGES, INPUT_NODES } from '../../engine/matching/tables';
import { InputError } from '../../errors';
import { inputSide, SIDES, type Side } from '../../grammar/grammar';
import { remembered } from '../../lists';
import type { EdgeId } from '../../model/edges';
import { compareIds } from '../../model/model';
import type { NodeId } from '../../model/nodes';
import type { Version } from '../../versions/graph';
import { NO_VERSIONS, type VersionSet } from '../../versions/sets';
import type { Cell } from '../../versions/timelines';
import type { Scalar, Value, ValueId } from '../../versions/values';
import { writeEcore } from '../../formats/ecore/from-metamodel';
import { quoted } from '../../formats/text/lines';
import { Schema, XMI_URI, XSI_URI, type XmiAttributeSpec } from '../../formats/xmi/schema';
import { formatValue } from '../../formats/xmi/values';
import { escapeXml, fitsXml, startTag, type XmlAttribute } from '../../formats/xmi/xml';
import { XmlOutput } from './output';
import { boundsOf } from './presence';
import { AdaptedSide, adaptedTypeGraph, EXPORT_PREFIX, POSITION } from './type-graph';

/** What it takes to run a history's transformation again. */
export interface ExportedGrammar {
  /** The name of a built-in grammar, or the path of one of the `files`. */
  readonly grammar: string;
  /** The text of the grammar and of its metamodels, by path. */
  readonly files: ReadonlyMap<string, string>;
}

/** An element before it is written, with its finished children. */
interface Markup {
  readonly attributes: XmlAttribute[];
  readonly children: string[];
}

/**
 * Writes all versions of the source, the correspondences and the target in the paper's encoding.
 * @param ecoreFile Where the XMI says that its metamodel is, from the XMI's own folder.
 */
export function writeExport(
  history: History,
  grammar: ExportedGrammar,
  ecoreFile: string,
): { ecore: string; xmi: Uint8Array } {
  const { transformation } = history;
  const sides = SIDES.map((side) => new AdaptedSide(side, transformation[side].metamodel));
  const metamodel = adaptedTypeGraph(transformation.grammar.name, sides, inputSide(transformation.direction));
  const { uri } = new Schema(metamodel).namespace;
  const declarations: XmlAttribute[] = [
    ['xmi:version', '2.0'],
    ['xmlns:xmi', XMI_URI],
    ['xmlns:xsi', XSI_URI],
    [`xmlns:${EXPORT_PREFIX}`, uri],
    ['xsi:schemaLocation', `${uri} ${encodeURIComponent(ecoreFile)}`],
  ];
  return {
    ecore: writeEcore(metamodel),
    xmi: new ExportWriter(history, sides).document(declarations, grammar),
  };
}

/** Writes line by line from the model's columns. A plain model of a long history would not fit in memory. */
class ExportWriter {
  private readonly output = new XmlOutput();
  private readonly versionIds = new Map<Version, string>();
  private readonly merges: Version[];
  /** The nodes of each side in the order of their ids, and the place of each in that order. */
  private readonly nodes: Record<Side, { order: NodeId[]; ranks: Int32Array }>;

  constructor(
    private readonly history: History,
    private readonly sides: readonly AdaptedSide[],
  ) {
    const { graph } = history.transformation.space;
    graph.list().forEach((version, i) => this.versionIds.set(version, `v${i}`));
    this.merges = graph.list().filter((version) => graph.parents(version).length > 1);
    this.nodes = { source: this.ordered('source'), target: this.ordered('target') };
  }

  document(declarations: XmlAttribute[], { grammar, files }: ExportedGrammar): Uint8Array {
    const { name, head, transformation } = this.history;
    const { direction, options } = transformation;
    const root = `${EXPORT_PREFIX}:History`;
    const own = given({ name, grammar, direction, options: JSON.stringify(options) });
    this.output.add(startTag(root, [...declarations, ...own, ...this.versions('head', [head])], false));
    for (const [path, text] of files) this.add('files', { attributes: given({ path, text }), children: [] });
    for (const version of this.versionIds.keys()) this.addVersion(version);
    for (const { severity, code, message, hint, place, versions } of this.history.problems()) {
      const { file, line, column } = place ?? {};
      const attributes = given({ severity, code, message, hint, file, line, column });
      this.add('problems', { attributes: [...attributes, ...this.presence(versions)], children: [] });
    }
    this.addSide(this.sides[0]);
    this.addCorrespondences();
    this.addSide(this.sides[1]);
    this.output.add(`</${root}>`);
    return this.output.finish();
  }

  private addVersion(version: Version): void {
    const { graph } = this.history.transformation.space;
    const { name, kind, subject, author, date, refs } = this.history.info(version);
    const parents = graph.parents(version);
    this.add('versions', {
      attributes: [
        ...given({ 'xmi:id': this.versionIds.get(version), name, kind, subject, author, date }),
        ...this.versions('suc', graph.children(version)),
        ...this.versions('firstParent', parents.length > 1 ? [parents[0]] : []),
      ],
      children: refs.map((ref) => startTag('refs', given({ ...ref }), true)),
    });
  }

  private addSide(adapted: AdaptedSide): void {
    const { side } = adapted;
    const { transformation } = this.history;
    const model = transformation[side];
    const untranslated = model === transformation.input ? transformation.triple.untranslated : undefined;
    const open = (table: number, row: number): VersionSet =>
      (untranslated?.[table].at(row) ?? NO_VERSIONS) as VersionSet;
    const { order, ranks } = this.nodes[side];
    for (const node of order) {
      const type = model.typeOf(node);
      const [versions, origin] = [this.current(model.nodes.presence[node]), model.nodes.id(node)];
      const attributes = [
        typed(adapted.classOf(type)),
        ...given({ 'xmi:id': this.nodeId(side, node), origin }),
        ...this.presence(versions, open(INPUT_NODES, node)),
      ];
      const markup = { attributes, children: [] };
      for (const attribute of type.attributes.values()) {
        if (attribute.fingerprint) continue;
        const cell = model.cell(node, attribute);
        this.addCell(markup, adapted.attribute(attribute), adapted.classOf(attribute), cell, versions);
      }
      this.add(side, markup);
    }
    const { type, source, target, presence, end } = model.edges;
    const edges = this.present<EdgeId>(presence, end).sort(
      (a, b) =>
        ranks[source[a]] - ranks[source[b]] || type[a] - type[b] || ranks[target[a]] - ranks[target[b]],
    );
    for (const edge of edges) {
      const versions = this.current(presence[edge]);
      const attributes = [
        typed(adapted.classOf(model.referenceOf(edge))),
        ...given({ source: this.nodeId(side, source[edge]), target: this.nodeId(side, target[edge]) }),
        ...this.presence(versions, open(INPUT_EDGES, edge)),
      ];
      const markup = { attributes, children: [] };
      // The order of the output's lists follows from the input, and is not stored.
      if (untranslated) this.addCell(markup, POSITION, 'Position', model.position(edge), versions);
      this.add(side, markup);
    }
  }

  private addCorrespondences(): void {
    const { triple, direction } = this.history.transformation;
    const { links } = triple;
    const [sources, targets] =
      direction === 'forward' ? [links.source, links.target] : [links.target, links.source];
    const [first, second] = [this.nodes.source.ranks, this.nodes.target.ranks];
    const all = this.present(links.presence, links.end).sort(
      (a, b) => first[sources[a]] - first[sources[b]] || second[targets[a]] - second[targets[b]],
    );
    for (const link of all) {
      const ends = given({
        source: this.nodeId('source', sources[link]),
        target: this.nodeId('target', targets[link]),
      });
      this.add('correspondences', {
        attributes: [...ends, ...this.presence(links.presence[link])],
        children: [],
      });
    }
  }

  /** A value that all versions of an element share is an attribute. Otherwise each value is a node. */
  private addCell(
    markup: Markup,
    spec: XmiAttributeSpec,
    className: string,
    cell: Cell,
    within: VersionSet,
  ): void {
    const { timelines, values } = this.history.transformation.space;
    const parts = cell < 0 ? timelines.parts(cell, within) : [{ value: cell as ValueId, versions: within }];
    for (const part of parts) {
      const value = values.get(part.value);
      if (value === undefined) continue;
      if (parts.length === 1) return addValue(markup, spec.name, spec, value);
      const inner = { attributes: [typed(className), ...this.presence(part.versions)], children: [] };
      addValue(inner, 'value', spec, value);
      markup.children.push(element('values', inner, ''));
    }
  }

  private add(name: string, markup: Markup): void {
    this.output.add(`  ${element(name, markup, '\n  ')}`);
  }

  private presence(present: VersionSet, untranslated = NO_VERSIONS): XmlAttribute[] {
    const [cv, dv] = this.boundsOf(present);
    const [ucv, udv] = this.boundsOf(untranslated);
    return Object.entries({ cv, dv, ucv, udv }).filter(([, list]) => list !== '');
  }

  private readonly boundsOf = remembered((set: VersionSet): readonly [cv: string, dv: string] => {
    const { cv, dv } = boundsOf(this.history.transformation.space.sets, set, this.merges);
    return [this.list(cv), this.list(dv)];
  });

  private versions(name: string, versions: readonly (Version | undefined)[]): XmlAttribute[] {
    const list = this.list(versions.filter((version) => version !== undefined));
    return list === '' ? [] : [[name, list]];
  }

  private list(versions: readonly Version[]): string {
    return versions.map((version) => this.versionIds.get(version)).join(' ');
  }

  private nodeId(side: Side, node: NodeId): string {
    return side[0] + this.nodes[side].ranks[node];
  }

  private ordered(side: Side): { order: NodeId[]; ranks: Int32Array } {
    const { nodes } = this.history.transformation[side];
    const order = this.present<NodeId>(nodes.presence, nodes.end)
      .map((node) => ({ node, id: nodes.id(node) }))
      .sort((a, b) => compareIds(a.id, b.id) || nodes.type[a.node] - nodes.type[b.node])
      .map(({ node }) => node);
    const ranks = new Int32Array(nodes.end);
    order.forEach((node, rank) => (ranks[node] = rank));
    return { order, ranks };
  }

  /** The rows of a table that some version holds. */
  private present<Row extends number>(presence: ArrayLike<VersionSet>, end: number): Row[] {
    const rows: Row[] = [];
    for (let row = 1; row < end; row++)
      if (this.current(presence[row]) !== NO_VERSIONS) rows.push(row as Row);
    return rows;
  }

  /** A set without the versions that have been discarded. */
  private current(set: VersionSet): VersionSet {
    const { sets } = this.history.transformation.space;
    return sets.intersect(set, sets.all);
  }
}

function given(values: Record<string, Scalar | undefined>): XmlAttribute[] {
  return Object.entries(values).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, checked(String(value))]],
  );
}

function checked(text: string): string {
  if (fitsXml(text)) return text;
  throw new InputError(`The text ${quoted(text)} has a character that XML cannot hold.`, {
    hint: 'Leave its versions out with --revs.',
  });
}

function typed(className: string): XmlAttribute {
  return ['xsi:type', `${EXPORT_PREFIX}:${className}`];
}

function addValue(
  { attributes, children }: Markup,
  name: string,
  spec: XmiAttributeSpec,
  value: Value,
): void {
  if (typeof value !== 'object') attributes.push([name, checked(formatValue(spec, value))]);
  else
    for (const item of value)
      children.push(`<${name}>${escapeXml(checked(formatValue(spec, item)))}</${name}>`);
}

/** @param gap What goes before the end tag and, with more indentation, before each child. */
function element(name: string, { attributes, children }: Markup, gap: string): string {
  if (children.length === 0) return startTag(name, attributes, true);
  const inner = gap && `${gap}  `;
  return `${startTag(name, attributes, false)}${inner}${children.join(inner)}${gap}</${name}>`;
}
