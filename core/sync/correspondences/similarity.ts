import type { Metamodel, NodeType } from '../../model/metamodel';
import type { Operation } from '../rules/rules';
import type { Node } from '../triple/elements';

/** Whether a type lets a node have contents or links, by which nodes with the same name can be told apart. */
export function mayHaveNeighbours({ references }: Metamodel, type: NodeType): boolean {
  return references.some(
    (it) => !it.mirrored && (type.isA(it.owner) || (!it.containment && type.isA(it.target))),
  );
}

/** The first of the matches whose output has the neighbours that are most like those of a node. */
export function mostSimilar(node: Node, { rule, input }: Operation, matches: readonly Node[][]): Node[] {
  const own = wordsIn([node]);
  const scores = matches.map((match) => {
    const other = wordsIn(match.filter(({ side }, slot) => side !== input && rule.shape.nodes[slot].created));
    const shared = [...own].filter((word) => other.has(word)).length;
    return (shared + 1) / (own.size + other.size - shared + 1);
  });
  return matches[scores.indexOf(Math.max(...scores))];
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
