/** The analyses for one plain model or one merge, written without version sets. */
import type { Finding } from '../../core/analysis/findings';
import type { ModelVersion } from '../../core/model/comb';
import { edgeId, type Model, type ModelEdge, type ModelNode } from '../../core/model/model';
import { isContainment, nodesOnCycles } from './boxes';

/** Names a finding as the functions here do. */
export function keyOf({ kind, constraint, elements, message }: Finding): string {
  if (constraint) return `${constraint} ${elements.toSorted().join(' ')}`;
  const feature = /'(\w+)'/.exec(message)?.[1];
  if (kind === 'two-values') return `${kind} ${elements[0]} ${feature ?? 'type'}`;
  return kind === 'multiplicity' ? `${kind} ${elements[0]} ${feature}` : `${kind} ${elements[0]}`;
}

export function check(model: Model): string[] {
  const { nodes, edges } = model;
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const targets = (id: string, type: string) =>
    edges.filter((edge) => edge.source === id && edge.type === type).map(({ target }) => target);
  const found = nodesOnCycles(model).map((id) => `containment-cycle ${id}`);
  const constraint = (name: string, ...ids: string[]) => {
    if (new Set(ids).size === ids.length) found.push(`${name} ${ids.sort().join(' ')}`);
  };
  for (const { id, type, attrs } of nodes) {
    const [lid, next, uses, fits] = ['lid', 'next', 'uses', 'fits'].map((it) => targets(id, it).length);
    const broken = {
      lid: lid > 1,
      next: next > 1,
      uses: uses > 2,
      fits: type === 'Lid' && fits < 1,
      name: type === 'Lid' && !('name' in attrs),
    };
    for (const [feature, is] of Object.entries(broken)) if (is) found.push(`multiplicity ${id} ${feature}`);
    if (edges.filter((edge) => isContainment(edge) && edge.target === id).length > 1)
      found.push(`containers ${id}`);
    for (const used of targets(id, 'uses'))
      if (targets(used, 'lid').length === 0) constraint('Open', id, used);
    for (const a of targets(id, 'holds')) {
      const { size } = byId.get(a)!.attrs;
      for (const b of targets(id, 'holds'))
        if (size !== undefined && size === byId.get(b)!.attrs.size) constraint('Twins', id, a, b);
    }
  }
  return [...new Set(found)].sort();
}

export function latestCommonAncestors(
  history: readonly ModelVersion[],
  a: string,
  b: string,
): ModelVersion[] {
  const ancestors = (name: string) => {
    const all = new Set([name]);
    for (const it of all)
      for (const parent of history.find((version) => version.name === it)!.parents ?? []) all.add(parent);
    return all;
  };
  const common = history.filter(({ name }) => ancestors(a).has(name) && ancestors(b).has(name));
  return common.filter((it) => !common.some((other) => other !== it && ancestors(other.name).has(it.name)));
}

/** A model whose ids include the types, since an element with another type is another element. */
export function typed(model: Model): Model {
  const ids = new Map(model.nodes.map(({ id, type }) => [id, `${id}!${type}`]));
  return {
    ...model,
    nodes: model.nodes.map((node) => ({ ...node, id: ids.get(node.id)! })),
    edges: model.edges.map((edge) => ({
      ...edge,
      source: ids.get(edge.source)!,
      target: ids.get(edge.target)!,
    })),
  };
}

const node = ({ nodes }: Model, id: string) => nodes.find((it) => it.id === id);
const hasEdge = ({ edges }: Model, edge: ModelEdge) => edges.some((it) => edgeId(it) === edgeId(edge));

/** Every element is in ours or theirs, and in both if it is in the base. Of two values, ours is taken. */
export function merge(base: Model, ours: Model, theirs: Model): Model {
  const keeps = (has: (model: Model) => unknown) => !has(base) || (has(ours) && has(theirs));
  const ids = new Set(
    [...ours.nodes, ...theirs.nodes].map(({ id }) => id).filter((id) => keeps((it) => node(it, id))),
  );
  const nodes = [...ids].map((id): ModelNode => {
    const [old, own, other] = [base, ours, theirs].map((it) => node(it, id));
    if (!own || !other) return (own ?? other)!;
    const values = ['name', 'size'].map((key) => [
      key,
      (old && own.attrs[key] === old.attrs[key] ? other : own).attrs[key],
    ]);
    return { ...own, attrs: Object.fromEntries(values.filter(([, value]) => value !== undefined)) };
  });
  const edges = [...ours.edges, ...theirs.edges.filter((edge) => !hasEdge(ours, edge))].filter(
    (edge) => keeps((it) => hasEdge(it, edge)) && ids.has(edge.source) && ids.has(edge.target),
  );
  return { metamodel: ours.metamodel, nodes, edges };
}

/** The conflicts of one merge of well-formed models, and the violations that only the merge has. */
export function checkMerge(...models: [base: Model, ours: Model, theirs: Model]): string[] {
  const [base, ours, theirs] = models.map(typed);
  const found: string[] = [];
  const implied: string[] = [];
  for (const [keeper, deleter] of [
    [ours, theirs],
    [theirs, ours],
  ]) {
    const isDeleted = (id?: string) => id !== undefined && node(base, id) && !node(deleter, id);
    const outermost = (id: string): string => {
      const container = keeper.edges.find((edge) => isContainment(edge) && edge.target === id)?.source;
      return isDeleted(container) ? outermost(container!) : id;
    };
    const added = keeper.edges.filter((edge) => !hasEdge(base, edge));
    const used = added.flatMap(({ source, target }) => [source, target].filter(isDeleted)).map(outermost);
    const changed = keeper.nodes
      .filter(
        ({ id, attrs }) =>
          isDeleted(id) && ['name', 'size'].some((key) => attrs[key] !== node(base, id)!.attrs[key]),
      )
      .map(({ id }) => outermost(id));
    for (const id of [...used, ...changed])
      found.push(`${used.includes(id) ? 'use' : 'change'}-against-delete ${id}`);
    for (const edge of added)
      if (edge.type === 'fits' && isDeleted(edge.target)) implied.push(`multiplicity ${edge.source} fits`);
  }
  for (const { id, attrs } of ours.nodes.filter(({ id }) => node(theirs, id))) {
    for (const key of ['name', 'size']) {
      const values = [
        node(base, id) ? node(base, id)!.attrs[key] : 'absent',
        attrs[key],
        node(theirs, id)!.attrs[key],
      ];
      if (new Set(values).size === 3) found.push(`two-values ${id} ${key}`);
    }
    for (const slot of ['next', 'lid', 'container']) {
      const [old, own, other] = [base, ours, theirs].map(({ edges }) =>
        slot === 'container'
          ? edges.find((edge) => isContainment(edge) && edge.target === id)?.source
          : edges.find((edge) => edge.type === slot && edge.source === id)?.target,
      );
      if (
        new Set([old, own, other]).size < 3 ||
        (!own && !node(ours, old!)) ||
        (!other && !node(theirs, old!))
      )
        continue;
      found.push(slot === 'container' ? `two-containers ${id}` : `two-values ${id} ${slot}`);
      implied.push(slot === 'container' ? `containers ${id}` : `multiplicity ${id} ${slot}`);
    }
  }
  const merged = merge(base, ours, theirs);
  for (const { id } of merged.nodes) {
    if (id.endsWith('!Box') && node(merged, id.replace('!Box', '!Lid'))) found.push(`two-values ${id} type`);
  }
  const known = [...check(ours), ...check(theirs), ...implied];
  found.push(...check(merged).filter((key) => !known.includes(key)));
  const untyped = (key: string) =>
    key
      .replace(/!(Box|Lid)/g, '')
      .replace(/^(Twins|Open) (.*)/, (_, name, ids) => `${name} ${ids.split(' ').sort().join(' ')}`);
  return [...new Set(found.map(untyped))].sort();
}
