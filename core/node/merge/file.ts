import type { NamedQuery } from '../../analysis/constraints';
import type { Conflict, Finding, Party } from '../../analysis/findings';
import { aligned, alignedById, type Alignment } from '../../analysis/merge/alignment';
import type { Labels } from '../../analysis/merge/describe';
import { ModelMerge } from '../../analysis/merge/models';
import type { Chooser } from '../../analysis/merge/resolution';
import { InputError } from '../../errors';
import { readModel } from '../../formats/models';
import { PatchableFile } from '../../formats/patch';
import { decodeText, type DecodedText } from '../../formats/text/decode';
import { encodeText } from '../../formats/text/encode';
import type { Side } from '../../grammar/grammar';
import type { Metamodel } from '../../model/metamodel';
import { compareIds, edgeId, type Model } from '../../model/model';
import { sameValue } from '../../versions/values';
import { mergeLines, withMarkers, withoutMarkers } from './lines';

/** The three contents of a file that Git merges. A base without bytes means that both sides added the file. */
export type Stages = Readonly<Record<Party | 'base', Uint8Array>>;

/** What a model file has to conform to. */
export interface Language {
  readonly metamodel: Metamodel;
  readonly constraints: readonly NamedQuery[];
  readonly side: Side;
}

export interface MergedFile {
  /** With conflict markers if any conflict is open. */
  readonly bytes: Uint8Array;
  /** The conflicts without a choice. */
  readonly open: readonly Conflict[];
  /** What is wrong with the result and with neither side. It is looked for once no conflict is open. */
  readonly violations: readonly Finding[];
}

/** What XML can say beside the model. */
const REMARK = /<!--[^]*?-->|<(\w+:(?:Extension|Documentation))\b(?:[^>]*\/>|[^]*?<\/\1>)/g;
const DECLARED_ENCODING = /<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)/;
const REMARKS = 'comments';

/**
 * Merges a model file by element.
 *
 * The merged model is written into each of the three texts. These then differ only in comments and layout, which
 * are merged by line.
 */
export class FileMerge {
  private readonly files: Record<Party, PatchableFile> & { base?: PatchableFile };
  private readonly alignment: Alignment;
  private readonly models: ModelMerge;
  private readonly saved: Record<keyof Stages, DecodedText>;

  /** Throws an `InputError` if a part of any of the three cannot be read. */
  constructor(
    private readonly path: string,
    stages: Stages,
    private readonly language: Language,
    private readonly labels: Labels,
  ) {
    const { metamodel } = language;
    const [ours, theirs] = [this.read(stages.ours, labels.ours), this.read(stages.theirs, labels.theirs)];
    const [old, own, other] = [stages.base, stages.ours, stages.theirs].map((it) => decodeText(it, path));
    this.saved = { base: old, ours: own, theirs: other };
    const base = this.readBase(stages.base);
    this.files = { ours, theirs, base: base.file };
    const models = { base: base.model, ours: ours.model, theirs: theirs.model };
    this.alignment = ours.format === 'json' ? alignedById(models) : aligned(metamodel, models);
    this.models = new ModelMerge(metamodel, this.alignment);
  }

  /** Of the text with markers, ours is the merge with ours picked for each open conflict, and theirs likewise. */
  async result(choose: Chooser = () => undefined, markerSize?: number): Promise<MergedFile> {
    const { labels, language } = this;
    const outcome = this.models.outcome({ labels, choose, side: language.side });
    const open = outcome.conflicts.filter(({ chosen }) => !chosen);
    if (open.length === 0) {
      const model = outcome.plain();
      const picked = choose(REMARKS);
      const { text, whole } = await this.written(model, picked ?? 'ours');
      if (whole || picked) {
        const violations = this.models.violations(model, language.constraints, language.side);
        return { bytes: this.encoded(text), open, violations };
      }
      open.push(this.clashOfRemarks());
    }
    const textFor = async (party: Party): Promise<string> => {
      const model = this.models.outcome({ choose: (id) => choose(id) ?? party }).plain();
      return (await this.written(model, party)).text;
    };
    const texts = { ours: await textFor('ours'), theirs: await textFor('theirs') };
    return { bytes: this.encoded(await withMarkers(texts, labels, markerSize)), open, violations: [] };
  }

  /** @returns The text, and whether it has all the remarks that either side has added. */
  private async written(model: Model, favoured: Party): Promise<{ text: string; whole: boolean }> {
    const [base, ours, theirs] = (['base', 'ours', 'theirs'] as const).map(
      (role) => this.files[role]?.patched(this.alignment.inIdsOf(role, model)).text ?? '',
    );
    const texts = { base, ours, theirs };
    const merged = await mergeLines(texts, favoured);
    const isSound = merged === texts[favoured] || this.meaningOf(merged) === this.meaningOf(texts[favoured]);
    const text = isSound ? merged : texts[favoured];
    const [old, kept] = [base, text].map((it) => new Set(it.match(REMARK)));
    const remarks = [ours, theirs].flatMap((it) => [...(it.match(REMARK) ?? [])]);
    return {
      text,
      whole: this.files.ours.format === 'json' || remarks.every((it) => old.has(it) || kept.has(it)),
    };
  }

  private meaningOf(text: string): string {
    const { model, problems } = readModel(
      [{ path: this.path, bytes: this.encoded(text) }],
      this.language.metamodel,
    );
    const nodes = model.nodes.map(({ id, type, attrs }) =>
      JSON.stringify([id, type, Object.entries(attrs).sort()]),
    );
    const edges = model.edges.toSorted((a, b) => compareIds(a.source, b.source)).map(edgeId);
    return [problems.length, ...nodes.sort(), ...edges].join('\n');
  }

  /** Stores a text as the side does whose XML declaration it has or, if that does not tell, as one has changed it. */
  private encoded(text: string): Uint8Array {
    const { base, ours, theirs } = this.saved;
    const [own, other, wanted] = [ours.text, theirs.text, text].map((it) => DECLARED_ENCODING.exec(it)?.[1]);
    const isUnchanged =
      this.files.base && ours.encoding === base.encoding && ours.byteOrderMark === base.byteOrderMark;
    return encodeText(text, (own === other ? isUnchanged : wanted === other) ? theirs : ours);
  }

  private read(bytes: Uint8Array, label: string): PatchableFile {
    try {
      return new PatchableFile({ path: this.path, bytes }, this.language.metamodel);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`In ${label}: ${error.message}`, error);
    }
  }

  /** Git merges several common ancestors first. If they had a conflict, the base is what they agree on. */
  private readBase(bytes: Uint8Array): { model: Model; file?: PatchableFile } {
    const decoded = this.saved.base;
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

  private clashOfRemarks(): Conflict {
    const { labels } = this;
    return {
      id: REMARKS,
      kind: 'two-values',
      message: `${labels.ours} and ${labels.theirs} have different comments in the same place`,
      side: this.language.side,
      elements: [],
      ours: `Comments of ${labels.ours}`,
      theirs: `Comments of ${labels.theirs}`,
      shown: 'ours',
      chosen: false,
    };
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
