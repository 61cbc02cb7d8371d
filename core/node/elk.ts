import { createRequire } from 'node:module';
import { join } from 'node:path';
import ELK, { type ElkNode } from 'elkjs/lib/elk-api';

declare const ASSET_DIRECTORY: string;

/** Lays a graph out with the explorer's copy of ELK. Outside a browser that script runs in the calling thread. */
export function layOutWithElk(graph: ElkNode): Promise<ElkNode> {
  const file = join(ASSET_DIRECTORY, 'elk-worker.min.js');
  const { Worker } = createRequire(file)(file) as { Worker: new () => never };
  return new ELK({ workerFactory: () => new Worker() }).layout(graph);
}
