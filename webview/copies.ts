/** Keeps the webview's copies of what the explorer sends as patches. */
import type { Correspondence, Link, Patch, Scene, ScenePatch, Shape } from '../core/view/protocol';

export function applyPatch<Item extends { readonly key: string }>(
  items: Map<string, Item>,
  patch: Patch<Item>,
): void {
  for (const key of patch.drop) items.delete(key);
  for (const item of patch.put) items.set(item.key, item);
}

/** Whatever a patch leaves alone stays the same object, so that it need not be drawn again. */
export class SceneCopy {
  private readonly shapes = new Map<string, Shape>();
  private readonly links = new Map<string, Link>();
  private readonly correspondences = new Map<string, Correspondence>();

  apply({ revision, frame, shapes, links, correspondences }: ScenePatch): Scene {
    if (revision === 1) for (const items of [this.shapes, this.links, this.correspondences]) items.clear();
    applyPatch(this.shapes, shapes);
    applyPatch(this.links, links);
    applyPatch(this.correspondences, correspondences);
    return {
      frame,
      shapes: frame.order.map((key) => this.shapes.get(key)!),
      // Sorted, so that a layout does not depend on the way by which a scene was reached.
      links: [...this.links.keys()].sort().map((key) => this.links.get(key)!),
      correspondences: [...this.correspondences.values()],
    };
  }
}
