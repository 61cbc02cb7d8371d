import { remembered } from '../../lists';
import type { MultiVersionModel } from '../../model/multi-version';
import type { Task } from '../../task';
import { NO_VERSIONS, type VersionSet, type VersionSets } from '../../versions/sets';
import {
  describeAccess,
  describeMember,
  describePackage,
  describeSupertype,
  describeType,
} from './descriptions';
import { fingerprintAt, fingerprintCount, type Fingerprints } from './fingerprints';
import { ACCESS_KEY, PACKAGE_PREFIX, TypeIds } from './ids';
import type { Field, Member } from './outline';
import { SymbolPresence } from './presence';
import { Resolver } from './resolver';
import type { NameBinding } from './name-lookup';
import { ModelSink, type Sink } from './sinks';
import type { TypeDeclaration, SymbolTable, TypeSymbol, CompilationUnit } from './symbols';

const FILES_PER_REPORT = 1000;

/** The fingerprints of a unit's revisions, each with its versions, while the unit's members are written. */
interface Variants {
  readonly list: readonly (readonly [Fingerprints, VersionSet])[];
  /** The index of the next member. */
  next: number;
}

/** Fills a model with all versions of all files. */
export function buildGraph(table: SymbolTable, model: MultiVersionModel, task: Task = {}): void {
  const sink = new ModelSink(model);
  const writer = new GraphWriter(SymbolPresence.throughout(table, model.space.sets), sink);
  let done = 0;
  for (const units of table.units.values()) {
    if (done++ % FILES_PER_REPORT === 0) {
      task.signal?.throwIfAborted();
      task.onProgress?.({ phase: 'Resolving Java names', done, total: table.units.size });
    }
    for (const unit of units) writer.writeUnit(unit);
  }
  sink.finish();
}

/** Writes the abstract syntax graph of units, with their names resolved, for the versions that have them. */
export class GraphWriter<Node, Content> {
  readonly resolver: Resolver;
  readonly ids: TypeIds;
  private readonly sets: VersionSets;
  private readonly contentOf = remembered((member: Exclude<Member, { is: 'type' }>) =>
    this.sink.prepare(describeMember(member)),
  );

  constructor(
    readonly presence: SymbolPresence,
    private readonly sink: Sink<Node, Content>,
  ) {
    this.resolver = new Resolver(presence);
    this.ids = new TypeIds(presence);
    this.sets = presence.sets;
  }

  writeUnit(unit: CompilationUnit): void {
    const present = this.presence.ofUnit(unit);
    if (present === NO_VERSIONS || unit.types.length === 0) return;
    const top = this.writePackage(unit.outline.package, present);
    let first = 0;
    for (const type of unit.types) {
      for (const part of this.ids.of(type.symbol)) {
        const versions = this.sets.intersect(present, part.versions);
        if (versions === NO_VERSIONS) continue;
        const variants = { list: this.fingerprintsIn(unit, versions), next: first };
        // With equal positions, a package lists its types by id, and a new one moves no other.
        this.sink.link(
          'types',
          top,
          this.writeType(type, part.id, undefined, versions, variants),
          0,
          versions,
        );
      }
      if (type !== unit.types.at(-1)) first += fingerprintCount(type.outline.members);
    }
  }

  writePackage(name: string, versions: VersionSet): Node {
    return this.sink.add(
      this.sink.prepare(describePackage(name)),
      PACKAGE_PREFIX + name,
      undefined,
      versions,
    );
  }

  private writeType(
    type: TypeDeclaration,
    key: string,
    outer: Node | undefined,
    versions: VersionSet,
    variants: Variants,
  ): Node {
    const { sink } = this;
    const node = sink.add(sink.prepare(describeType(type)), key, outer, versions);
    this.writeSupertypes(type, node, versions);
    let inner = 0;
    type.outline.members.forEach((member, position) => {
      let child: Node;
      if (member.is === 'type') {
        child = this.writeType(type.inner[inner++], member.key, node, versions, variants);
      } else {
        child = sink.add(this.contentOf(member), member.key, node, versions);
        this.writeFingerprint(child, variants, versions);
        if (member.is === 'field') this.writeAccess(member, type, child, versions);
      }
      sink.link('declaration', node, child, position, versions);
    });
    return node;
  }

  private fingerprintsIn({ revisions }: CompilationUnit, within: VersionSet): Variants['list'] {
    const { sets, table } = this.presence;
    return revisions
      .map((revision) => [table.fingerprintsOf(revision), sets.intersect(revision.versions, within)] as const)
      .filter(([, versions]) => versions !== NO_VERSIONS);
  }

  private writeFingerprint(member: Node, variants: Variants, within: VersionSet): void {
    const { list } = variants;
    const index = variants.next++;
    const first = fingerprintAt(list[0]?.[0] ?? '', index);
    let same = 1;
    while (same < list.length && fingerprintAt(list[same][0], index) === first) same++;
    if (same >= list.length) this.sink.addFingerprint(member, first, within);
    else
      for (const [all, versions] of list)
        this.sink.addFingerprint(member, fingerprintAt(all, index), versions);
  }

  private writeSupertypes(type: TypeDeclaration, node: Node, versions: VersionSet): void {
    const { sink, sets } = this;
    // A type that is listed twice is inherited once.
    const linked: NameBinding[] = [];
    type.outline.supertypes.forEach((supertype, position) => {
      const access = sink.add(sink.prepare(describeSupertype(supertype)), supertype.key, node, versions);
      sink.link('supertype', node, access, position, versions);
      for (const binding of this.resolver.supertype(supertype.name, type, versions)) {
        const earlier = linked.filter(({ symbol }) => symbol === binding.symbol);
        const fresh = earlier.reduce((rest, other) => sets.subtract(rest, other.versions), binding.versions);
        this.linkType(access, binding.symbol, fresh);
        linked.push(binding);
      }
    });
  }

  /** In each version, the field refers to the first of its candidates that is a type of the project. */
  private writeAccess(field: Field, owner: TypeDeclaration, node: Node, versions: VersionSet): void {
    const { sink, sets } = this;
    const [one, many] = this.accessContents(field.text);
    let rest = versions;
    for (let i = 0; i < field.candidates.length && rest !== NO_VERSIONS; i++) {
      for (const binding of this.resolver.inBody(field.candidates[i], owner, rest)) {
        const access = sink.add(i < field.manyFrom ? one : many, ACCESS_KEY, node, binding.versions);
        sink.link('access', node, access, 0, binding.versions);
        this.linkType(access, binding.symbol, binding.versions);
        rest = sets.subtract(rest, binding.versions);
      }
    }
    if (rest !== NO_VERSIONS) sink.link('access', node, sink.add(one, ACCESS_KEY, node, rest), 0, rest);
  }

  private readonly accessContents = remembered((text: string): readonly [one: Content, many: Content] => [
    this.sink.prepare(describeAccess(text, false)),
    this.sink.prepare(describeAccess(text, true)),
  ]);

  private linkType(access: Node, symbol: TypeSymbol, within: VersionSet): void {
    for (const target of this.nodesOf(symbol)) {
      const versions = this.sets.intersect(within, target.versions);
      if (versions !== NO_VERSIONS) this.sink.link('type', access, target.node, 0, versions);
    }
  }

  /** A type has a node for each id of its top-level type. */
  private readonly nodesOf = remembered(
    (symbol: TypeSymbol): readonly { node: Node; versions: VersionSet }[] => {
      const { sink } = this;
      return symbol.outer
        ? this.nodesOf(symbol.outer).map(({ node, versions }) => ({
            node: sink.classNode(symbol.key, node),
            versions,
          }))
        : this.ids.of(symbol).map(({ id, versions }) => ({ node: sink.classNode(id, undefined), versions }));
    },
  );
}
