import { getOrCreate } from '../../lists';
import { fits, type Attribute, type NodeType, type Reference } from '../../model/metamodel';
import { MultiVersionModel } from '../../model/multi-version';
import type { NodeId } from '../../model/nodes';
import type { Version } from '../../versions/graph';
import { NO_VERSIONS, type VersionSet } from '../../versions/sets';
import type { VersionSpace } from '../../versions/space';
import type { Cell } from '../../versions/timelines';
import type { Scalar, Value } from '../../versions/values';
import { quoted } from '../../formats/text/lines';
import type { XmiAttributeSpec } from '../../formats/xmi/schema';
import { parseValue } from '../../formats/xmi/values';
import { childrenOf, type Entry, type ExportFile } from './entries';
import { setWithin } from './presence';
import { POSITION, type AdaptedSide } from './type-graph';

const OTHER_METAMODEL = 'The grammar must have the metamodel with which the history was exported.';

/** Turns the nodes of one side of an export back into the nodes and edges of a multi-version model. */
export class ElementReader {
  private readonly model: MultiVersionModel;
  /** By `xmi:id`. */
  private readonly nodes = new Map<string, NodeId>();
  private readonly sets = new Map<string, VersionSet>();

  /** @param versions By `xmi:id`. */
  constructor(
    private readonly file: ExportFile,
    private readonly adapted: AdaptedSide,
    private readonly space: VersionSpace,
    private readonly versions: ReadonlyMap<string, Version>,
  ) {
    this.model = new MultiVersionModel(adapted.metamodel, space);
  }

  read(): MultiVersionModel {
    const { file, adapted } = this;
    const types = new Map(adapted.metamodel.types.map((type) => [adapted.classOf(type), type]));
    const references = new Map(adapted.references().map((it) => [adapted.classOf(it), it]));
    const edges: [Entry, Reference][] = [];
    for (const entry of childrenOf(file.root, adapted.side)) {
      const { type: name = '' } = entry;
      if (types.has(name)) this.addNode(entry, types.get(name)!);
      else if (references.has(name)) edges.push([entry, references.get(name)!]);
      else
        file.fail(
          entry,
          `${quoted(name)} is not from the metamodel ${adapted.metamodel.name}`,
          OTHER_METAMODEL,
        );
    }
    for (const [entry, reference] of edges) this.addEdge(entry, reference);
    return this.model;
  }

  /** The versions that an entry's `cv` and `dv` stand for. */
  presence(entry: Entry): VersionSet {
    const key = `${entry.attributes.cv} - ${entry.attributes.dv}`;
    return getOrCreate(this.sets, key, () => {
      const [cv, dv] = ['cv', 'dv'].map((name) => this.file.targets(entry, name, this.versions));
      return setWithin(this.space.sets, { cv, dv });
    });
  }

  private addNode(entry: Entry, type: NodeType): void {
    const { file, model, adapted } = this;
    const { sets } = this.space;
    const [origin, versions] = [file.text(entry, 'origin'), this.presence(entry)];
    const isTaken = (other: NodeId): boolean =>
      model.typeOf(other) === type || sets.intersect(model.nodes.presence[other], versions) !== NO_VERSIONS;
    if (model.nodes.find(origin).some(isTaken)) file.fail(entry, `two nodes stand for ${quoted(origin)}`);
    const node = model.node(type, origin);
    model.nodes.presence[node] = versions;
    if (entry.id !== undefined) this.nodes.set(entry.id, node);
    for (const attribute of type.attributes.values()) {
      if (attribute.fingerprint) continue;
      const cell = this.cell(entry, adapted.attribute(attribute), adapted.classOf(attribute), attribute);
      model.setCell(node, attribute, cell);
    }
  }

  private addEdge(entry: Entry, reference: Reference): void {
    const { file, model } = this;
    const versions = this.presence(entry);
    const [source, target] = (['source', 'target'] as const).map((name) => {
      const node =
        file.targets(entry, name, this.nodes).at(0) ?? file.fail(entry, `the edge has no '${name}'`);
      if (!model.typeOf(node).isA(name === 'source' ? reference.owner : reference.target))
        file.fail(entry, `the edge's ${name} cannot be a ${model.typeOf(node).name}`, OTHER_METAMODEL);
      if (this.space.sets.subtract(versions, model.nodes.presence[node]) !== NO_VERSIONS)
        file.fail(entry, `the edge is in a version that lacks its ${name}`);
      return node;
    });
    const edge = model.edges.intern(reference.index, source, target);
    if (model.edges.presence[edge] !== NO_VERSIONS) file.fail(entry, 'two nodes stand for one edge');
    model.edges.presence[edge] = versions;
    model.setPosition(edge, this.cell(entry, POSITION, 'Position'));
  }

  /** @param attribute Nothing for an edge's position. */
  private cell(entry: Entry, spec: XmiAttributeSpec, className: string, attribute?: Attribute): Cell {
    const { values, timelines, sets } = this.space;
    const valueOf = (holder: Entry, name: string): Value | undefined => {
      const value = this.value(holder, name, spec);
      if (value === undefined) return undefined;
      if (!(attribute ? fits(attribute, value) : Number.isFinite(value)))
        this.file.fail(holder, `${quoted(String(value))} does not fit '${spec.name}'`, OTHER_METAMODEL);
      if (!attribute)
        this.model.nextPosition = Math.max(this.model.nextPosition, Math.floor(Number(value)) + 1);
      return value;
    };
    const shared = values.intern(valueOf(entry, spec.name));
    const parts = (entry.children ?? [])
      .filter(({ name, type }) => name === 'values' && type === className)
      .map((child) => ({ value: values.intern(valueOf(child, 'value')), versions: this.presence(child) }));
    if (parts.length === 0) return shared;
    if (
      overlap(
        parts.map(({ versions }) => versions),
        sets,
      )
    )
      this.file.fail(entry, `'${spec.name}' has two values in one version`);
    return timelines.overlay(shared, parts);
  }

  private value(entry: Entry, name: string, spec: XmiAttributeSpec): Value | undefined {
    const parse = (text: string): Scalar =>
      parseValue(spec, text) ?? this.file.fail(entry, `${quoted(text)} is no value for '${spec.name}'`);
    if (spec.upper === Infinity) {
      const items = childrenOf(entry, name).map(({ text = '' }) => parse(text));
      return items.length > 0 ? items : undefined;
    }
    return name in entry.attributes ? parse(entry.attributes[name]) : undefined;
  }
}

/** Halves the list, since uniting many scattered sets one by one takes time by the square of their number. */
function overlap(all: readonly VersionSet[], sets: VersionSpace['sets']): boolean {
  if (all.length < 2) return false;
  const halves = [all.slice(0, all.length >> 1), all.slice(all.length >> 1)];
  const [first, second] = halves.map((half) => sets.unionOf(half));
  return sets.intersect(first, second) !== NO_VERSIONS || halves.some((half) => overlap(half, sets));
}
