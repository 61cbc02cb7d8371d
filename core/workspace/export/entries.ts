import { InputError } from '../../errors';
import type { ModelFile } from '../../formats/model-files/parse';
import { decodeText } from '../../formats/text/decode';
import { detached, Lines, quoted } from '../../formats/text/lines';
import { controlsOf } from '../../formats/xmi/controls';
import { parseXml, type Tag } from '../../formats/xmi/xml';
import { EXPORT_URI } from './type-graph';

/** An XML element of an export. */
export interface Entry {
  readonly name: string;
  readonly attributes: Tag['attributes'];
  readonly id?: string;
  /** Its `xsi:type`, without the prefix. */
  readonly type?: string;
  readonly start: number;
  children?: Entry[];
  text?: string;
}

/** An export as a tree, with readers for the attributes of its entries that explain what is amiss. */
export class ExportFile {
  readonly root: Entry;
  private readonly lines: Lines;

  constructor({ path, bytes }: ModelFile) {
    this.lines = new Lines(decodeText(bytes, path).text, path);
    this.root = parseEntries(this.lines);
  }

  fail({ start }: Entry, cause: string, hint = 'Export the history again.'): never {
    throw new InputError(`The export cannot be read: ${cause}.`, { place: this.lines.place(start), hint });
  }

  optional({ attributes }: Entry, name: string): string | undefined {
    return name in attributes ? detached(attributes[name]) : undefined;
  }

  text(entry: Entry, name: string): string {
    return this.optional(entry, name) ?? this.fail(entry, `<${entry.name}> has no '${name}'`);
  }

  number(entry: Entry, name: string): number | undefined {
    const text = this.optional(entry, name);
    if (text === undefined) return undefined;
    return /^-?\d+$/.test(text) ? Number(text) : this.fail(entry, `'${name}' is no whole number`);
  }

  choice<const Choice extends string>(entry: Entry, name: string, choices: readonly Choice[]): Choice {
    const text = this.text(entry, name);
    return choices.find((it) => it === text) ?? this.fail(entry, `'${name}' cannot be ${quoted(text)}`);
  }

  /** What a list of references leads to, given all that it can lead to by `xmi:id`. */
  targets<Target>(entry: Entry, name: string, known: ReadonlyMap<string, Target>): Target[] {
    return (entry.attributes[name]?.match(/[^\s#]+/g) ?? []).map(
      (id) => known.get(id) ?? this.fail(entry, `'${name}' refers to ${quoted(id)}, which is not there`),
    );
  }
}

/** Leaves out the correspondences and the output, which follow from the rest. */
function parseEntries(lines: Lines): Entry {
  const refusal = (): InputError =>
    new InputError('The file is not an exported history.', {
      place: { file: lines.file },
      hint: "Take the .xmi file that 'mvtgg export' writes. 'mvtgg apply' transforms a single model.",
    });
  if (!/^\s*</.test(lines.text)) throw refusal();
  const open: (Entry | undefined)[] = [];
  let root: Entry | undefined;
  const isDerived = (name: string): boolean =>
    name === 'correspondences' || name === (root!.attributes.direction === 'backward' ? 'source' : 'target');
  parseXml(lines, {
    open(tag) {
      const { name, attributes, start, scope } = tag;
      const parent = open.at(-1);
      if (root && (!parent || (parent === root && isDerived(name)))) return void open.push(undefined);
      const { id, type } = controlsOf(tag);
      const entry = { name, attributes, id, type: type && scope.resolve(type).local, start };
      open.push(entry);
      if (parent) return void (parent.children ??= []).push(entry);
      const { local, uri } = scope.resolve(name);
      if (local !== 'History' || !uri?.startsWith(EXPORT_URI)) throw refusal();
      root = entry;
    },
    text(text) {
      const entry = open.at(-1);
      if (entry && !entry.children) entry.text = (entry.text ?? '') + text;
    },
    close: () => void open.pop(),
  });
  return root!;
}

export function childrenOf({ children = [] }: Entry, name: string): Entry[] {
  return children.filter((child) => child.name === name);
}
