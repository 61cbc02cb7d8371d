import type { Conflict, Party } from '../../analysis/findings';
import type { Alignment } from '../../analysis/merge/alignment';
import type { Labels } from '../../analysis/merge/describe';
import type { Chooser } from '../../analysis/merge/resolution';
import { readModel } from '../../formats/models';
import type { PatchableFile } from '../../formats/patch';
import { decodeText } from '../../formats/text/decode';
import { encodeText } from '../../formats/text/encode';
import type { Side } from '../../grammar/grammar';
import { compareIds, edgeId, type Model } from '../../model/model';
import { mergeLines, withMarkers } from './lines';

/** What XML can say beside the model. */
const REMARK = /<!--[^]*?-->|<(\w+:(?:Extension|Documentation))\b(?:[^>]*\/>|[^]*?<\/\1>)/g;
const DECLARED_ENCODING = /<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)/;
const REMARKS = 'comments';

/**
 * Turns a merged model into the bytes of a file.
 *
 * The model is written into each of the three texts. These then differ only in comments and layout, which
 * are merged by line.
 */
export class TextMerge {
  constructor(
    private readonly files: Readonly<Record<Party, PatchableFile> & { base?: PatchableFile }>,
    private readonly alignment: Pick<Alignment, 'inIdsOf'>,
    private readonly labels: Labels,
    private readonly side: Side,
  ) {}

  /** The file with a model in it, and the conflicts between comments that have no choice. */
  async written(model: Model, choose: Chooser): Promise<{ bytes: Uint8Array; open: Conflict[] }> {
    const picked = choose(REMARKS);
    const { text, whole } = await this.merged(model, picked ?? 'ours');
    return { bytes: this.encoded(text), open: whole || picked ? [] : [this.clashOfRemarks()] };
  }

  /** One file with a model for each side, and conflict markers where they differ. */
  async withMarkers(models: Record<Party, Model>, choose: Chooser, size?: number): Promise<Uint8Array> {
    const textFor = async (party: Party): Promise<string> =>
      (await this.merged(models[party], choose(REMARKS) ?? party)).text;
    const texts = { ours: await textFor('ours'), theirs: await textFor('theirs') };
    return this.encoded(await withMarkers(texts, this.labels, size));
  }

  /** @returns The text, and whether it has all the remarks that either side has added. */
  private async merged(model: Model, favoured: Party): Promise<{ text: string; whole: boolean }> {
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
      [{ path: this.files.ours.file.path, bytes: this.encoded(text) }],
      this.files.ours.metamodel,
    );
    const nodes = model.nodes.map(({ id, type, attrs }) =>
      JSON.stringify([id, type, Object.entries(attrs).sort()]),
    );
    const edges = model.edges.toSorted((a, b) => compareIds(a.source, b.source)).map(edgeId);
    return [problems.length, ...nodes.sort(), ...edges].join('\n');
  }

  /** Stores a text as the side does whose XML declaration it has or, if that does not tell, as one has changed it. */
  private encoded(text: string): Uint8Array {
    const [base, ours, theirs] = [this.files.base ?? this.files.ours, this.files.ours, this.files.theirs].map(
      ({ file }) => decodeText(file.bytes, file.path),
    );
    const [own, other, wanted] = [ours.text, theirs.text, text].map((it) => DECLARED_ENCODING.exec(it)?.[1]);
    const isUnchanged =
      this.files.base && ours.encoding === base.encoding && ours.byteOrderMark === base.byteOrderMark;
    return encodeText(text, (own === other ? isUnchanged : wanted === other) ? theirs : ours);
  }

  private clashOfRemarks(): Conflict {
    const { labels } = this;
    return {
      id: REMARKS,
      kind: 'two-values',
      message: `${labels.ours} and ${labels.theirs} have different comments in the same place`,
      side: this.side,
      elements: [],
      ours: `Comments of ${labels.ours}`,
      theirs: `Comments of ${labels.theirs}`,
      shown: 'ours',
      chosen: false,
    };
  }
}
