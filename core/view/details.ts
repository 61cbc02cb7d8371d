import { elementHistory } from '../analysis/element-history';
import type { History } from '../analysis/history';
import type { LogEntry } from '../analysis/log';
import { describeEntry } from '../analysis/wording';
import type { Transformation } from '../engine/transformation';
import { contentsOf, formatValue } from '../notation/notation';
import { otherSide } from '../grammar/grammar';
import type { NodeId } from '../model/nodes';
import type { Version } from '../versions/graph';
import type { Details, ElementRef, HistoryEntry } from './data';
import { briefRemarks } from './remarks';
import { SideView } from './side-view';
import type { Flag } from './marker';

const MAX_TARGETS = 20;
/** In a model with more nodes than this, a history does not go on through renames, which takes diffs. */
const SMALL_MODEL = 20_000;

/** An element, and a side view on one version that holds it. */
export interface FoundElement {
  readonly view: SideView;
  readonly node: NodeId;
}

/** Looks for an element in a version, then in its base, and then in any other. */
export function findInVersions(
  transformation: Transformation,
  { side, id }: ElementRef,
  version: Version,
  base: Version | undefined,
): FoundElement | undefined {
  for (const also of [base, 'all'] as const) {
    const { reading } = new SideView(transformation, side, version, also);
    const node = reading.find(id);
    if (node !== undefined)
      return { view: new SideView(transformation, side, reading.versionOf(node)!), node };
  }
  return undefined;
}

/** @param at The version whose ancestors the element's history covers, if not all versions. */
export function detailsOf(
  history: History,
  { view, node }: FoundElement,
  { base, at }: { base?: Version; at?: Version },
  flags: readonly Flag[],
): Details {
  const { transformation, side, version, model, reading, notation } = view;
  const { graph, sets } = model.space;
  const id = view.id(node);
  const opposite = new SideView(transformation, otherSide(side), version);
  const application = transformation.applicationOf(side, node, version);
  const linked = view.counterparts(node);
  const counterparts = linked.length > 0 ? linked : (application?.[opposite.side] ?? []);
  const ids = { [side]: [id], [opposite.side]: linked.map((it) => opposite.id(it)) };
  const owner = view.owner(node);
  const follow = model.nodes.size <= SMALL_MODEL;
  const { entries, elsewhere, origin, holders } = elementHistory(history, side, [id], { at, follow });
  const flips = [...(sets.flips(holders) as Iterable<Version>)];
  return {
    ...view.mention(node),
    version: graph.name(version),
    attributes: attributesOf({ view, node }, base),
    references: reading.references(node).flatMap(({ name, containment }) => {
      const targets = containment ? [] : reading.targets(node, name);
      const items = targets.slice(0, MAX_TARGETS).map((target) => view.mention(target));
      return targets.length > 0 ? [{ name, items, total: targets.length }] : [];
    }),
    rule: application?.rule,
    untranslated: view.untranslated(node),
    findings: flags
      .filter((it) => it.elements.some((one) => ids[it.side].includes(one)))
      .map((it) => it.message),
    counterparts: counterparts.slice(0, MAX_TARGETS).map((counterpart) => opposite.mention(counterpart)),
    owner: owner && {
      side,
      id: view.id(owner),
      isBox: notation.role(owner) === 'box',
      hasContents: contentsOf(reading, owner).some((content) => notation.role(content) !== 'part'),
    },
    flips: flips.filter((flip) => !graph.isDiscarded(flip)).map((flip) => graph.name(flip)),
    history: entries.map((entry) => historyEntry(entry, graph.name(entry.version))),
    elsewhere,
    origin: origin && { ...origin, version: graph.name(origin.version) },
  };
}

/** Leaves out those that are empty or false by default and have stayed so. */
function attributesOf({ view, node }: FoundElement, base: Version | undefined): Details['attributes'] {
  const { model, reading } = view;
  const before =
    base !== undefined && model.hasNode(node, base)
      ? new SideView(view.transformation, view.side, base).reading
      : reading;
  return [...model.typeOf(node).attributes.values()].flatMap(({ name, technical, default: standard }) => {
    const [value, was] = [reading, before].map((it) => formatValue(it.value(node, name)));
    const isPlain = value === formatValue(standard) && (value === '' || value === 'false');
    return technical || (value === was && isPlain)
      ? []
      : [{ name, value, was: was === value ? undefined : was }];
  });
}

function historyEntry(entry: LogEntry, version: string): HistoryEntry {
  const change = entry.kind === 'created' ? 'added' : entry.kind === 'deleted' ? 'removed' : 'changed';
  const remarks = briefRemarks({ ...entry.element, before: entry.before, changes: entry.changes });
  return { version, change, summary: remarks || describeEntry(entry) };
}
