import ELK, { type ELK as Engine, type ElkNode } from 'elkjs/lib/elk-api';
import { straightened, type Point, type Route } from './geometry';
import type { Plan, Tie } from './plan';

export interface Layered {
  /** By the indexes of slots. */
  readonly spots: Map<number, Point>;
  readonly routes: Map<Tie, Route>;
}

/** With more ties than this, the layout tries less hard to avoid crossings. */
const MANY_TIES = 60;
/** Up to this many, a layout that is too wide is tried with narrower layers, which must shrink it to a share. */
const [FEW_TIES, WORTHWHILE] = [25, 0.92];

/** ELK's layered layout, in a worker. */
export class Elk {
  private readonly engine: Promise<Engine>;

  /** A worker cannot start from a webview's address, so its script is fetched first. */
  constructor(address: string) {
    this.engine = fetch(address)
      .then((response) => response.blob())
      .then((script) => new ELK({ workerFactory: () => new Worker(URL.createObjectURL(script)) }));
  }

  /** Lays out the slots that have ties. @param aspect The width to aim for, per height. */
  async layOut({ slots, ties }: Plan, flow: 'down' | 'right', aspect: number): Promise<Layered> {
    const edges = flow === 'right' ? asTree(ties) : ties;

    const linked = [...new Set(ties.flatMap(({ from, to }) => [from, to]))].sort((a, b) => a - b);
    if (linked.length === 0) return { spots: new Map(), routes: new Map() };
    // Subtypes share one port, and so one trunk with one triangle. So do the contents of a class or an object.
    const shared = flow === 'down' ? ['generalization', 'nesting'] : ['composition'];
    const hasTrunk = ({ kind, from, to }: Tie): boolean => from !== to && shared.includes(kind);
    const trunkOf = ({ kind, from }: Tie): string => `${kind} ${from}`;
    const trunksAt = (index: number): string[] => [
      ...new Set(edges.filter((tie) => tie.from === index && hasTrunk(tie)).map(trunkOf)),
    ];
    const graph = (layering: string): ElkNode => ({
      id: 'plan',
      layoutOptions: { ...optionsFor(flow, aspect, edges.length), 'elk.layered.layering.strategy': layering },
      children: linked.map((index) => ({
        id: `${index}`,
        width: slots[index].width,
        height: slots[index].height,
        layoutOptions: { 'elk.alignment': flow === 'down' ? 'TOP' : 'LEFT' },
        ports: trunksAt(index).map((id) => ({ id })),
      })),
      edges: edges.map((tie, i) => ({
        id: `tie ${i}`,
        sources: [hasTrunk(tie) ? trunkOf(tie) : `${tie.from}`],
        targets: [`${tie.to}`],
        layoutOptions: { 'elk.layered.priority.direction': hasTrunk(tie) ? '10' : '0' },
      })),
    });
    const engine = await this.engine;
    const extent = ({ width = 0, height = 0 }: ElkNode): number => Math.max(width / aspect, height);
    let best: ElkNode = await engine.layout(graph('NETWORK_SIMPLEX'));
    if (edges.length <= FEW_TIES && best.width! / aspect > best.height!) {
      const narrower = await engine.layout(graph('MIN_WIDTH'));
      if (extent(narrower) < WORTHWHILE * extent(best)) best = narrower;
    }
    const { children = [], edges: laid = [] } = best;
    const rounded = ({ x = 0, y = 0 }: Partial<Point>): Point => ({ x: Math.round(x), y: Math.round(y) });
    return {
      spots: new Map(children.map((child) => [Number(child.id), rounded(child)])),
      routes: new Map(
        laid.flatMap(({ sections = [] }, i) =>
          sections.map(({ startPoint, bendPoints = [], endPoint }): [Tie, Route] => [
            edges[i],
            straightened([startPoint, ...bendPoints, endPoint].map(rounded)),
          ]),
        ),
      ),
    };
  }
}

/** Where the sides put an object into different containers, the innermost one decides its place. */
function asTree(ties: readonly Tie[]): Tie[] {
  const compositions = ties.filter(({ kind }) => kind === 'composition');
  const contained = new Set(compositions.map(({ to }) => to));
  const chosen = new Map<number, Tie>();
  for (const tie of compositions) {
    const rival = chosen.get(tie.to);
    if (!rival || (contained.has(tie.from) && !contained.has(rival.from))) chosen.set(tie.to, tie);
  }
  return ties.filter((tie) => tie.kind !== 'composition' || chosen.get(tie.to) === tie);
}

function optionsFor(flow: 'down' | 'right', aspect: number, ties: number): Record<string, string> {
  return {
    'elk.algorithm': 'layered',
    'elk.direction': flow.toUpperCase(),
    'elk.edgeRouting': 'ORTHOGONAL',
    'elk.aspectRatio': String(aspect),
    'elk.padding': '[top=0,left=0,bottom=0,right=0]',
    'elk.spacing.nodeNode': flow === 'down' ? '26' : '12',
    'elk.spacing.componentComponent': '40',
    'elk.spacing.edgeNode': '14',
    'elk.spacing.nodeSelfLoop': '18',
    'elk.layered.spacing.nodeNodeBetweenLayers': flow === 'down' ? '44' : '96',
    'elk.layered.spacing.edgeNodeBetweenLayers': flow === 'down' ? '22' : '72',
    'elk.layered.spacing.edgeEdgeBetweenLayers': '8',
    'elk.layered.nodePlacement.strategy': ties > MANY_TIES ? 'BRANDES_KOEPF' : 'NETWORK_SIMPLEX',
    // An object's contents keep the order of its lists.
    ...(flow === 'right' && { 'elk.layered.considerModelOrder.strategy': 'PREFER_NODES' }),
    'elk.layered.thoroughness': ties > MANY_TIES ? '2' : '7',
  };
}
