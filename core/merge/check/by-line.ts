import type { FileFormat } from '../../formats/format';
import { formatOfMetamodel } from '../../formats/registry';
import type { MultiVersionModel } from '../../model/multi-version';
import type { NodeId } from '../../model/nodes';
import type { Version } from '../../versions/graph';
import { NO_VERSIONS } from '../../versions/sets';
import { sameValue, type Value } from '../../versions/values';
import { compared } from '../../analysis/diff/diff';
import { otherParty, PARTIES, type Finding, type Party } from '../../analysis/findings';
import { isProxy, otherEnd } from '../../model/navigation';
import { remembered } from '../../lists';
import { namingsOf, type Naming } from '../../notation/naming';
import type { GraphConflict, Deletion } from '../three-way/conflicts';
import { findDuplicateAdditions } from './duplicate-additions';
import { farSide, type MergeSet, type MergeParents } from '../three-way/merge-set';
import { successionOf, type Succession } from './renames-and-moves';

type Found = Omit<Finding, 'side'> & { readonly merge: MergeParents };

/**
 * Predicts what Git's merge by line does to a model whose ids are paths of names. By ids alone, a rename or a move
 * would look like a deletion, and two additions with one name like one element.
 */
export class LineMerges {
  private readonly naming: (version: Version) => Naming;
  private readonly successions = remembered((base: Version) =>
    remembered((tip: Version) => successionOf(this.model, base, tip)),
  );
  /** For each merge, the ids of the nodes whose edges lead to what is still there under another id. */
  private readonly users = remembered<MergeParents, Set<string>>(() => new Set());

  private constructor(
    private readonly model: MultiVersionModel,
    private readonly merges: MergeSet<MergeParents>,
    private readonly label: (version: Version) => string,
    private readonly byName: FileFormat['namedReferences'],
  ) {
    this.naming = namingsOf(model);
  }

  static of(
    model: MultiVersionModel,
    merges: MergeSet<MergeParents>,
    label: (version: Version) => string,
  ): LineMerges | undefined {
    const { metamodel } = model;
    const byName = formatOfMetamodel(metamodel)?.namedReferences;
    if (!byName && metamodel.spec.proxyAttribute === undefined) return undefined;
    return new LineMerges(model, merges, label, byName);
  }

  /** The conflicts that stand once renames are known, each with what has become of its element. */
  remaining(merge: MergeParents, conflicts: readonly GraphConflict[]): GraphConflict[] {
    return conflicts.flatMap((conflict) =>
      conflict.over === 'deletion' ? (this.revised(merge, conflict) ?? []) : conflict,
    );
  }

  /** Whether a violation is only an edge to an element that was renamed or moved. Call `remaining` first. */
  explains(merge: MergeParents, { elements }: Finding): boolean {
    return elements.some((id) => this.users(merge).has(id));
  }

  /** The conflicts that ids do not show. */
  findings(): Found[] {
    return [
      ...this.duplicates(),
      ...[...this.sharingDeletions()].flatMap((merge) => this.divergentRenames(merge)),
    ];
  }

  private revised(merge: MergeParents, conflict: Deletion): Deletion | undefined {
    const { model } = this;
    const {
      successors: heirs,
      renamed,
      moved,
      guessed,
    } = this.succession(merge, otherParty(conflict.keeper));
    if (!renamed.has(conflict.node) && !moved.has(conflict.node)) return conflict;
    const heir = {
      node: heirs.get(conflict.node)!,
      moved: moved.has(conflict.node),
      isGuess: guessed.has(conflict.node),
    };
    if (heir.isGuess) return { ...conflict, successor: heir };
    const isRoot = this.naming(merge.base.version).reading.container(conflict.node) === undefined;
    const [old, kept, later] = [merge.base, merge[conflict.keeper], merge[otherParty(conflict.keeper)]].map(
      ({ version }) => this.naming(version),
    );
    /** Whether the side that has renamed a node has also given one of its features a third value. */
    const isContested = (node: NodeId, read: (naming: Naming, node: NodeId) => Value | undefined): boolean =>
      [old, kept].every((naming) => !sameValue(read(naming, node), read(later, heirs.get(node)!)));
    const uses = conflict.uses.filter(({ edge, end }) => {
      if (!heirs.has(end)) return true;
      this.users(merge).add(model.nodes.id(otherEnd(model, edge, end)));
      if (moved.has(end) || heir.moved) return true;
      if (isRoot && this.byName?.includeRoot) return true;
      const { containment, name, upper } = model.referenceOf(edge);
      const target = model.edges.target[edge];
      if (target === end) return containment || (!isRoot && this.byName !== undefined);
      const names = (naming: Naming, node: NodeId): string[] =>
        naming.reading.targets(node, name).map((it) => naming.name(it));
      if (containment) return names(later, heirs.get(end)!).includes(kept.name(target));
      return upper === 1 && isContested(end, names);
    });
    const changes = conflict.changes.filter(({ node, attribute }) => {
      if (heir.moved || !heirs.has(node) || moved.has(node)) return true;
      return isContested(node, ({ reading }, it) => reading.value(it, attribute.name));
    });
    return uses.length + changes.length === 0 ? undefined : { ...conflict, successor: heir, uses, changes };
  }

  private duplicates(): Found[] {
    const { model, byName } = this;
    return (byName ? findDuplicateAdditions(model, this.merges) : [])
      .filter(({ node }) => byName!.isUnique(model.typeOf(node)))
      .map(({ merge, node }) => {
        const [ours, theirs] = PARTIES.map((party) => this.label(merge[party].version));
        const name = this.naming(merge.ours.version).fullName(node);
        const message = `${ours} and ${theirs} both add ${name}, in different places, so Git would keep both`;
        return { merge, kind: 'added-twice', message, elements: [model.nodes.id(node)] };
      });
  }

  /** The merges in which some id of the base is on neither side. */
  private sharingDeletions(): Set<MergeParents> {
    const { nodes } = this.model;
    const found = new Set<MergeParents>();
    const seen = new Set([NO_VERSIONS]);
    for (let node = 1 as NodeId; node < nodes.end; node++) {
      const presence = nodes.presence[node];
      if (seen.has(presence) || isProxy(this.model, node)) continue;
      seen.add(presence);
      for (const { near, merges } of this.merges.flipping(presence)) {
        if (near.has(presence)) continue;
        for (const merge of merges) if (!farSide(merge, near).has(presence)) found.add(merge);
      }
    }
    return found;
  }

  /** The elements that one side renames or moves, and that the other deletes, or renames or moves in another way. */
  private divergentRenames(merge: MergeParents): Found[] {
    const { model } = this;
    return PARTIES.flatMap((party) => {
      const rival = merge[otherParty(party)].version;
      const [own, other] = [party, otherParty(party)].map((it) => this.succession(merge, it));
      const [old, now] = [merge.base, merge[party]].map(({ version }) => this.naming(version));
      return [...own.successors.keys()].flatMap((node): Found | [] => {
        if ([node, own.successors.get(node)!].some((it) => model.hasNode(it, rival))) return [];
        const subject = `${model.typeOf(node).name} ${old.fullName(node)}`;
        const deed = (by: Party, object: string): string => {
          const [{ version }, { successors: heirs, moved }] = [merge[by], this.succession(merge, by)];
          const verb = moved.has(node) ? 'moves' : 'renames';
          return `${this.label(version)} ${verb} ${object} to ${this.naming(version).fullName(heirs.get(node)!)}`;
        };
        const found = { merge, elements: [model.nodes.id(node)] };
        if (!other.successors.has(node)) {
          const isPlaced = own.renamed.has(node) || own.moved.has(node);
          if (!isPlaced && !compared({ old, now, partners: own.successors }, node, own.successors.get(node)!))
            return [];
          const change = isPlaced ? deed(party, 'it') : `${this.label(now.reading.version)} changes it`;
          const message = `${this.label(rival)} deletes ${subject}, while ${change}`;
          return { ...found, kind: 'change-against-delete', message };
        }
        const kind = party === 'ours' && this.disagreement(merge, node);
        return kind
          ? { ...found, kind, message: `${deed('ours', subject)}, while ${deed('theirs', 'it')}` }
          : [];
      });
    });
  }

  private disagreement(merge: MergeParents, node: NodeId): 'two-containers' | 'two-values' | undefined {
    const [ours, theirs] = PARTIES.map((party) => {
      const { successors: heirs, renamed, moved } = this.succession(merge, party);
      const name = renamed.has(node) ? this.naming(merge[party].version).name(heirs.get(node)!) : undefined;
      return { name, home: moved.get(node) };
    });
    const differ = <T>(a?: T, b?: T): boolean => a !== undefined && b !== undefined && a !== b;
    if (differ(ours.home, theirs.home)) return 'two-containers';
    return differ(ours.name, theirs.name) ? 'two-values' : undefined;
  }

  private succession(merge: MergeParents, party: Party): Succession {
    return this.successions(merge.base.version)(merge[party].version);
  }
}
