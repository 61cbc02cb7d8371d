import { bySide, SIDES, type Side } from '../grammar/grammar';
import type { Model, ModelEdge, ModelNode } from '../model/model';
import type { Version } from '../versions/graph';
import { LINKS } from './matching/tables';
import type { Correspondence } from './steps';
import type { Triple } from './triple';

/** A correspondence, with the earliest rule that made it. */
type Link = Correspondence & { rule: string };

export function listLinks(triple: Triple, version: Version, side: Side): Link[] {
  const { input, output, links, sets, applications, rules } = triple;
  const holds = sets.tester(version);
  const found = [];
  for (let link = 1; link < links.end; link++) {
    if (!holds(links.presence[link])) continue;
    const makers = applications
      .producers(LINKS, link)
      .filter((use) => holds(applications.presence[use.application]));
    const rule = rules[Math.min(...new Set(makers.map((use) => applications.rule[use.application])))].name;
    const ends = [input.nodes.id(links.source[link]), output.nodes.id(links.target[link])] as const;
    found.push({ ...oriented(ends, side), rule });
  }
  return found;
}

export function oriented([from, to]: readonly [input: string, output: string], input: Side): Correspondence {
  return input === 'source' ? { source: from, target: to } : { source: to, target: from };
}

/** The correspondence graph: a node for each link, with edges to copies of the nodes that it joins. */
export function correspondenceModel(links: readonly Link[], sides: Readonly<Record<Side, Model>>): Model {
  const byId = bySide((side) => new Map(sides[side].nodes.map((node, rank) => [node.id, { node, rank }])));
  const rank = (link: Correspondence, side: Side): number => byId[side].get(link[side])!.rank;
  const inOrder = links.toSorted(
    (a, b) => rank(a, 'source') - rank(b, 'source') || rank(a, 'target') - rank(b, 'target'),
  );
  const nodes = new Map<string, ModelNode>();
  const edges: ModelEdge[] = [];
  for (const link of inOrder) {
    const id = `${link.source} <-> ${link.target}`;
    nodes.set(id, { id, type: 'Correspondence', attrs: { rule: link.rule } });
    for (const side of SIDES) {
      const end = `${side}:${link[side]}`;
      nodes.set(end, { ...byId[side].get(link[side])!.node, id: end });
      edges.push({ type: side, source: id, target: end });
    }
  }
  return { metamodel: 'Correspondence', nodes: [...nodes.values()], edges };
}
