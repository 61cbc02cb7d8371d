import ELK, { type ELK as Engine, type ElkNode } from 'elkjs/lib/elk-api';
import { straightened, type Point, type Route } from './geometry';
import type { Plan, Tie } from './plan';

export interface Layered {
  /** By the indexes of slots. */
  readonly spots: Map<number, Point>;
  readonly routes: Map<Tie, Route>;
}

/** With more ties than this, the layout tries less hard to avoid crossings. */
const MANY_TIES = 80;

/** ELK's layered layout, in a worker. */
export class Elk {
  private readonly engine: Promise<Engine>;

  /** A worker cannot start from a webview's address, so its script is fetched first. */
  constructor(address: string) {
    this.engine = fetch(address)
      .then((response) => response.blob())
      .then((script) => new ELK({ workerFactory: () => new Worker(URL.createObjectURL(script)) }));
  }

  /** Lays out the slots that have ties to others. @param aspect The width to aim for, per height. */
  async layOut({ slots, ties }: Plan, flow: 'down' | 'right', aspect: number): Promise<Layered> {
    const edges = ties.filter(({ from, to }) => from !== to);
    const linked = [...new Set(edges.flatMap(({ from, to }) => [from, to]))].sort((a, b) => a - b);
    if (linked.length === 0) return { spots: new Map(), routes: new Map() };
    const supertypes = new Set(edges.filter((tie) => tie.isGeneralization).map(({ from }) => from));
    const graph: ElkNode = {
      id: 'plan',
      layoutOptions: optionsFor(flow, aspect, edges.length),
      children: linked.map((index) => ({
        ...{ id: `${index}`, width: slots[index].width, height: slots[index].height },
        // All subtypes share one port, and so one trunk with one triangle.
        ports: supertypes.has(index) ? [{ id: `trunk ${index}` }] : [],
      })),
      edges: edges.map(({ from, to, isGeneralization }, i) => ({
        id: `tie ${i}`,
        sources: [isGeneralization ? `trunk ${from}` : `${from}`],
        targets: [`${to}`],
        layoutOptions: { 'elk.layered.priority.direction': isGeneralization ? '10' : '0' },
      })),
    };
    const { children = [], edges: laid = [] } = await (await this.engine).layout(graph);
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

function optionsFor(flow: 'down' | 'right', aspect: number, ties: number): Record<string, string> {
  return {
    'elk.algorithm': 'layered',
    'elk.direction': flow.toUpperCase(),
    'elk.edgeRouting': 'ORTHOGONAL',
    'elk.aspectRatio': String(aspect),
    'elk.padding': '[top=0,left=0,bottom=0,right=0]',
    'elk.spacing.nodeNode': flow === 'down' ? '32' : '20',
    'elk.spacing.componentComponent': '40',
    'elk.spacing.edgeNode': '16',
    'elk.layered.spacing.nodeNodeBetweenLayers': flow === 'down' ? '48' : '96',
    'elk.layered.spacing.edgeNodeBetweenLayers': flow === 'down' ? '24' : '40',
    'elk.layered.spacing.edgeEdgeBetweenLayers': '8',
    'elk.layered.nodePlacement.strategy': ties > MANY_TIES ? 'BRANDES_KOEPF' : 'NETWORK_SIMPLEX',
    'elk.layered.thoroughness': ties > MANY_TIES ? '2' : '7',
  };
}
