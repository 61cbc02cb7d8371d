import { bySide, otherSide, SIDES, type Side } from '../../grammar/grammar';
import { fits } from '../../model/metamodel';
import { conflictOf, type ConflictSide } from '../result/conflict-types';
import { adding, conflictSideOf, editsOf, joinPhrases, label, setting } from '../result/wording';
import { allHold } from '../rules/formulas';
import type { SyncRun } from '../run';
import { isOpen, type Edge, type Element, type Node, type PreviousApplication } from '../triple/elements';
import type { SideModel } from '../triple/side';

/** Deletes what has lost its counterpart, and reports where that would cost someone's work. */
export function removeRevoked(run: SyncRun, allPrevious: readonly PreviousApplication[]): void {
  for (const previous of allPrevious) {
    if (run.decisions.newInputs.has(previous.index)) dropLosingEdges(run, previous);
    if (!isUntranslatable(run, previous)) continue;
    const other = otherSide(previous.newInput!);
    run.reportOn(previous, 'untranslatable', previous.newInput!, run.rules.runs[other] ? [other] : []);
  }
  for (const side of SIDES) {
    const model = run.sides[side];
    for (const node of model.nodes) {
      const old = node.given ?? node.base;
      if (node.alive && old && (old.type !== node.type.name || node.otherRows)) conform(run, node);
    }
    const deleted = nodesToDelete(model);
    for (const top of deleted) {
      if (!top.containments().some((edge) => edge.alive && deleted.has(edge.source)))
        checkDeletion(run, top, deleted);
    }
    for (const edge of model.edges) {
      if (edge.revoked || deleted.has(edge.source) || deleted.has(edge.target)) model.remove(edge);
    }
    for (const node of deleted) model.remove(node);
  }
}

/** Removes the edges that the losing side of a conflict has added, and that would make another rule apply. */
function dropLosingEdges({ rules, sides }: SyncRun, previous: PreviousApplication): void {
  const isMapped = ({ reference }: Edge): boolean =>
    rules.all.some(({ pattern }) => pattern.edges.some((it) => it.created && it.reference === reference));
  for (const edge of previous.additions(otherSide(previous.newInput!))) {
    if (!edge.covered && !edge.reference!.containment && isMapped(edge)) sides[edge.side].remove(edge);
  }
}

/**
 * Whether an element still exists but has lost its counterpart, probably by a mistake such as a name that no rule can
 * parse. In the source it is no mistake if the rule's tests exclude the element, or if its structure has changed. In
 * the target that excuse holds only for ignored types, as the source is not derived again from it.
 */
function isUntranslatable({ rules, primary }: SyncRun, previous: PreviousApplication): boolean {
  const { newInput, rule, nodes, outdated, isBlocked } = previous;
  if (!newInput || !previous.hasContext()) return false;
  if (!SIDES.every((side) => previous.mainElements(side).some(isOpen))) return false;
  const { types } = rules.grammar.ignored[newInput];
  const isIgnored = (it: Element): boolean => it.kind === 'node' && types.some((type) => it.type.isA(type));
  if (newInput !== primary && !previous.mainElements(newInput).every(isIgnored)) return true;
  if (outdated[newInput] || isBlocked || (newInput === 'source' && previous.hasLost(newInput))) return false;
  return allHold(rule?.operations[newInput]?.filters ?? [], nodes);
}

/** The revoked nodes, those that have lost their container, and what they contain. */
function nodesToDelete({ nodes }: SideModel): Set<Node> {
  const isOrphan = (node: Node): boolean => {
    const containments = node.containments();
    return containments.some(({ given }) => given) && !containments.some(({ visible }) => visible);
  };
  const deleted = new Set(nodes.filter((node) => isOpen(node) && (node.revoked || isOrphan(node))));
  for (const node of deleted)
    for (const { alive, target } of node.contents()) if (alive && !target.covered) deleted.add(target);
  return deleted;
}

function checkDeletion(run: SyncRun, top: Node, deleted: ReadonlySet<Node>): void {
  const cause = top.previous ?? top.containments().at(0)?.source.previous;
  if (!cause?.newInput || run.decisions.newInputs.has(cause.index)) return;
  const nodes = new Set([top]);
  for (const node of nodes)
    for (const { alive, target } of node.contents()) if (alive && deleted.has(target)) nodes.add(target);
  const edits = [...nodes].flatMap(editsOf);
  const elements = [...nodes].flatMap((node) => [node, ...node.edges()]);
  const revoked = elements.flatMap((it) => (it.alive && it.revoked ? it.previous! : []));
  reportLoss(run, top, cause, edits, revoked);
}

/** Drops the edges that a node with a new type cannot have, unless they can go over to a reference of the same name. */
function conform(run: SyncRun, node: Node): void {
  const [{ type }, owner] = [node, run.sides[node.side]];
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
  const { previous } = node;
  if (previous && !run.decisions.newInputs.has(previous.index)) reportLoss(run, node, previous, lost, []);
}

function reportLoss(
  run: SyncRun,
  node: Node,
  cause: PreviousApplication,
  edits: readonly string[],
  allPrevious: readonly PreviousApplication[],
): void {
  if (edits.length === 0) return;
  const conflictSides = bySide((side) =>
    side === node.side ? { element: node.id, change: joinPhrases(edits) } : causeOf(cause, side),
  );
  const choices = SIDES.filter((side) => side !== node.side || run.rules.runs[side]);
  run.report({
    conflict: conflictOf({ kind: 'deletion', subject: label(node), ...conflictSides, choices }, cause.index),
    revokes: { [node.side]: [cause, ...allPrevious].map(({ index }) => index) },
  });
}

/** An application may be revoked just because its context was. Then the edit to name is that of the context. */
function causeOf(previous: PreviousApplication, side: Side): ConflictSide {
  for (let cause = previous; ;) {
    const isChanged = cause.hasLost(side) || cause.outdated[side] || cause.hasContext();
    const context = isChanged ? undefined : cause.elements(false).find((it) => !it.covered && it.previous);
    if (!context) return conflictSideOf(cause, side);
    cause = context.previous!;
  }
}
