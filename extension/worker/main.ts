import { parentPort } from 'node:worker_threads';
import { MetamodelCache } from '../language/metamodels';
import type { Context } from './context';
import { Loaded } from './history';
import type { Notice } from './protocol';
import { requests } from './requests';
import { serve } from './serve';

const port = parentPort!;
const loaded = new Loaded((message) => port.postMessage({ type: 'webview', message } satisfies Notice));
const metamodels = new MetamodelCache();

serve(port, ({ method, params }, task) => {
  const context: Context = {
    task,
    loaded,
    metamodels,
    get history() {
      return loaded.history;
    },
  };
  return (requests[method] as (params: unknown, context: Context) => unknown)(params, context);
});
