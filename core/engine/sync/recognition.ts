import { otherSide, type Side } from '../../grammar/grammar';
import { lacking, type Setting } from './choices';
import { conflictOf, type Stake } from './conflicts';
import type { Element, Node } from './graph';
import { anchored, type Lens } from './matcher';
import { allHold, NOW, type Pattern } from './pattern';
import type { View } from './rules';
import { bySide, SIDES } from './state';
import { label, listed, shown } from './wording';
import { createdBy, type Application, type Work } from './work';

/** How many elements that fit equally are compared by their neighbours. */
const MOST_RIVALS = 16;

/** Whether an element may be paired with one of the other side: it is new, or both sides have changed it. */
export function isUnclaimed({ alive, covered, former }: Element): boolean {
  return alive && !covered && (!former || former.status === 'contested');
}

function lensFor(isFree: (element: Element) => boolean): Lens {
  return {
    era: NOW,
    admits: (element, role) =>
      role === 'given' ? element.visible : role === 'context' ? element.covered : isFree(element),
  };
}

const UNCLAIMED = lensFor(isUnclaimed);
const NEW = lensFor((element) => isUnclaimed(element) && !element.former);

/** Finds applications whose elements are all there already, on both sides. */
export class Recognition {
  private soleRoots?: boolean;

  constructor(private readonly work: Work) {}

  /** Accounts for an element by the first view that fits exactly. */
  exactly(element: Element, views: readonly View[], lens = UNCLAIMED): boolean {
    for (const view of views) {
      const nodes = this.best(view, view.whole, element, lens);
      if (!nodes) continue;
      this.work.cover({ rule: view.rule, nodes });
      return true;
    }
    return false;
  }

  /** Pairs a new element with a new one that is evidently the same, though their values differ. */
  roughly(element: Element, views: readonly View[]): boolean {
    if (element.former || element.kind !== 'node') return false;
    for (const view of views) {
      const pattern = view.roots && this.hasSoleRoots() && isRoot(element) ? view.roots : view.namesakes;
      const nodes = pattern && this.best(view, pattern, element, NEW);
      if (!nodes) continue;
      this.settle(view, nodes, element);
      return true;
    }
    return false;
  }

  /**
   * Replaces the last application, of a rule that runs one way only, by applications of rules that run the
   * other way, if they account for the same elements. Their parts can then change one at a time.
   */
  restate(application: Application, input: Side): void {
    const { applications, rules } = this.work;
    const elements = createdBy(application);
    const lens = lensFor((element) => !element.covered && elements.includes(element));
    const views = rules.views[otherSide(input)];
    const length = applications.length - 1;
    applications.length = length;
    for (const element of elements) element.covered = false;
    const anchors = elements.filter((it) => it.side !== input && (it.kind === 'node' || it.reference));
    while (anchors.some((element) => !element.covered && this.exactly(element, views, lens)));
    if (elements.every(({ covered }) => covered)) return;
    applications.length = length;
    this.work.cover(application, elements);
  }

  /** Of several matches the first, unless the neighbours of another are more like those of the element. */
  private best(view: View, pattern: Pattern, element: Element, lens: Lens): Node[] | undefined {
    const { matcher } = this.work;
    const nodes = anchored(view, element);
    if (!nodes) return undefined;
    const matches: Node[][] = [];
    const isCompared = element.kind === 'node' && this.mayHaveNeighbours(element);
    matcher.search(pattern, nodes, lens, () => {
      if (matcher.guardsHold(view, nodes, false)) matches.push(nodes.slice());
      return matches.length === (isCompared ? MOST_RIVALS : 1);
    });
    if (matches.length < 2) return matches.at(0);
    const own = wordsIn([element as Node]);
    const scores = matches.map((match) => {
      const other = wordsIn(
        pattern.nodes.filter(({ role }) => role === 'create').map(({ slot }) => match[slot]),
      );
      const shared = [...own].filter((word) => other.has(word)).length;
      return (shared + 1) / (own.size + other.size - shared + 1);
    });
    return matches[scores.indexOf(Math.max(...scores))];
  }

  private mayHaveNeighbours({ side, type }: Node): boolean {
    return this.work.graphs[side].metamodel.references.some(
      ({ mirrored, owner, target, containment }) =>
        !mirrored && (type.isA(owner) || (!containment && type.isA(target))),
    );
  }

  private settle(view: View, nodes: Node[], element: Node): void {
    const { work } = this;
    const { rule } = view;
    const wanted = lacking(view, nodes);
    if (wanted.length > 0) {
      const choices = SIDES.filter((side) => {
        const own = rule.views[side];
        return own && allHold(own.tests, { nodes, era: NOW }) && lacking(own, nodes).length > 0;
      });
      const stake = (node: Node, verb: string, settings: readonly Setting[]): Stake => ({
        element: node.id,
        change: `${verb} ${listed(settings.map(([it, value]) => `${it.attribute.name} = ${shown(value)}`))}`,
      });
      const asked = stake(element, 'asks for', wanted);
      const found = stake(
        nodes[wanted[0][0].slot],
        'has',
        wanted.map(([it]) => [it, NOW(nodes[it.slot], it.attribute)]),
      );
      const stakes = bySide((side) => (side === view.input ? asked : found));
      const parts = { ...stakes, subject: label(element), choices };
      const conflict = conflictOf({ kind: 'mismatch', ...parts }, element.id);
      const winner = work.decisions.choices.get(conflict.id);
      work.report({ conflict, leads: {} });
      for (const [setter, value] of winner ? lacking(rule.views[winner]!, nodes) : []) {
        work.assign(setter, nodes, value);
      }
    }
    work.cover({ rule, nodes });
  }

  private hasSoleRoots(): boolean {
    return (this.soleRoots ??= SIDES.every((side) => {
      const { nodes, metamodel } = this.work.graphs[side];
      const proxy = metamodel.spec.proxyAttribute ?? '';
      return nodes.filter((node) => node.given && isRoot(node) && !(proxy in node.attrs)).length === 1;
    }));
  }
}

function isRoot(node: Node): boolean {
  return !node.containments().some(({ alive }) => alive);
}

/** What a node contains, refers to or is referred to by. */
function neighboursOf(node: Node): Node[] {
  return node
    .edges()
    .filter(({ alive, reference, source }) => alive && (source === node || !reference!.containment))
    .map(({ source, target }) => (source === node ? target : source));
}

/** The words in the texts of the neighbours of some nodes. One without a text, such as an arc, stands for its own. */
function wordsIn(nodes: readonly Node[]): Set<string> {
  const textsOf = ({ attrs, type }: Node): string[] =>
    [...type.attributes.values()]
      .filter(({ technical, literals }) => !technical && !literals)
      .map(({ name }) => attrs[name])
      .filter((it) => typeof it === 'string');
  const near = nodes.flatMap(neighboursOf);
  const far = near.filter((it) => textsOf(it).length === 0).flatMap(neighboursOf);
  const texts = [...near, ...far].filter((it) => !nodes.includes(it)).flatMap(textsOf);
  return new Set(texts.flatMap((it) => it.toLowerCase().split(/[^\p{L}\d]+/u)));
}
