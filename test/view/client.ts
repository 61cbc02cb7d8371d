import { onTestFinished } from 'vitest';
import { createExample } from '../../core/workspace/examples';
import type { LiveHistory } from '../../core/workspace/history/live-history';
import { Workspace } from '../../core/workspace/workspace';
import { Explorer } from '../../core/view/explorer';
import type { Questions, Request, Scene, SceneQuery, Side, ToWebview } from '../../core/view/protocol';
import { SceneCopy } from '../../webview/copies';
import { History } from '../../webview/versions/history';
import { temporaryFolder, TestRepository } from '../node/repository';

/** Stands in for the webview: it asks an explorer, and keeps what the patches say. */
export class Client {
  readonly explorer: Explorer;
  readonly versions = new History();
  readonly messages: ToWebview[] = [];
  scene!: Scene;
  private readonly scenes = new SceneCopy();

  private constructor(readonly history: LiveHistory) {
    this.explorer = new Explorer(history, (original) => {
      const message = JSON.parse(JSON.stringify(original)) as ToWebview;
      this.messages.push(message);
      if (message.type === 'scene') this.scene = this.scenes.apply(message.patch);
      if (message.type === 'versions') this.versions.apply(message.patch);
    });
  }

  static async of(history: LiveHistory) {
    const client = new Client(history);
    client.versions.replace(await client.ask('start', {}));
    return client;
  }

  static async open({ root }: TestRepository) {
    const history = await (await Workspace.open(root)).history({ cache: false });
    onTestFinished(() => history.dispose());
    return Client.of(history);
  }

  async ask<M extends keyof Questions>(method: M, params: Questions[M]['params']) {
    await this.explorer.handle({ id: 1, method, params } as Request);
    const answer = this.messages.at(-1)!;
    if (answer.type !== 'reply') throw new Error(answer.type === 'failure' ? answer.message : 'No answer.');
    return answer.result as Questions[M]['result'];
  }

  async show(query: Partial<SceneQuery> = {}) {
    const scope = { kind: 'contents' } as const;
    await this.ask('show', { version: 'WORKTREE', mode: 'marked', scope, limit: 40, expanded: [], ...query });
    return this.scene;
  }

  /** The version whose message starts with a text. */
  version(subject: string) {
    return this.versions.order.find((key) => this.versions.get(key)!.subject.startsWith(subject))!;
  }

  shape(title: string, side: Side = 'target') {
    return this.scene.shapes.find((shape) => shape.side === side && shape.title === title)!;
  }

  element(title: string, side: Side = 'target') {
    return { side, id: this.shape(title, side).id! };
  }

  /** Each with its change, if it has one. */
  titles(side: Side = 'target') {
    return this.scene.shapes.filter((it) => it.side === side).map((it) => marked(it.title, it.change));
  }

  rows(title: string, side: Side = 'target') {
    return this.shape(title, side).rows.map((row) => marked(row.name + (row.detail ?? ''), row.change));
  }

  links(side: Side = 'target') {
    const title = (key: string) => this.scene.shapes.find((shape) => shape.key === key)!.title;
    return this.scene.links
      .filter((link) => link.side === side)
      .map(({ from, to, kind, label, change }) =>
        marked(`${title(from)} ${label ?? kind} ${title(to)}`, change),
      )
      .sort();
  }
}

const marked = (text: string, change?: string) => (change ? `${text} (${change})` : text);

export async function example(name: string) {
  const repository = new TestRepository(`${temporaryFolder()}/${name}`);
  await createExample(name, repository.root);
  return repository;
}
