import type { Correspondence, Link, Patch, Scene, ScenePatch, Shape } from './data';

/** A list as the webview has it, so that only what differs is sent. */
export class SentList<Item extends { readonly key: string }> {
  private readonly texts = new Map<string, string>();

  /** The patch that turns the webview's list into this one. */
  replace(items: readonly Item[]): Patch<Item> {
    const keys = new Set(items.map(({ key }) => key));
    const drop = [...this.texts.keys()].filter((key) => !keys.has(key));
    for (const key of drop) this.texts.delete(key);
    return { put: this.amend(items).put, drop };
  }

  /** The patch that brings some items up to date, and leaves the others. */
  amend(items: readonly Item[]): Patch<Item> {
    const put = items.filter((item) => {
      const [text, sent] = [JSON.stringify(item), this.texts.get(item.key)];
      this.texts.set(item.key, text);
      return text !== sent;
    });
    return { put, drop: [] };
  }
}

export function isBlank({ put, drop }: Patch<{ key: string }>): boolean {
  return put.length + drop.length === 0;
}

/** The scene as the webview has it. */
export class ScenePatcher {
  private revision = 0;
  private readonly shapes = new SentList<Shape>();
  private readonly links = new SentList<Link>();
  private readonly correspondences = new SentList<Correspondence>();

  patch({ frame, shapes, links, correspondences }: Scene, live: boolean): ScenePatch {
    return {
      revision: ++this.revision,
      live,
      frame,
      shapes: this.shapes.replace(shapes),
      links: this.links.replace(links),
      correspondences: this.correspondences.replace(correspondences),
    };
  }
}
