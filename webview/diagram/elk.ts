import ELK, { type ELK as Engine, type ElkNode } from 'elkjs/lib/elk-api';
import { straightened, type Point, type Route } from './geometry';
import { asTree, isHierarchical, type Plan, type Spacing, type Tie } from './plan';

export interface Layered {
  /** By the indexes of slots. */
  readonly spots: Map<number, Point>;
  readonly routes: Map<Tie, Route>;
}

type Flow = 'down' | 'right';

/** One way to lay a plan out. */
export interface Layering {
  /** The layer of each slot. Without it ELK chooses, and does not care how long a layer gets. */
  readonly layerOf?: ReadonlyMap<number, number>;
  /** Leaves no gaps in a layer, though its links then bend more. */
  readonly packed?: boolean;
  /** Leaves room for all labels, and not just for those of links that run side by side. */
  readonly labelsAll?: boolean;
}

/** With more ties than this, the layout tries less hard to avoid crossings. */
const MANY_TIES = 60;
/** ELK reads given layers from positions, which have to be further apart than any slot is large. */
const LAYER_PITCH = 100_000;

/** ELK's layered layout, in a worker. */
export class Elk {
  private readonly engine: Promise<Engine>;

  /** A worker cannot start from a webview's address, so its script is fetched first. */
  constructor(address: string) {
    this.engine = fetch(address)
      .then((response) => response.blob())
      .then((script) => new ELK({ workerFactory: () => new Worker(URL.createObjectURL(script)) }));
  }

  /** Lays out the slots that have ties or a layer. @param aspect The width to aim for, per height. */
  async layOut(
    whole: Plan,
    flow: Flow,
    aspect: number,
    spacing: Spacing,
    layering: Layering,
  ): Promise<Layered> {
    if (whole.ties.length === 0) return { spots: new Map(), routes: new Map() };
    const plan = { ...whole, ties: flow === 'right' ? asTree(whole.ties) : whole.ties };
    const layoutOptions = optionsFor(flow, aspect, plan.ties.length, spacing, layering);
    const graph: ElkNode = await (
      await this.engine
    ).layout({ ...graphOf(plan, flow, layering), layoutOptions });
    const { children = [], edges = [] } = graph;
    const rounded = ({ x = 0, y = 0 }: Partial<Point>): Point => ({ x: Math.round(x), y: Math.round(y) });
    const routes = edges.flatMap(({ sections = [] }, i) =>
      sections.map(({ startPoint, bendPoints = [], endPoint }): [Tie, Route] => {
        const route = straightened([startPoint, ...bendPoints, endPoint].map(rounded));
        return [plan.ties[i], isTurned(plan.ties[i], layering) ? route.toReversed() : route];
      }),
    );
    return {
      spots: new Map(children.map((child) => [Number(child.id), rounded(child)])),
      routes: new Map(routes),
    };
  }
}

/** Whether a tie leads against the given layers, and so is laid out from its other end. */
function isTurned({ from, to }: Tie, { layerOf }: Layering): boolean {
  return layerOf !== undefined && (layerOf.get(from) ?? 0) > (layerOf.get(to) ?? 0);
}

function graphOf({ slots, ties }: Plan, flow: Flow, layering: Layering): ElkNode {
  const hasTrunk = (tie: Tie): boolean => isHierarchical(tie, flow);
  const trunkOf = ({ kind, from }: Tie): string => `${kind} ${from}`;
  const trunksAt = (index: number): Set<string> =>
    new Set(ties.filter((tie) => tie.from === index && hasTrunk(tie)).map(trunkOf));
  const tied = [...(layering.layerOf?.keys() ?? new Set(ties.flatMap(({ from, to }) => [from, to])))].sort(
    (a, b) => a - b,
  );
  const pairOf = ({ from, to }: Tie): string => `${Math.min(from, to)} ${Math.max(from, to)}`;
  const needsRoom = (tie: Tie): boolean =>
    flow === 'down' &&
    (!!layering.labelsAll || ties.filter((it) => it.label && pairOf(it) === pairOf(tie)).length > 2);
  return {
    id: 'plan',
    children: tied.map((index) => ({
      id: `${index}`,
      [flow === 'down' ? 'y' : 'x']: LAYER_PITCH * (layering.layerOf?.get(index) ?? 0),
      width: slots[index].width,
      height: slots[index].height,
      layoutOptions: { 'elk.alignment': flow === 'down' ? 'TOP' : 'LEFT' },
      ports: [...trunksAt(index)].map((id) => ({ id })),
    })),
    edges: ties.map((tie, i) => {
      const ends = [hasTrunk(tie) ? trunkOf(tie) : `${tie.from}`, `${tie.to}`];
      const [source, target] = isTurned(tie, layering) ? ends.reverse() : ends;
      const layoutOptions = { 'elk.layered.priority.direction': hasTrunk(tie) ? '10' : '0' };
      const labels = tie.label && needsRoom(tie) ? [{ text: 'label', ...tie.label }] : [];
      return { id: `tie ${i}`, sources: [source], targets: [target], layoutOptions, labels };
    }),
  };
}

function optionsFor(
  flow: Flow,
  aspect: number,
  ties: number,
  spacing: Spacing,
  { layerOf, packed }: Layering,
): Record<string, string> {
  const placement = packed ? 'SIMPLE' : ties > MANY_TIES ? 'BRANDES_KOEPF' : 'NETWORK_SIMPLEX';
  return {
    'elk.algorithm': 'layered',
    'elk.direction': flow.toUpperCase(),
    'elk.edgeRouting': 'ORTHOGONAL',
    'elk.aspectRatio': String(aspect),
    'elk.padding': '[top=0,left=0,bottom=0,right=0]',
    'elk.separateConnectedComponents': String(!layerOf),
    'elk.spacing.nodeNode': String(spacing.siblings),
    'elk.spacing.componentComponent': '30',
    'elk.spacing.edgeNode': '10',
    'elk.spacing.edgeEdge': '8',
    'elk.spacing.edgeLabel': '6',
    'elk.spacing.nodeSelfLoop': '16',
    'elk.layered.spacing.nodeNodeBetweenLayers': String(spacing.layers),
    'elk.layered.spacing.edgeNodeBetweenLayers': String(
      flow === 'down' ? spacing.layers / 2 : Math.max(18, spacing.layers - 24),
    ),
    'elk.layered.spacing.edgeEdgeBetweenLayers': '6',
    'elk.layered.layering.strategy': layerOf ? 'INTERACTIVE' : 'NETWORK_SIMPLEX',
    'elk.layered.nodePlacement.strategy': placement,
    'elk.layered.thoroughness': ties > MANY_TIES ? '2' : '7',
    // An object's contents keep the order of its lists.
    ...(flow === 'right' && { 'elk.layered.considerModelOrder.strategy': 'PREFER_NODES' }),
  };
}
