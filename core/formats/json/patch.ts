import { edgeId, type Model, type ModelEdge, type ModelNode } from '../../model/model';
import { normalized } from '../../model/typing';
import { sameValue } from '../../versions/values';
import type { Patcher } from '../format';
import { differenceById } from '../model-files/compare';
import type { ModelDocument } from '../model-files/document';
import type { Schema } from '../xmi/schema';
import { member, parseJson, type Json } from './syntax';
import { edgeJson, nodeJson, valueJson } from './write';
import { JsonList, type ListEntry } from './list-patch';
import { OriginalText, replacement, type Splice } from '../text/splices';
import { append, groupBy, staying } from '../../lists';

export function jsonPatcher(document: ModelDocument, before: Model, { metamodel }: Schema): Patcher {
  return {
    patch(wanted) {
      const after = normalized(wanted, metamodel);
      return { text: patchJson(document, before, after), expected: (found) => differenceById(after, found) };
    },
  };
}

/** Both models have their edges in the stored direction. The file may have them in either. */
function patchJson({ lines, byId }: ModelDocument, before: Model, after: Model): string {
  const stored = (edge: ModelEdge): ModelEdge => {
    const reference = byId.get(edge.source)?.type.references.get(edge.type);
    return reference?.mirrored
      ? { type: reference.opposite!.name, source: edge.target, target: edge.source }
      : edge;
  };
  const original = new OriginalText(lines.text);
  const top = parseJson(lines);
  const nodes = patchNodes(new JsonList(original, member(top, 'nodes')!), before, after);
  const list = member(top, 'edges');
  const edges = list
    ? patchEdges(new JsonList(original, list), before, after, stored)
    : addEdges(new JsonList(original, top), after.edges);
  return original.spliced({ start: 0, end: lines.text.length }, nodes.concat(edges));
}

function text(json: Json, key: string): string {
  return member(json, key)!.value as string;
}

/** The order of nodes means nothing, so those that stay keep their places. */
function patchNodes(list: JsonList, before: Model, after: Model): Splice[] {
  const olds = new Map(before.nodes.map((node) => [node.id, node]));
  const news = new Map(after.nodes.map((node) => [node.id, node]));
  const kept = list.items.filter((item) => news.has(text(item, 'id')));
  const changes = kept.flatMap((item) => {
    const id = text(item, 'id');
    return patchNode(list.original, item, olds.get(id)!, news.get(id)!);
  });
  const added = after.nodes.filter(({ id }) => !olds.has(id)).map((node) => list.styled(nodeJson(node)));
  return changes.concat(list.rewrite([...kept, ...added]));
}

function patchNode(original: OriginalText, json: Json, old: ModelNode, { type, attrs }: ModelNode): Splice[] {
  const splices = old.type === type ? [] : [replacement(member(json, 'type')!, valueJson(type))];
  const changed = Object.keys({ ...old.attrs, ...attrs }).filter(
    (name) => !sameValue(old.attrs[name], attrs[name]),
  );
  if (changed.length === 0) return splices;
  const object = member(json, 'attrs');
  const added = changed
    .filter((name) => !object || !member(object, name))
    .map((name) => `${JSON.stringify(name)}: ${valueJson(attrs[name])}`);
  if (!object) {
    return [
      ...splices,
      ...new JsonList(original, json).rewrite([...json.children!, `"attrs": { ${added.join(', ')} }`]),
    ];
  }
  const kept = object.children!.filter(({ key }) => !changed.includes(key!) || key! in attrs);
  for (const item of kept)
    if (changed.includes(item.key!)) splices.push(replacement(item, valueJson(attrs[item.key!])));
  return [...splices, ...new JsonList(original, object).rewrite([...kept, ...added])];
}

/** Only the order within each node's list counts. A new edge is written next to the others of its list. */
function patchEdges(
  list: JsonList,
  before: Model,
  after: Model,
  stored: (edge: ModelEdge) => ModelEdge,
): Splice[] {
  const read = new Map(before.edges.map((edge, i) => [edgeId(edge), i]));
  const written = new Map<string, Json[]>();
  const kept = new Set<Json>();
  const listed = new Set<string>();
  const ids = new Set(after.nodes.map(({ id }) => id));
  for (const item of list.items) {
    const edge = { type: text(item, 'type'), source: text(item, 'source'), target: text(item, 'target') };
    const id = edgeId(stored(edge));
    listed.add(edgeId(edge));
    if (read.has(id)) append(written, id, item);
    // An edge that leads out of the file is not part of the model, and stays as long as it does so.
    else if (ids.has(edge.source) && !ids.has(edge.target)) kept.add(item);
  }
  const lists = groupBy(after.edges, ({ type, source }) => `${type} ${source}`);
  const [ahead, behind] = [new Map<Json, string[]>(), new Map<Json | undefined, string[]>()];
  for (const edges of lists.values()) {
    const places = edges.map((edge) => read.get(edgeId(edge)) ?? -1);
    const isInOrder = !staying(places).includes(false);
    // An edge that is written only at its other end is read as the last of its list.
    const stays = staying(places.map((place, i) => (isInOrder || listed.has(edgeId(edges[i])) ? place : -1)));
    const first = stays.includes(true) ? written.get(edgeId(edges[stays.indexOf(true)]))![0] : undefined;
    let previous: Json | undefined;
    edges.forEach((edge, i) => {
      if (stays[i]) for (previous of written.get(edgeId(edge))!) kept.add(previous);
      else if (first && !previous) append(ahead, first, list.styled(edgeJson(edge)));
      else append(behind, previous, list.styled(edgeJson(edge)));
    });
  }
  const entries = list.items.flatMap((item): ListEntry[] =>
    kept.has(item) ? [...(ahead.get(item) ?? []), item, ...(behind.get(item) ?? [])] : [],
  );
  return list.rewrite(entries.concat(behind.get(undefined) ?? []));
}

function addEdges(top: JsonList, edges: readonly ModelEdge[]): Splice[] {
  if (edges.length === 0) return [];
  const lead = top.lead + (top.isTall ? top.unit : '');
  return top.rewrite([...top.items, `"edges": [${lead}${edges.map(edgeJson).join(`,${lead}`)}${top.lead}]`]);
}
