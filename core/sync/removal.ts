import { bySide, otherSide, SIDES, type Side } from '../grammar/grammar';
import { fits } from '../model/metamodel';
import { conflictOf } from './conflicts';
import { isOpen, type Edge, type Element, type Former, type Node } from './elements';
import { allHold } from './formulas';
import type { SideModel } from './side';
import { adding, editsOf, label, listed, setting, stakeIn } from './wording';
import type { Work } from './work';

/** Deletes what has lost its counterpart, and reports where that would cost someone's work. */
export function removeLeftovers(work: Work, formers: readonly Former[]): void {
  for (const former of formers) {
    if (work.decisions.leaders.has(former.index)) overrule(work, former);
    if (!isStranded(work, former)) continue;
    const other = otherSide(former.leader!);
    work.reportOn(former, 'untranslatable', former.leader!, work.rules.runs[other] ? [other] : []);
  }
  for (const side of SIDES) {
    const model = work.sides[side];
    for (const node of model.nodes) {
      const old = node.given ?? node.base;
      if (node.alive && old && (old.type !== node.type.name || node.otherRows)) conform(work, node);
    }
    const doomed = doomedIn(model);
    for (const top of doomed) {
      if (!top.containments().some((edge) => edge.alive && doomed.has(edge.source)))
        checkDeletion(work, top, doomed);
    }
    for (const edge of model.edges) {
      if (edge.spare || doomed.has(edge.source) || doomed.has(edge.target)) model.remove(edge);
    }
    for (const node of doomed) model.remove(node);
  }
}

/** Takes back the edges with which the loser of a conflict had asked for another rule. */
function overrule({ rules, sides }: Work, former: Former): void {
  const isMapped = ({ reference }: Edge): boolean =>
    rules.all.some(({ pattern }) => pattern.edges.some((it) => it.created && it.reference === reference));
  for (const edge of former.additions(otherSide(former.leader!))) {
    if (!edge.covered && !edge.reference!.containment && isMapped(edge)) sides[edge.side].remove(edge);
  }
}

/**
 * Whether an element is still there but has lost its counterpart by what is likely a slip, such as a name that
 * no rule can take apart. In the source it is none if the rule leaves such elements out, or if they have a new
 * shape. The target has to be ignored for that, as the source is not derived again from it.
 */
function isStranded({ rules, primary }: Work, former: Former): boolean {
  const { leader, rule, nodes } = former;
  if (!leader || !former.hasContext()) return false;
  if (!SIDES.every((side) => former.principals(side).some(isOpen))) return false;
  const { types } = rules.grammar.ignored[leader];
  const isIgnored = (it: Element): boolean => it.kind === 'node' && types.some((type) => it.type.isA(type));
  if (leader !== primary && !former.principals(leader).every(isIgnored)) return true;
  if (former.outdated[leader] || former.isOverruled || (leader === 'source' && former.isTorn(leader)))
    return false;
  return allHold(rule?.views[leader]?.filters ?? [], nodes);
}

/** The spare nodes, those that have lost their container, and what they contain. */
function doomedIn({ nodes }: SideModel): Set<Node> {
  const isOrphan = (node: Node): boolean => {
    const containments = node.containments();
    return containments.some(({ given }) => given) && !containments.some(({ visible }) => visible);
  };
  const doomed = new Set(nodes.filter((node) => isOpen(node) && (node.spare || isOrphan(node))));
  for (const node of doomed)
    for (const { alive, target } of node.contents()) if (alive && !target.covered) doomed.add(target);
  return doomed;
}

function checkDeletion(work: Work, top: Node, doomed: ReadonlySet<Node>): void {
  const cause = top.former ?? top.containments().at(0)?.source.former;
  if (!cause?.leader || work.decisions.leaders.has(cause.index)) return;
  const nodes = new Set([top]);
  for (const node of nodes)
    for (const { alive, target } of node.contents()) if (alive && doomed.has(target)) nodes.add(target);
  const edits = [...nodes].flatMap(editsOf);
  const elements = [...nodes].flatMap((node) => [node, ...node.edges()]);
  const formers = elements.flatMap((element) => (element.alive && element.spare ? [element.former!] : []));
  reportLoss(work, top, cause, edits, formers);
}

/** Drops the edges that a node with a new type cannot have, unless they can go over to a reference of the same name. */
function conform(work: Work, node: Node): void {
  const [{ type }, owner] = [node, work.sides[node.side]];
  const lost: string[] = [];
  for (const [name, value] of Object.entries(node.given?.attrs ?? {})) {
    const [attribute, old] = [type, owner.model.typeOf(node.givenRow)].map((it) => it.attributes.get(name));
    if (!(attribute && fits(attribute, value)) && node.edited(old!)) lost.push(setting(node, old!));
  }
  for (const edge of node.edges().filter(({ visible }) => visible)) {
    const { source, target } = edge;
    const reference = source.type.references.get(edge.reference!.name);
    const isFit = reference && !reference.mirrored && target.type.isA(reference.target);
    if (isFit && reference === edge.reference) continue;
    owner.remove(edge);
    if (isFit) owner.connect(reference, source, target).origin = edge.origin;
    else if (edge.added) lost.push(adding(edge));
  }
  const { former } = node;
  if (former && !work.decisions.leaders.has(former.index)) reportLoss(work, node, former, lost, []);
}

function reportLoss(
  work: Work,
  node: Node,
  cause: Former,
  edits: readonly string[],
  formers: readonly Former[],
): void {
  if (edits.length === 0) return;
  const stakes = bySide((side) =>
    side === node.side ? { element: node.id, change: listed(edits) } : causeOf(cause, side),
  );
  const choices = SIDES.filter((side) => side !== node.side || work.rules.runs[side]);
  work.report({
    conflict: conflictOf({ kind: 'deletion', subject: label(node), ...stakes, choices }, cause.index),
    leads: { [node.side]: [cause, ...formers].map(({ index }) => index) },
  });
}

/** An application may go only because its context did. The change that is named is then that of the context. */
function causeOf(former: Former, side: Side): ReturnType<typeof stakeIn> {
  let cause = former;
  for (let next: Former | undefined = former; next;) {
    cause = next;
    const isChanged: boolean = next.isTorn(side) || next.outdated[side] || next.hasContext();
    next = isChanged
      ? undefined
      : next.elements(false).find((it: Node | Edge) => !it.covered && it.former)?.former;
  }
  return stakeIn(cause, side);
}
