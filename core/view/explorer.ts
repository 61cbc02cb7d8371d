import type { Finding } from '../analysis/findings';
import type { GitMerge, History } from '../analysis/history';
import { isTestPath } from '../analysis/test-sources';
import { remembered } from '../lists';
import { previewMerge, type MergePreview } from '../merge/preview';
import type { VersionChange } from '../engine/steps';
import { InputError } from '../errors';
import { otherSide } from '../grammar/grammar';
import type { Version, VersionGraph } from '../versions/graph';
import { VersionChanges } from './change-tree';
import { detailsOf, findInVersions, type FoundElement } from './details';
import { VersionFindings } from './findings';
import { unreadNames } from './unread';
import { mainSide, outputSide, SideView } from './side-view';
import type { Flag } from './marker';
import { ScenePatcher } from './patch';
import { elementAt } from './places';
import type {
  ElementRef,
  Found,
  Merge,
  MergeQuery,
  Questions,
  Request,
  Scene,
  SceneQuery,
  Side,
  ToWebview,
} from './protocol';
import { SceneSource } from './scene';
import { NameIndex } from './search';
import { VersionRows } from './versions';

/** How a history has changed. A version that was made anew is both dropped and added. */
export interface HistoryUpdate {
  readonly added: readonly string[];
  readonly dropped: readonly string[];
  readonly changes: readonly VersionChange[];
  readonly refsChanged: boolean;
}

type Answers = {
  readonly [M in keyof Questions]: (
    params: Questions[M]['params'],
  ) => Questions[M]['result'] | Promise<Questions[M]['result']>;
};

/** Enough for a version and both its neighbours. */
const KEPT_SCENES = 4;

type Setting = Pick<SceneQuery, 'version' | 'base'>;

/** Answers one webview's questions about a history, and keeps what it shows current. */
export class Explorer {
  private readonly findings: VersionFindings;
  private readonly rows: VersionRows;
  private readonly isTest = remembered(isTestPath);
  private scenes = new ScenePatcher();
  private query?: SceneQuery;
  private preview?: MergePreview;
  /** What is good until the next edit. */
  private cache: {
    stage?: SceneSource;
    names?: NameIndex;
    scenes?: Scene[];
    changes?: { key: string; found: VersionChanges };
  } = {};
  /** Git's answer for the last two commits. It does not depend on the picks. */
  private gitMerge?: { readonly key: string; readonly result?: GitMerge };

  /**
   * @param working Gives the findings of the working tree, if the host has them anyway.
   * @param outOfStep Says why a version is out of step, as far as the host knows. See `updateRows`.
   */
  constructor(
    private readonly history: History,
    private readonly post: (message: ToWebview) => void,
    working?: () => readonly Finding[],
    outOfStep?: (version: Version) => string | undefined,
  ) {
    this.findings = new VersionFindings(history, working);
    this.rows = new VersionRows(history, this.findings, outOfStep);
  }

  /** Posts the reply, or for bad input the failure. The history must not change until it is done. */
  async handle({ id, method, params }: Request): Promise<void> {
    try {
      this.post({ type: 'reply', id, result: await this.answers[method](params as never) });
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      this.post({ type: 'failure', id, message, hint: error instanceof InputError ? error.hint : undefined });
      if (!(error instanceof InputError)) throw error;
    }
  }

  /** Posts the patches for a change to the history. */
  update({ added, dropped, changes, refsChanged }: HistoryUpdate): void {
    const replaced = [...dropped, ...added];
    const edited = changes.map(({ version }) => version);
    if (this.preview && dropped.includes(this.preview.version)) this.preview = undefined;
    this.cache = {};
    this.findings.outdate([...replaced, ...edited]);
    const { query } = this;
    if (
      [...replaced, ...edited].some(
        (name) => name === query?.version || name === query?.base || query?.mode === 'overlay',
      )
    ) {
      this.postScene(true);
    }
    this.rows.note(replaced, changes);
    this.postVersions(replaced.length > 0 || refsChanged ? undefined : edited);
  }

  /** Posts the versions of which the host has learnt more. */
  updateRows(): void {
    this.postVersions(undefined);
  }

  dispose(): void {
    this.dropPreview();
  }

  private readonly answers: Answers = {
    start: () => {
      this.dropPreview();
      [this.scenes, this.query] = [new ScenePatcher(), undefined];
      return this.rows.restart();
    },
    show: (query) => {
      this.query = query;
      this.postScene(false);
      return null;
    },
    prepare: (query) => {
      this.sceneFor(query);
      return null;
    },
    recount: ({ version, noTests = false }) => {
      const allOutdated = this.rows.hideTests(noTests);
      const found = this.graph.find(version);
      if (found !== undefined) this.rows.recount(found);
      return this.rows.patch(allOutdated ? undefined : [version]) ?? null;
    },
    details: (params) => {
      this.check();
      const seen = this.sighting(params);
      const at = params.wholeHistory ? undefined : this.graph.get(params.version);
      const versions = { base: this.baseOf(params), at };
      return seen ? detailsOf(this.history, seen, versions, this.flagsOf(seen.view.version)) : null;
    },
    search: ({ version, text }) => this.namesIn(this.graph.get(version)).search(text),
    changes: ({ filter = {}, limit, ...setting }) => this.changesIn(setting).tree(filter, limit),
    unread: (params) => unreadNames(this.history, this.graph.get(params.version), this.baseOf(params)),
    findings: ({ version, limit }) => {
      this.check();
      const all = this.findings.stated(this.graph.get(version));
      const items = all
        .slice(0, limit)
        .map((it) => ({ message: it.message, element: mainElement(it), introduced: it.introduced }));
      return { items, total: all.length };
    },
    merge: ({ query }) => this.merge(query),
    find: (params) => this.find(params),
    text: ({ side, format }) => {
      if (!this.query) throw new InputError('There is no diagram yet.');
      return this.stageFor(this.query).text(this.query, side, format);
    },
  };

  private get graph(): VersionGraph {
    return this.history.transformation.space.graph;
  }

  private baseOf({ version, base }: Setting): Version | undefined {
    return base === undefined ? this.graph.parents(this.graph.get(version)).at(0) : this.graph.get(base);
  }

  private sighting(params: Setting & { element: ElementRef }): FoundElement | undefined {
    return findInVersions(
      this.history.transformation,
      params.element,
      this.graph.get(params.version),
      this.baseOf(params),
    );
  }

  private stageFor(setting: Setting & Pick<SceneQuery, 'mode' | 'filters'>): SceneSource {
    if (!this.cache.stage?.serves(setting))
      this.cache.stage = new SceneSource(this.history, setting, this.isTest);
    return this.cache.stage;
  }

  private sceneFor(query: SceneQuery): Scene {
    const { scenes = [] } = this.cache;
    const scene =
      scenes.find(({ frame }) => JSON.stringify(frame.query) === JSON.stringify(query)) ??
      this.stageFor(query).scene(query, this.flagsOf(this.graph.get(query.version)));
    this.cache.scenes = [scene, ...scenes.filter((it) => it !== scene)].slice(0, KEPT_SCENES);
    return scene;
  }

  private changesIn({ version, base, side }: Setting & { side?: Side }): VersionChanges {
    const key = JSON.stringify([version, base, side]);
    if (this.cache.changes?.key !== key) {
      const [after, before] = [this.graph.get(version), this.baseOf({ version, base })];
      this.cache.changes = { key, found: new VersionChanges(this.history, after, before, side) };
    }
    return this.cache.changes.found;
  }

  private namesIn(version: Version): NameIndex {
    const { transformation } = this.history;
    const main = mainSide(transformation);
    if (this.cache.names?.version !== version) {
      this.cache.names = new NameIndex(
        [main, otherSide(main)].map((it) => new SideView(transformation, it, version, 'all')),
      );
    }
    return this.cache.names;
  }

  private flagsOf(version: Version): Flag[] {
    const conflicts = this.preview?.version === this.graph.name(version) ? this.preview.conflicts : [];
    return [...conflicts.filter(({ chosen }) => !chosen), ...this.findings.of(version)];
  }

  /** Findings wait until they are asked for, so that the picture does not wait for them. */
  private check(): void {
    const version = this.query && this.graph.find(this.query.version);
    const flags = (): string =>
      JSON.stringify(version && this.flagsOf(version).map((it) => [it.message, it.elements]));
    const before = flags();
    const checked = this.findings.refresh();
    if (checked.length === 0) return;
    this.cache.scenes = [];
    this.postVersions(checked);
    if (flags() !== before) this.postScene(false);
  }

  /** A query whose version has gone gets no answer: the webview hears of that, and asks for another. */
  private postScene(live: boolean): void {
    const { query, graph } = this;
    if (
      !query ||
      [query.version, query.base].some((name) => name !== undefined && graph.find(name) === undefined)
    )
      return;
    this.post({ type: 'scene', patch: this.scenes.patch(this.sceneFor(query), live) });
  }

  private postVersions(names: readonly string[] | undefined): void {
    const patch = this.rows.patch(names);
    if (patch) this.post({ type: 'versions', patch });
  }

  private async find(params: Questions['find']['params']): Promise<Found | null> {
    const { version, base, element, place } = params;
    const side = element?.side ?? otherSide(outputSide(this.history.transformation));
    const column = this.stageFor({ version, base, mode: 'marked', filters: ['tests'] }).columns[side];
    const { view, outline } = column;
    const node = element ? column.find(element.id) : place && (await elementAt(this.history, column, place));
    const owner = node && column.owner(node);
    if (node === undefined || owner === undefined) return null;
    const isTest = outline.isHidden(owner);
    const filters = isTest ? [] : this.query?.filters;
    const { scopes } = this.stageFor({ version, base, mode: 'marked', filters: filters ?? ['tests'] })
      .columns[side];
    return {
      element: { side, id: view.id(node) },
      owner: view.id(owner),
      scope:
        params.focus === 'neighbourhood' && outline.isBox(owner)
          ? { kind: 'neighbourhood', element: { side, id: view.id(owner) }, depth: 1 }
          : scopes.scopeAround(owner),
      removed: !view.model.hasNode(node, view.version),
      isTest,
    };
  }

  private async merge(query: MergeQuery | undefined): Promise<Merge | null> {
    const git = query && (await this.askGit(query));
    this.dropPreview();
    try {
      this.preview = query && previewMerge(this.history, query.ours, query.theirs, query.choices);
    } finally {
      this.update({
        added: this.preview ? [this.preview.version] : [],
        dropped: [],
        changes: [],
        refsChanged: true,
      });
    }
    if (!this.preview) return null;
    const conflicts = this.preview.conflicts.map((conflict) => {
      const { id: key, message, ours, theirs, base, answers, shown, chosen, choice = shown } = conflict;
      return {
        key,
        message,
        ours,
        theirs,
        base,
        answers,
        element: mainElement(conflict),
        choice: chosen ? choice : undefined,
      };
    });
    return { version: this.preview.version, conflicts, git };
  }

  private async askGit({ ours, theirs }: MergeQuery): Promise<GitMerge | undefined> {
    const key = `${ours} ${theirs}`;
    if (this.gitMerge?.key !== key) {
      this.gitMerge = {
        key,
        result: await this.history.gitMerge?.(this.graph.get(ours), this.graph.get(theirs)),
      };
    }
    return this.gitMerge.result;
  }

  private dropPreview(): void {
    const name = this.preview?.version;
    if (name === undefined) return;
    if (this.graph.find(name) !== undefined) this.history.transformation.discard(name);
    [this.preview, this.cache] = [undefined, {}];
    this.findings.outdate([name]);
    this.rows.note([name], []);
  }
}

function mainElement({ side, elements }: Finding): ElementRef | undefined {
  return elements.length > 0 ? { side, id: elements[0] } : undefined;
}
