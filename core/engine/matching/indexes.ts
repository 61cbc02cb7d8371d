import type { NodeVariable } from '../../grammar/directed';
import { literal, type Expression } from '../../grammar/expression';
import { FAILED } from '../../grammar/functions';
import { getOrCreate } from '../../lists';
import type { MultiVersionModel } from '../../model/multi-version';
import type { NodeId } from '../../model/nodes';
import { NO_VERSIONS, type VersionSet } from '../../versions/sets';
import type { Scalar } from '../../versions/values';
import { isSpread, type Join } from './joins';
import { JointExpression } from './joint-expression';
import type { Binding, InputOutput } from './tables';

type Key = Scalar | undefined;

/** Computes the index keys for one side of a join. */
export class Keys {
  private readonly term: JointExpression;
  private readonly spread: boolean;

  constructor(models: InputOutput, formula: Expression<NodeVariable>) {
    this.term = new JointExpression(models, formula);
    this.spread = isSpread(formula);
  }

  of(binding: Binding, within: VersionSet): Key[] {
    const keys: Key[] = [];
    for (const { value } of this.term.evaluations(binding, within)) {
      if (value === FAILED) continue;
      if (typeof value !== 'object') keys.push(value);
      else if (this.spread) for (const item of value) keys.push(item);
      else keys.push(JSON.stringify(value));
    }
    return keys;
  }
}

/** The nodes of a type by a key that they have or had in any version. A search narrows that down. */
class NodeIndex {
  private readonly buckets = new Map<Key, NodeId | NodeId[]>();
  /** The members of the buckets that have grown since the index was built. */
  private readonly members = new Map<readonly NodeId[], Set<NodeId>>();
  private isBuilt = false;
  private readonly keys: Keys;
  private readonly binding: Binding;
  readonly model: MultiVersionModel;

  constructor(
    models: InputOutput,
    private readonly variable: NodeVariable,
    key: Expression<NodeVariable>,
    searched?: VersionSet,
  ) {
    this.keys = new Keys(models, key);
    this.binding = new Int32Array(variable.slot + 1);
    this.model = models[variable.domain];
    const { sets } = this.model.space;
    const { presence, type, end } = this.model.nodes;
    for (let node = 1 as NodeId; node < end; node++) {
      if (!variable.type.covers[type[node]]) continue;
      const versions = searched === undefined ? presence[node] : sets.intersect(presence[node], searched);
      if (versions !== NO_VERSIONS) this.note(node, versions);
    }
    this.isBuilt = true;
  }

  note(node: NodeId, versions: VersionSet): void {
    if (!this.variable.type.covers[this.model.nodes.type[node]]) return;
    this.binding[this.variable.slot] = node;
    for (const key of this.keys.of(this.binding, versions)) {
      const bucket = this.buckets.get(key);
      if (bucket === undefined) this.buckets.set(key, node);
      else if (typeof bucket === 'object') this.addTo(bucket, node);
      else if (bucket !== node) this.buckets.set(key, [bucket, node]);
    }
  }

  /** At least the number of nodes that `find` gives. */
  count(keys: readonly Key[]): number {
    let count = 0;
    for (const key of keys) {
      const bucket = this.buckets.get(key);
      count += typeof bucket === 'object' ? bucket.length : bucket === undefined ? 0 : 1;
    }
    return count;
  }

  find(keys: readonly Key[]): readonly NodeId[] {
    let found: readonly NodeId[] = [];
    for (const key of keys) {
      const bucket = this.buckets.get(key);
      if (bucket === undefined) continue;
      const nodes = typeof bucket === 'object' ? bucket : [bucket];
      found = found.length === 0 ? nodes : [...new Set([...found, ...nodes])];
    }
    return found;
  }

  private addTo(bucket: NodeId[], node: NodeId): void {
    if (bucket[bucket.length - 1] === node) return;
    if (this.isBuilt) {
      const members = getOrCreate(this.members, bucket, (nodes) => new Set(nodes));
      if (members.has(node)) return;
      members.add(node);
    }
    bucket.push(node);
  }
}

/** Builds each index when a search first needs it. */
export class NodeIndexes {
  private readonly built = new Map<string, NodeIndex>();

  /** @param scope The versions that will be searched, if not all. */
  constructor(
    private readonly models: InputOutput,
    private readonly searched?: VersionSet,
  ) {}

  byKey(join: Join): NodeIndex {
    return this.index(join.signature, join.node, join.key);
  }

  /** All nodes that fit a variable's type. */
  all(variable: NodeVariable): readonly NodeId[] {
    return this.index(`${variable.domain} ${variable.type.index}`, variable, literal(true)).find([true]);
  }

  /** Must be told of each node that comes into a version or gets a new value there. */
  note(model: MultiVersionModel, node: NodeId, versions: VersionSet): void {
    if (this.built.size === 0) return;
    for (const index of this.built.values()) if (index.model === model) index.note(node, versions);
  }

  clear(): void {
    this.built.clear();
  }

  private index(name: string, variable: NodeVariable, key: Expression<NodeVariable>): NodeIndex {
    return getOrCreate(this.built, name, () => new NodeIndex(this.models, variable, key, this.searched));
  }
}
