import type { EdgeId } from '../model/edges';
import type { MultiVersionModel } from '../model/multi-version';
import type { NodeId } from '../model/nodes';
import type { Version } from '../versions/graph';
import type { Editor } from './editor';
import type { Footprints } from './footprints';

/**
 * Edits a new version, which equals its first parent, so that it also has what `theirs` has changed since their
 * latest common ancestor. Where both have changed one thing, a deletion wins, and else what is already there.
 */
export function mergeInto(editor: Editor, footprints: Footprints, theirs: Version): void {
  const { model, version } = editor;
  const { graph, timelines } = model.space;
  const base = graph.latestCommonAncestors(graph.parents(version)[0], theirs).at(0);
  const { nodes, edges } = footprints.between(base, theirs);
  const hadNode = (node: NodeId): boolean => base !== undefined && model.hasNode(node, base);
  const hadEdge = (edge: EdgeId): boolean => base !== undefined && model.hasEdge(edge, base);

  for (const edge of edges) {
    if (hadEdge(edge) && !model.hasEdge(edge, theirs) && model.hasEdge(edge, version))
      editor.deleteEdge(edge);
  }
  for (const node of nodes) {
    if (hadNode(node) && !model.hasNode(node, theirs) && model.hasNode(node, version))
      editor.deleteNode(node);
  }
  for (const node of nodes) {
    if (!model.hasNode(node, theirs)) continue;
    if (!hadNode(node) && model.find(model.nodes.id(node), version) === undefined) {
      editor.createNode(node, (attribute) => timelines.at(model.cell(node, attribute), theirs));
    } else if (hadNode(node) && model.hasNode(node, version)) {
      for (const attribute of model.typeOf(node).attributes.values()) {
        if (attribute.fingerprint) continue;
        const [old, ours, value] = [base!, version, theirs].map((it) =>
          timelines.at(model.cell(node, attribute), it),
        );
        if (ours === old) editor.setValue(node, attribute, value);
      }
    }
  }

  const homeless: NodeId[] = [];
  for (const edge of edges) {
    if (!model.hasEdge(edge, theirs)) continue;
    const position = model.positionIn(edge, theirs);
    if (hadEdge(edge) || model.hasEdge(edge, version)) {
      const untouched =
        hadEdge(edge) &&
        model.hasEdge(edge, version) &&
        model.positionIn(edge, version) === model.positionIn(edge, base!);
      if (untouched) editor.moveEdge(edge, position);
    } else if (hasRoom(model, edge, version)) editor.createEdge(edge, position);
    else if (model.referenceOf(edge).containment) homeless.push(model.edges.target[edge]);
  }
  for (const node of homeless) {
    if (model.hasNode(node, version) && !isContained(model, node, version)) editor.deleteNode(node);
  }
}

/** Whether both ends are there, and the edge would be no second container or second value. */
function hasRoom(model: MultiVersionModel, edge: EdgeId, version: Version): boolean {
  const { containment, upper, opposite, index } = model.referenceOf(edge);
  const [source, target] = [model.edges.source[edge], model.edges.target[edge]];
  const any = (edges: EdgeId[]): boolean => edges.some((other) => model.hasEdge(other, version));
  return (
    model.hasNode(source, version) &&
    model.hasNode(target, version) &&
    !(containment && isContained(model, target, version)) &&
    !(upper === 1 && any(model.edges.from(source, index))) &&
    !(opposite?.upper === 1 && any(model.edges.into(target, index)))
  );
}

function isContained(model: MultiVersionModel, node: NodeId, version: Version): boolean {
  return model
    .edgesInto(node)
    .some((edge) => model.referenceOf(edge).containment && model.hasEdge(edge, version));
}
