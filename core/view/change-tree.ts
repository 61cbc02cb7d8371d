/** The differences between two versions, arranged by their containers: package, class, member. */
import type { Difference } from '../analysis/diff/diff';
import { diffSide } from '../analysis/diff/sides';
import { emptyTally, type Tally } from '../analysis/diff/statistics';
import type { History } from '../analysis/history';
import { isTestPath } from '../analysis/test-sources';
import { counted } from '../analysis/wording';
import { otherSide } from '../grammar/grammar';
import { compareIds } from '../model/model';
import type { NodeId } from '../model/nodes';
import { fullName } from '../notation/naming';
import { containersOf, contentsOf, type Row } from '../notation/notation';
import type { Version } from '../versions/graph';
import { remembered } from '../lists';
import { isAmong, testsIn } from './column';
import { Comparison } from './comparison';
import type { Change, ChangeFilter, ChangeRow, ChangeTree } from './data';
import { briefRemarks } from './remarks';
import { mainSide, SideView } from './side-view';

/** A row while the tree grows. Without a difference it only holds others. */
interface Branch {
  readonly node: NodeId;
  difference?: Difference;
  readonly children: Branch[];
  /** Counts the differences below it, and the members that come or go with them. */
  readonly tally: Tally;
}

/** What differs on one side. It is good until the next edit. */
export class VersionChanges {
  private readonly view: SideView;
  private readonly before: SideView;
  private readonly differences: readonly Difference[];
  private readonly tests: (version: Version) => ReadonlySet<NodeId>;
  private comparison?: Comparison;
  private readonly rowsOf = remembered((box: NodeId) => {
    const { rows, links } = this.view.notation.box(box);
    const all = [...rows, ...links.flatMap(({ fallback }) => fallback ?? [])];
    return new Map(all.map((row) => [row.node, row]));
  });

  /** @param preferred The side to describe, unless only the other one has changed. */
  constructor(
    history: History,
    version: Version,
    base: Version | undefined,
    preferred = mainSide(history.transformation),
  ) {
    const { transformation } = history;
    const own = diffSide(transformation, preferred, base, version, { signatures: true });
    const side = own.length > 0 ? preferred : otherSide(preferred);
    this.differences =
      own.length > 0 ? own : diffSide(transformation, side, base, version, { signatures: true });
    this.view = new SideView(transformation, side, version, base);
    this.before = new SideView(transformation, side, base ?? version);
    this.tests = testsIn(history, isTestPath);
  }

  /** The first `limit` rows, each before those that it holds. */
  tree({ publicOnly, noTests }: ChangeFilter, limit: number): ChangeTree {
    const { view, differences } = this;
    const all = differences.map((difference) => ({ difference, node: view.reading.find(difference.id)! }));
    const product = noTests ? all.filter(({ node }) => !this.isTest(node)) : all;
    const shown = publicOnly
      ? product.filter(({ node, difference }) => this.isPublic(node, difference))
      : product;
    const top = this.arrange(shown);
    const ordered: { branch: Branch; depth: number }[] = [];
    for (const pending = [{ branch: top, depth: -1 }]; pending.length > 0;) {
      const { branch, depth } = pending.pop()!;
      if (branch !== top) ordered.push({ branch, depth });
      for (const child of this.sorted(branch.children).reverse())
        pending.push({ branch: child, depth: depth + 1 });
    }
    return {
      items: ordered.slice(0, limit).map(({ branch, depth }) => this.rowOf(branch, depth)),
      total: ordered.length,
      input: view.model === view.transformation.input ? view.model.metamodel.name : undefined,
      tally: top.tally,
      hasVisibility: all.some(({ node }) => view.model.typeOf(node).attributes.has('visibility')),
      hidden: { tests: all.length - product.length, nonPublic: product.length - shown.length },
    };
  }

  private arrange(changes: readonly { node: NodeId; difference: Difference }[]): Branch {
    const branchOf = (node: NodeId): Branch => ({ node, children: [], tally: emptyTally() });
    const top = branchOf(0 as NodeId);
    const branches = new Map<NodeId, Branch>();
    for (const { node, difference } of changes) {
      let parent = top;
      for (const step of [...this.holdersOf(node), node]) {
        parent.tally[changeOf(difference)] += 1 + difference.parts;
        let branch = branches.get(step);
        // One id can stand for an element that is removed and for another that is added.
        if (!branch || (step === node && branch.difference)) {
          branches.set(step, (branch = branchOf(step)));
          parent.children.push(branch);
        }
        parent = branch;
      }
      parent.difference = difference;
    }
    return top;
  }

  /** The containers that a node is listed under, as they are now. Packages are not nested: the innermost counts. */
  private holdersOf(node: NodeId): NodeId[] {
    const { reading, notation } = this.view;
    const container = reading.container(node);
    if (container === undefined || notation.role(node) === 'group') return [];
    const holder = this.successorOf(container);
    const chain = [...containersOf(reading, holder), holder];
    const innermostGroup = chain.findLastIndex((it) => notation.role(it) === 'group');
    return chain.slice(Math.max(0, innermostGroup));
  }

  /** What a node has become if it was moved or renamed, alone or with a container. Otherwise the node itself. */
  private successorOf(node: NodeId): NodeId {
    const { view, before } = this;
    if (view.model.hasNode(node, view.version)) return node;
    return (this.comparison ??= new Comparison(view, before.version)).successor(node);
  }

  /** Whether an element is in a class of the tests, or is a package that has no other classes. */
  private isTest(node: NodeId): boolean {
    const { view, tests } = this;
    const { reading, notation } = view;
    const isTestClass = (it: NodeId): boolean => notation.role(it) === 'box' && isAmong(view, it, tests);
    if (notation.role(node) !== 'group') return [node, ...containersOf(reading, node)].some(isTestClass);
    const contents = contentsOf(reading, node);
    return contents.length > 0 && contents.every(isTestClass);
  }

  /** By name, and the members of a class before its nested classes. */
  private sorted(branches: readonly Branch[]): Branch[] {
    const { notation } = this.view;
    return branches
      .map((branch) => ({
        branch,
        isPart: notation.role(branch.node) === 'part',
        name: this.nameOf(branch.node),
      }))
      .sort((a, b) => Number(b.isPart) - Number(a.isPart) || compareIds(a.name, b.name))
      .map(({ branch }) => branch);
  }

  private nameOf(node: NodeId): string {
    const { view } = this;
    return view.notation.role(node) === 'group' ? fullName(view.mention(node)) : view.notation.name(node);
  }

  /** Whether other code can use an element, in either version. What has no visibility is public. */
  private isPublic(node: NodeId, { before }: Difference): boolean {
    const isOpen = ({ reading }: SideView, inner: NodeId | undefined): boolean =>
      inner !== undefined &&
      [inner, ...containersOf(reading, inner)].every(
        (it) => !['private', 'package'].includes(String(reading.value(it, 'visibility'))),
      );
    return isOpen(this.view, node) || (!!before && isOpen(this.before, this.before.reading.find(before.id)));
  }

  private rowOf({ node, difference, tally, children }: Branch, depth: number): ChangeRow {
    const summary = difference ? briefRemarks({ ...difference, parts: 0 }) : '';
    const detail = difference?.parts
      ? ` with ${counted(difference.parts, 'member')}`
      : this.rowInBox(node)?.detail;
    return {
      ...this.view.mention(node),
      name: this.nameOf(node),
      // A changed signature is in the summary, old and new.
      detail: detail && summary.includes(`→ ${detail}`) ? undefined : detail,
      depth,
      change: difference && changeOf(difference),
      summary,
      tally: children.length > 0 ? tally : undefined,
    };
  }

  private rowInBox(node: NodeId): Row<NodeId> | undefined {
    const { reading, notation } = this.view;
    const container = notation.role(node) === 'part' ? reading.container(node) : undefined;
    return container && notation.role(container) === 'box' ? this.rowsOf(container).get(node) : undefined;
  }
}

function changeOf({ kind }: Difference): Change {
  return kind === 'added' || kind === 'removed' ? kind : 'changed';
}
