import { type Conflict, type Party } from '../../analysis/findings';
import type { Alignment } from '../alignment';
import type { Labels } from '../describe';
import type { Chooser } from '../three-way/resolution';
import { InputError } from '../../errors';
import { PatchableFile } from '../../formats/model-files/patchable';
import { append } from '../../lists';
import { decodeText } from '../../formats/text/decode';
import { encodeText } from '../../formats/text/encode';
import { XmiLayout } from '../../formats/xmi/layout';
import type { Side } from '../../grammar/grammar';
import type { Model } from '../../model/model';
import type { Texts } from './diff3';
import { mergeLines, type LineMerger } from './lines';
import { LINES_CONFLICT, linesConflict, orphanConflict } from './remark-conflicts';
import { findOrphans, inSlotsOf, mergeSlots, takeOut, type ByStage, type Slots } from './remarks';

const DECLARED_ENCODING = /<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)/;

type Stage = keyof Texts;

/** A text, and the conflicts between its remarks that have no choice. */
interface MergedText {
  readonly text: string;
  readonly open: Conflict[];
}

/**
 * Turns a merged model into the bytes of a file.
 *
 * The model is written into each of the three texts. These then differ only in layout and in remarks, which are
 * comments and tools' data. The texts are merged by line, and then the remarks of each element by themselves, so that
 * a conflict of layouts loses none.
 */
export class TextMerge {
  constructor(
    private readonly files: ByStage<PatchableFile>,
    private readonly alignment: Pick<Alignment, 'inIdsOf'>,
    private readonly labels: Labels,
    private readonly side: Side,
    private readonly mergeTexts: LineMerger,
  ) {}

  /** The file with a model in it, and the conflicts between remarks that have no choice. */
  async written(model: Model, choose: Chooser): Promise<{ bytes: Uint8Array; open: Conflict[] }> {
    const { text, open } = await this.merged(model, choose, 'ours');
    return { bytes: this.checked(text, model), open };
  }

  /** One file with a model for each side, and conflict markers where they differ. */
  async withMarkers(models: Record<Party, Model>, choose: Chooser, markerSize?: number): Promise<Uint8Array> {
    const textFor = async (party: Party): Promise<string> => {
      const { text } = await this.merged(models[party], choose, party);
      return decodeText(this.checked(text, models[party]), this.path).text;
    };
    // Without a base, all lines where the two differ get conflict markers.
    const texts = { base: '', ours: await textFor('ours'), theirs: await textFor('theirs') };
    return this.encoded(await this.mergeTexts(texts, { labels: this.labels, markerSize }));
  }

  private get path(): string {
    return this.files.ours.file.path;
  }

  /** @param fallback The side to take where there is no choice. */
  private async merged(model: Model, choose: Chooser, fallback: Party): Promise<MergedText> {
    const { files } = this;
    const models = byStage(files, (_, stage) => this.alignment.inIdsOf(stage, model));
    const patched = byStage(files, (file, stage) => file.patched(models[stage]!));
    const texts = { base: patched.base?.text ?? '', ours: patched.ours.text, theirs: patched.theirs.text };
    const favoured = choose(LINES_CONFLICT) ?? fallback;
    const byLine = await mergeLines(this.mergeTexts, texts, favoured);
    const isSound =
      byLine === texts.ours || byLine === texts.theirs || files.ours.holds(this.encoded(byLine), models.ours);
    const text = isSound ? byLine : texts[favoured];
    const unsettled = choose(LINES_CONFLICT) ? [] : [linesConflict(this.labels, this.side)];
    const { comments } = files.ours.syntax;
    if (comments) return { text, open: this.keepsComments(text, texts, comments) ? [] : unsettled };
    if (Object.values(files).some((file) => file && file.syntax !== files.ours.syntax))
      return { text, open: [] };
    if (Object.values(files).every((file) => !file?.document.remarks.length)) return { text, open: [] };

    const ids = byStage(models, ({ nodes }) => new Set(nodes.map(({ id }) => id)));
    const orphans = findOrphans(
      byStage(files, (file) => file.remarks()),
      (stage, { id }) => ids[stage]!.has(id),
    );
    if (orphans.length === 0 && text === texts.ours && [texts.base, texts.ours].includes(texts.theirs))
      return { text, open: [] };
    const result = this.reread(this.encoded(text)).remarks();
    const slots = byStage(patched, ({ bytes }) => inSlotsOf(result, this.reread(bytes).remarks()));

    const { schema } = files.ours;
    const layouts: Partial<Record<Party, XmiLayout>> = {};
    const open: Conflict[] = [];
    const rescued: Slots = new Map();
    for (const group of orphans) {
      const { party, node } = group;
      const conflict = orphanConflict(group, this.labels, this.side);
      const picked = choose(conflict.id);
      if (!picked) open.push(conflict);
      const container =
        node.parent && (layouts[party] ??= new XmiLayout(models[party], schema)).element(node.parent.id);
      for (const [slot, remark] of takeOut(group, slots, result, container?.rank))
        if ((picked ?? fallback) === party) append(rescued, slot, remark);
    }
    const { merged, isConflicting } = await mergeSlots(slots, result.slots, favoured, this.mergeTexts);
    for (const [slot, remarks] of rescued) merged.set(slot, [...remarks, ...(merged.get(slot) ?? [])]);
    return { text: result.textWith(merged), open: isConflicting ? [...open, ...unsettled] : open };
  }

  /**
   * Whether a text has the comments that either side has added. Edges into other files are no part of the
   * model either, and an `InputError` is thrown if a side's change to them is lost.
   */
  private keepsComments(text: string, texts: Texts, commentsIn: (text: string) => string[]): boolean {
    if (text === texts.ours && [texts.base, texts.ours].includes(texts.theirs)) return true;
    const changesKept = (partsOf: (text: string) => string[], withRemovals: boolean): boolean => {
      const [base, ours, theirs, kept] = [texts.base, texts.ours, texts.theirs, text].map(
        (it) => new Set(it ? partsOf(it) : []),
      );
      const added = [...ours, ...theirs].filter((it) => !base.has(it));
      const removed = withRemovals ? [...base].filter((it) => !ours.has(it) || !theirs.has(it)) : [];
      return added.every((it) => kept.has(it)) && !removed.some((it) => kept.has(it));
    };
    const linksOf = (it: string): string[] =>
      this.reread(this.encoded(it)).document.links.map(({ node, reference, fragment }) =>
        JSON.stringify([node.id, reference.name, fragment]),
      );
    if (changesKept(linksOf, true)) return changesKept(commentsIn, false);
    throw new InputError('The edges that lead into other files cannot be merged by element.', {
      place: { file: this.path },
    });
  }

  private reread(bytes: Uint8Array): PatchableFile {
    return new PatchableFile({ path: this.path, bytes }, this.files.ours.metamodel);
  }

  private checked(text: string, model: Model): Uint8Array {
    const bytes = this.encoded(text);
    this.files.ours.check(bytes, model);
    return bytes;
  }

  /** Encodes a text like the side whose XML declaration it has. If both have the same, a changed encoding wins. */
  private encoded(text: string): Uint8Array {
    const { base, ours, theirs } = byStage(this.files, ({ storage }) => storage);
    const [own, other, wanted] = [ours.text, theirs.text, text].map((it) => DECLARED_ENCODING.exec(it)?.[1]);
    const isUnchanged = ours.encoding === base?.encoding && ours.byteOrderMark === base.byteOrderMark;
    const storage = (own === other ? isUnchanged : wanted === other) ? theirs : ours;
    const originals = [ours, theirs].flatMap(
      (it) => (it.encoding === storage.encoding && it.originals) || [],
    );
    return encodeText(text, { ...storage, originals }, this.path);
  }
}

function byStage<From, To>(
  { base, ours, theirs }: ByStage<From>,
  make: (part: From, stage: Stage) => To,
): ByStage<To> {
  return { base: base && make(base, 'base'), ours: make(ours, 'ours'), theirs: make(theirs, 'theirs') };
}
