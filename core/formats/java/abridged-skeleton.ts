import type { Node } from 'web-tree-sitter';
import type { ParsedItem, StatementCache, Statement } from './statement-cache';

/** In a skeleton, the package, an import, or a member with no more than a final pair of braces. */
const STATEMENT = /[^;{} ][^;{}]*(?:;|\{\})?/g;
/** A declaration that parses wherever a `STATEMENT` does, and nowhere else. */
const PLACEHOLDER = 'int $;';

/**
 * A skeleton in which each run of statements that the cache knows is replaced by a placeholder. That leaves the parser
 * little more than the heads of the types.
 */
export class AbridgedSkeleton {
  readonly text: string;
  /** By its offset, the statements that each placeholder stands for, until `itemsOf` has looked them up. */
  private readonly gaps = new Map<number, Statement[]>();

  /** @param omit Whether to leave anything out. If not, the parse only fills the cache. */
  constructor(
    skeleton: string,
    private readonly cache: StatementCache,
    omit: boolean,
  ) {
    let text = '';
    let copied = 0;
    let run: Statement[] | undefined;
    for (const { 0: written, index } of omit ? skeleton.matchAll(STATEMENT) : []) {
      const statement = written.endsWith(';') || written.endsWith('}') ? cache.of(written) : undefined;
      if (!statement?.isKnown) continue;
      const between = skeleton.slice(copied, index);
      if (!run || between.trim() !== '') {
        this.gaps.set(text.length + between.length, (run = []));
        text += between + PLACEHOLDER;
      }
      run.push(statement);
      copied = index + written.length;
    }
    this.text = text + skeleton.slice(copied);
  }

  /** Whether the cache had every omitted statement, for the context in which it stands. */
  get isResolved(): boolean {
    return this.gaps.size === 0;
  }

  /** The items of a statement, which are then cached, or those behind a placeholder. A context has one kind of item. */
  itemsOf<Item extends ParsedItem>(
    node: Node,
    context: string,
    read: () => readonly Item[],
  ): readonly Item[] {
    const run = this.gaps.get(node.startIndex);
    if (!run) {
      const items = read();
      this.cache.of(this.text.slice(node.startIndex, node.endIndex)).set(context, items);
      return items;
    }
    const items: ParsedItem[] = [];
    for (const statement of run) {
      const known = statement.get(context);
      if (!known) return [];
      for (const item of known) items.push(item);
    }
    this.gaps.delete(node.startIndex);
    return items as Item[];
  }
}
