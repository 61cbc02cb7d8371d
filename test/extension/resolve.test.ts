import { expect, test } from 'vitest';
import { mergeRequests } from '../../extension/merge/requests';
import type { Context } from '../../extension/worker/context';
import { ecore } from '../analysis/ecore';
import { failure, forked } from '../cli/forks';
import { Client } from '../view/client';

test.each(['models/shop.ecore', 'models/*.ecore'])(
  "the preview's answer on which element is which holds for the file, with the source %s",
  async (source) => {
    const shop = (features: string) => ({ 'models/shop.ecore': ecore(`A: x, ${features}`) });
    const transformations = [{ name: 'tables', grammar: 'ecore2sql', source }];
    const base = { ...shop('y'), 'mvtgg.json': JSON.stringify({ transformations }) };
    const repository = forked(base, shop('z'), shop('y upperBound="2"'));
    failure(repository, 'merge', 'topic');
    const client = await Client.open(repository);
    const [ours, theirs] = ['main', 'topic'].map((name) => repository.git('rev-parse', name));
    const [{ key, answers }] = (await client.ask('merge', { query: { ours, theirs, choices: {} } }))!
      .conflicts;
    const preview = { ours, theirs, choices: { [key]: answers![0].choice } };
    const [{ open, bytes }] = await mergeRequests.resolvedFiles(
      { directory: repository.root, preview, byFile: new Map() },
      { history: client.history } as Context,
    );
    expect([open, Buffer.from(bytes).toString()]).toEqual([[], ecore('A: x, z upperBound="2"')]);
  },
);
