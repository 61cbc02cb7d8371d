import type { Node } from 'web-tree-sitter';
import type { Reading, Readings, Statement } from './readings';

/** In a skeleton, the package, an import, or a member with no more than a final pair of braces. */
const STATEMENT = /[^;{} ][^;{}]*(?:;|\{\})?/g;
/** Can stand wherever one of those can, and nowhere else. */
const PLACEHOLDER = 'int $;';

/**
 * A skeleton with a placeholder for each run of statements whose like has been read before. That leaves the
 * parser little more than the heads of the types.
 */
export class Abridgement {
  readonly text: string;
  /** The statements that each placeholder stands for, by its offset, until they have been recalled. */
  private readonly gaps = new Map<number, Statement[]>();

  /** @param omit Whether to leave anything out. Without it, the readings only learn. */
  constructor(
    skeleton: string,
    private readonly readings: Readings,
    omit: boolean,
  ) {
    let text = '';
    let copied = 0;
    let run: Statement[] | undefined;
    for (const { 0: written, index } of omit ? skeleton.matchAll(STATEMENT) : []) {
      const statement = written.endsWith(';') || written.endsWith('}') ? readings.of(written) : undefined;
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

  /** Whether every statement that was left out has been recalled in a place where its like was read before. */
  get isResolved(): boolean {
    return this.gaps.size === 0;
  }

  /** What a statement is read as, or the statements behind a placeholder. One context has one kind of item. */
  recall<Item extends Reading>(node: Node, context: string, read: () => readonly Item[]): readonly Item[] {
    const run = this.gaps.get(node.startIndex);
    if (!run) {
      const items = read();
      this.readings.of(this.text.slice(node.startIndex, node.endIndex)).learn(context, items);
      return items;
    }
    const items: Reading[] = [];
    for (const statement of run) {
      const known = statement.recall(context);
      if (!known) return [];
      for (const item of known) items.push(item);
    }
    this.gaps.delete(node.startIndex);
    return items as Item[];
  }
}
