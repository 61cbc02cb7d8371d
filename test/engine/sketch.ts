import { Transformation, type TransformOptions } from '../../core/engine/transformation';
import { inputSide, type Grammar } from '../../core/grammar/grammar';
import { comb } from '../../core/model/comb';
import { edgeId, type Model } from '../../core/model/model';

/** A model from lines such as `a: File size=2` and `a -uses-> b`. A node is named after its id unless it says so. */
export function sketch(grammar: Grammar, text: string, side: 'source' | 'target' = 'source'): Model {
  const lines = text
    .split(/[\n;]/)
    .map((line) => line.trim().split(' '))
    .filter(([first]) => first);
  const nodes = lines
    .filter(([id]) => id.endsWith(':'))
    .map(([label, type, ...values]) => {
      const id = label.slice(0, -1);
      const named = grammar[side].type(type)!.attributes.has('name') ? [['name', id]] : [];
      const given = values
        .map((it) => it.split('='))
        .map(([key, value]) => [key, key === 'size' ? +value : value]);
      return { id, type, attrs: Object.fromEntries([...named, ...given]) };
    });
  const edges = lines
    .filter(([id]) => !id.endsWith(':'))
    .map(([source, arrow, target]) => ({ type: arrow.slice(1, -2), source, target }));
  return { metamodel: grammar[side].name, nodes, edges };
}

/** Transforms versions given as `'name < parent parent': sketch`. */
export function transformed(
  grammar: Grammar,
  versions: Record<string, string>,
  settings: TransformOptions = {},
) {
  const side = inputSide(settings.direction ?? 'forward');
  const history = Object.entries(versions).map(([head, text]) => {
    const [name, , ...parents] = head.split(' ');
    return { name, parents, model: sketch(grammar, text, side) };
  });
  const joint = Transformation.run(grammar, comb(grammar[side], history), settings);
  const { graph, sets } = joint.space;
  return {
    joint,
    version: (name: string) => graph.get(name),
    names: (set: Parameters<typeof sets.members>[0]) =>
      sets.members(set).map((version) => graph.name(version)),
    lines: (name: string, of: 'source' | 'corr' | 'target' = 'target') => {
      const { nodes, edges } = joint.project(graph.get(name), of);
      return [
        ...nodes.map(({ id, type, attrs }) => [`${id}:`, type, ...Object.values(attrs)].join(' ')),
        ...edges.map(edgeId),
      ];
    },
  };
}
