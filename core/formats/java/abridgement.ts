import type { Node } from 'web-tree-sitter';

/** In a skeleton, an import or a member with no more than a final pair of braces. */
const STATEMENT = /[^;{} ][^;{}]*(?:;|\{\})?/g;
/** Can stand wherever an import or a member can, and nowhere else. */
const PLACEHOLDER = 'int $;';

/** What statements have been read as, by their text and then by the kind of node that they stood in. */
export type Readings = Map<string, Map<string, readonly unknown[]>>;

/**
 * A skeleton with a placeholder for each run of statements that have been read before. Most revisions of
 * a file change a member or two, so this leaves the parser little to do.
 */
export class Abridgement {
  readonly text: string;
  /** What each placeholder stands for, by its offset, until it has been recalled. */
  private readonly gaps = new Map<number, ReadonlyMap<string, readonly unknown[]>[]>();

  /** @param omit Whether to leave anything out. Without it, the readings only learn. */
  constructor(
    skeleton: string,
    private readonly readings: Readings,
    omit: boolean,
  ) {
    let text = '';
    let copied = 0;
    let run: ReadonlyMap<string, readonly unknown[]>[] | undefined;
    for (const { 0: statement, index } of omit ? skeleton.matchAll(STATEMENT) : []) {
      const known = readings.get(statement);
      if (!known) continue;
      const between = skeleton.slice(copied, index);
      if (!run || between.trim() !== '') {
        this.gaps.set(text.length + between.length, (run = []));
        text += between + PLACEHOLDER;
      }
      run.push(known);
      copied = index + statement.length;
    }
    this.text = text + skeleton.slice(copied);
  }

  /** Whether every statement that was left out has been recalled in a place where it was read before. */
  get isResolved(): boolean {
    return this.gaps.size === 0;
  }

  /** What a statement is read as, or the statements behind a placeholder. One context has one kind of item. */
  recall<Item>(node: Node, context: string, read: () => readonly Item[]): readonly Item[] {
    const run = this.gaps.get(node.startIndex);
    if (run) {
      if (run.every((known) => known.has(context))) this.gaps.delete(node.startIndex);
      return run.flatMap((known) => known.get(context) ?? []) as Item[];
    }
    const items = read();
    const statement = this.text.slice(node.startIndex, node.endIndex);
    this.readings.set(
      statement,
      (this.readings.get(statement) ?? new Map<string, readonly unknown[]>()).set(context, items),
    );
    return items;
  }
}
