import type { Metamodel } from '../../core/model/metamodel';
import type { Model } from '../../core/model/model';

/** A line for each node, such as `Table shop/t_Order comment=x inherits>t_Base`, sorted. Ids do not show. */
export function outline(
  { nodes, edges }: Model,
  metamodel: Metamodel,
  hidden: readonly string[] = [],
): string[] {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const typeOf = (id: string) => metamodel.type(byId.get(id)!.type)!;
  const contains = ({ source, type }) => typeOf(source).references.get(type)!.containment;
  const parents = new Map(edges.filter(contains).map(({ source, target }) => [target, source]));
  const name = (id: string) => String(byId.get(id)!.attrs.name ?? '');
  const path = (id: string): string => (parents.has(id) ? `${path(parents.get(id)!)}/` : '') + name(id);
  return nodes
    .filter(({ type }) => !hidden.includes(type))
    .map(({ id, type, attrs }) => {
      const values = Object.entries(attrs)
        .filter(
          ([key, value]) =>
            key !== 'name' && !hidden.includes(key) && value !== typeOf(id).attributes.get(key)!.default,
        )
        .map(([key, value]) => `${key}=${value}`);
      const references = edges
        .filter((it) => it.source === id && !contains(it))
        .map((it) => `${it.type}>${name(it.target)}`);
      return [type, path(id), ...values.sort(), ...references.sort()].join(' ');
    })
    .sort();
}
