import type { Ref, VersionRow, VersionsPatch } from '../../core/view/protocol';
import { applyPatch } from '../copies';
import { shortName } from '../text';
import { WORKTREE } from '../view';

/** The versions as the webview knows them. */
export class History {
  /** The newest first, and each before its parents. */
  order: readonly string[] = [];
  /** The branches and tags in that order, each with its version. */
  refs: readonly (Ref & { readonly key: string })[] = [];
  head?: string;
  staleFiles: readonly string[] = [];
  /** Counts the patches that may have changed the shape of the version graph. */
  revision = 0;
  private readonly rows = new Map<string, VersionRow>();

  get(name: string | undefined): VersionRow | undefined {
    return name === undefined ? undefined : this.rows.get(name);
  }

  /** What to show while the user has chosen nothing that exists. */
  get fallback(): string | undefined {
    return this.rows.has(WORKTREE) ? WORKTREE : (this.head ?? this.order.at(0));
  }

  replace(patch: VersionsPatch): void {
    this.apply({ ...patch, drop: [...this.rows.keys()] });
  }

  apply(patch: VersionsPatch): void {
    const isRedrawn = ({ key, kind, parents }: VersionRow): boolean =>
      kind !== 'commit' && this.rows.get(key)?.parents.join() === parents.join();
    const reshapes = patch.drop.length > 0 || patch.head !== this.head || !patch.put.every(isRedrawn);
    applyPatch(this.rows, patch);
    [this.head, this.staleFiles] = [patch.head, patch.staleFiles];
    if (!reshapes) return;
    this.order = this.sorted();
    this.refs = this.order.flatMap((key) => this.get(key)!.refs.map((ref) => ({ ...ref, key })));
    this.revision++;
  }

  /** The name of its branch or tag if it has one. */
  label(name: string): string {
    const refs = this.get(name)?.refs ?? [];
    const ref =
      refs.find(({ current }) => current) ?? refs.find(({ kind }) => kind === 'branch') ?? refs.at(0);
    return name === WORKTREE ? 'Working tree' : (ref?.name ?? shortName(name));
  }

  /** A version and all that it descends from. */
  ancestry(name: string): Set<string> {
    const found = new Set([name]);
    for (const key of found) for (const parent of this.get(key)?.parents ?? []) found.add(parent);
    return found;
  }

  /** The members of a set that is given by the versions that differ from their first parent. */
  members(flips: readonly string[]): Set<string> {
    const [flipped, members] = [new Set(flips), new Set<string>()];
    for (const key of this.order.toReversed()) {
      if (members.has(this.get(key)!.parents[0]) !== flipped.has(key)) members.add(key);
    }
    return members;
  }

  /** By date, where a version counts as no older than its parents, as clocks can be wrong. */
  private sorted(): string[] {
    const stamps = new Map<string, { time: number; depth: number }>();
    const pending = [...this.rows.keys()];
    for (let key = pending.at(-1); key !== undefined; key = pending.at(-1)) {
      const { parents, date = 0, kind } = this.get(key)!;
      const known = parents.filter((parent) => this.rows.has(parent));
      const open = known.filter((parent) => !stamps.has(parent));
      if (open.length > 0) {
        pending.push(...open);
        continue;
      }
      pending.pop();
      const own = kind === 'commit' ? date : Number.MAX_SAFE_INTEGER - Number(kind === 'worktree');
      stamps.set(key, {
        time: Math.max(own, ...known.map((parent) => stamps.get(parent)!.time)),
        depth: 1 + Math.max(0, ...known.map((parent) => stamps.get(parent)!.depth)),
      });
    }
    return [...stamps]
      .sort(([a, x], [b, y]) => y.time - x.time || y.depth - x.depth || (a < b ? -1 : 1))
      .map(([key]) => key);
  }
}
