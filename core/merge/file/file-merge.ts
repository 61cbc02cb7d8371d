import type { NamedQuery } from '../../analysis/check/constraints';
import { partyOf, type Choice, type Conflict, type Finding, type Party } from '../../analysis/findings';
import type { Labels } from '../describe';
import { ModelMerge } from '../model-merge';
import type { Chooser } from '../three-way/resolution';
import { InputError, unlessBadInput } from '../../errors';
import { PatchableFile } from '../../formats/model-files/patchable';
import { decodeText } from '../../formats/text/decode';
import { encodeText } from '../../formats/text/encode';
import type { Side } from '../../grammar/grammar';
import type { Metamodel } from '../../model/metamodel';
import { edgeId, type Model } from '../../model/model';
import { sameValue } from '../../versions/values';
import { withoutMarkers, type LineMerger } from './lines';
import { TextMerge } from './text-merge';

/** The three contents of a file that Git merges. A base without bytes means that both sides added the file. */
export type Stages = Readonly<Record<Party | 'base', Uint8Array>>;

/** What a model file has to conform to. */
export interface Language {
  readonly metamodel: Metamodel;
  readonly constraints: readonly NamedQuery[];
  readonly side: Side;
}

/** Gives the contents that a side's file has been through since the base, the earliest first. */
export type ContentsBetween = (party: Party) => Uint8Array[];

export interface FileMergeOptions {
  readonly mergeTexts: LineMerger;
  readonly labels?: Labels;
  readonly between?: ContentsBetween;
}

export interface MergedFile {
  /** With conflict markers if any conflict is open. */
  readonly bytes: Uint8Array;
  /** The conflicts without a choice. */
  readonly open: readonly Conflict[];
  /** What is wrong with the result and with neither side. It is looked for once no conflict is open. */
  readonly violations: readonly Finding[];
}

/** Merges a model file by element. */
export class FileMerge {
  private readonly labels: Labels;
  private readonly models: ModelMerge;
  private readonly text: TextMerge;

  /** Throws an `InputError` if a part of any of the three cannot be read. */
  constructor(
    private readonly path: string,
    stages: Stages,
    private readonly language: Language,
    { mergeTexts, labels = { ours: 'ours', theirs: 'theirs' }, between }: FileMergeOptions,
  ) {
    this.labels = labels;
    const { metamodel } = language;
    const [ours, theirs] = [this.read(stages.ours, labels.ours), this.read(stages.theirs, labels.theirs)];
    const base = this.readBase(stages.base);
    const models = { base: base.model, ours: ours.model, theirs: theirs.model };
    this.models = new ModelMerge(metamodel, models, {
      byId: ours.syntax.declaresIds,
      between: between && ((party) => between(party).flatMap((bytes) => this.readIfWhole(bytes) ?? [])),
    });
    this.text = new TextMerge(
      { ours, theirs, base: base.file },
      this.models,
      labels,
      language.side,
      mergeTexts,
    );
  }

  /** The merged file. Between conflict markers, each half is what picking that side for all open conflicts gives. */
  async result(
    choose: (id: string) => Choice | undefined = () => undefined,
    markerSize?: number,
  ): Promise<MergedFile> {
    const { labels, language } = this;
    const outcome = this.models.outcome({ labels, choose, side: language.side });
    const chooseSide: Chooser = (id) => partyOf(choose(id));
    const open = outcome.conflicts.filter(({ chosen }) => !chosen);
    if (open.length === 0) {
      const { model } = outcome;
      const written = await this.text.written(model, chooseSide);
      if (written.open.length === 0) {
        const violations = this.models.violations(model, language.constraints, language.side);
        return { bytes: written.bytes, open, violations };
      }
      open.push(...written.open);
    }
    const modelFor = (party: Party): Model =>
      this.models.outcome({ choose: (id) => choose(id) ?? party }).model;
    const models = { ours: modelFor('ours'), theirs: modelFor('theirs') };
    return { bytes: await this.text.withMarkers(models, chooseSide, markerSize), open, violations: [] };
  }

  private read(bytes: Uint8Array, label: string): PatchableFile {
    try {
      return new PatchableFile({ path: this.path, bytes }, this.language.metamodel);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`In ${label}: ${error.message}`, error);
    }
  }

  private readIfWhole(bytes: Uint8Array): Model | undefined {
    return unlessBadInput(() => this.read(bytes, '').model);
  }

  /** Git merges several common ancestors first. If they had a conflict, the base is what they agree on. */
  private readBase(bytes: Uint8Array): { model: Model; file?: PatchableFile } {
    const decoded = decodeText(bytes, this.path);
    const label = 'the common ancestor';
    if (decoded.text.trim() === '') {
      return { model: { metamodel: this.language.metamodel.name, nodes: [], edges: [] } };
    }
    const sides = withoutMarkers(decoded.text);
    if (!sides) {
      const file = this.read(bytes, label);
      return { model: file.model, file };
    }
    const [file, other] = [sides.ours, sides.theirs].map((text) =>
      this.read(encodeText(text, decoded), label),
    );
    return { model: intersection(file.model, other.model), file };
  }
}

function intersection(a: Model, b: Model): Model {
  const others = new Map(b.nodes.map((node) => [node.id, node]));
  const nodes = a.nodes.flatMap(({ id, type, attrs }) => {
    const other = others.get(id);
    const agreed = Object.entries(attrs).filter(([name, value]) => sameValue(value, other?.attrs[name]));
    return other?.type === type ? { id, type, attrs: Object.fromEntries(agreed) } : [];
  });
  const [ids, edges] = [new Set(nodes.map(({ id }) => id)), new Set(b.edges.map(edgeId))];
  const kept = a.edges.filter(
    (edge) => edges.has(edgeId(edge)) && ids.has(edge.source) && ids.has(edge.target),
  );
  return { metamodel: a.metamodel, nodes, edges: kept };
}
