import ELK, { type ELK as Engine, type ElkNode } from 'elkjs/lib/elk-api';
import { straightened, type Point, type Route } from './geometry';
import { asTree, outward, type Plan, type Tie } from './plan';

export interface Layered {
  /** By the indexes of slots. */
  readonly spots: Map<number, Point>;
  readonly routes: Map<Tie, Route>;
}

type Flow = 'down' | 'right';

/** One way to lay a plan out. */
interface Attempt {
  readonly layering: 'NETWORK_SIMPLEX' | 'MIN_WIDTH';
  /** The ties that are laid out from their other end. */
  readonly turned: ReadonlySet<Tie>;
}

/** With more ties than this, the layout tries less hard to avoid crossings. */
const MANY_TIES = 60;
/** Up to this many, a second layout is tried that may suit the window better. It must shrink the first to a share. */
const [FEW_TIES, WORTHWHILE] = [30, 0.92];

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
  async layOut(whole: Plan, flow: Flow, aspect: number): Promise<Layered> {
    if (whole.ties.length === 0) return { spots: new Map(), routes: new Map() };
    const plan = { ...whole, ties: flow === 'right' ? asTree(whole.ties) : whole.ties };
    const attempt = async (how: Attempt): Promise<{ graph: ElkNode; extent: number } & Attempt> => {
      const graph: ElkNode = await (await this.engine).layout(graphOf(plan, flow, aspect, how));
      return { ...how, graph, extent: Math.max(graph.width! / aspect, graph.height!) };
    };
    let best = await attempt({ layering: 'NETWORK_SIMPLEX', turned: new Set() });
    if (flow === 'down' && plan.ties.length <= FEW_TIES) {
      const isTall = best.extent === best.graph.height;
      const other = await attempt(
        isTall ? { ...best, turned: outward(plan.ties) } : { ...best, layering: 'MIN_WIDTH' },
      );
      if (other.extent < WORTHWHILE * best.extent) best = other;
    }
    const { children = [], edges = [] } = best.graph;
    const rounded = ({ x = 0, y = 0 }: Partial<Point>): Point => ({ x: Math.round(x), y: Math.round(y) });
    const routes = edges.flatMap(({ sections = [] }, i) =>
      sections.map(({ startPoint, bendPoints = [], endPoint }): [Tie, Route] => {
        const route = straightened([startPoint, ...bendPoints, endPoint].map(rounded));
        return [plan.ties[i], best.turned.has(plan.ties[i]) ? route.toReversed() : route];
      }),
    );
    return {
      spots: new Map(children.map((child) => [Number(child.id), rounded(child)])),
      routes: new Map(routes),
    };
  }
}

function graphOf({ slots, ties }: Plan, flow: Flow, aspect: number, { layering, turned }: Attempt): ElkNode {
  // Subtypes share one port, and so one trunk with one triangle. So do the contents of a class or an object.
  const shared = flow === 'down' ? ['generalization', 'nesting'] : ['composition'];
  const hasTrunk = ({ kind, from, to }: Tie): boolean => from !== to && shared.includes(kind);
  const trunkOf = ({ kind, from }: Tie): string => `${kind} ${from}`;
  const trunksAt = (index: number): Set<string> =>
    new Set(ties.filter((tie) => tie.from === index && hasTrunk(tie)).map(trunkOf));
  const tied = [...new Set(ties.flatMap(({ from, to }) => [from, to]))].sort((a, b) => a - b);
  return {
    id: 'plan',
    layoutOptions: { ...optionsFor(flow, aspect, ties.length), 'elk.layered.layering.strategy': layering },
    children: tied.map((index) => ({
      id: `${index}`,
      width: slots[index].width,
      height: slots[index].height,
      layoutOptions: { 'elk.alignment': flow === 'down' ? 'TOP' : 'LEFT' },
      ports: [...trunksAt(index)].map((id) => ({ id })),
    })),
    edges: ties.map((tie, i) => {
      const ends = [hasTrunk(tie) ? trunkOf(tie) : `${tie.from}`, `${tie.to}`];
      const [source, target] = turned.has(tie) ? ends.reverse() : ends;
      const layoutOptions = { 'elk.layered.priority.direction': hasTrunk(tie) ? '10' : '0' };
      return { id: `tie ${i}`, sources: [source], targets: [target], layoutOptions };
    }),
  };
}

function optionsFor(flow: Flow, aspect: number, ties: number): Record<string, string> {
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
    'elk.layered.thoroughness': ties > MANY_TIES ? '2' : '7',
    // An object's contents keep the order of its lists.
    ...(flow === 'right' && { 'elk.layered.considerModelOrder.strategy': 'PREFER_NODES' }),
  };
}
