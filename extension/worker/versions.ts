import type { History, VersionInfo } from '../../core/analysis/history';
import { listVersions, type Page } from '../../core/view/tree';

export interface VersionSearch {
  /** Words that must all be in a version's message, author or refs, or begin its hash. */
  readonly query?: string;
  readonly commitsOnly?: boolean;
  /** The name of a version to list first. */
  readonly first?: string;
  readonly limit: number;
}

/** The newest versions that fit, after the one whose ref is the query. */
export function searchVersions(history: History, search: VersionSearch): Page<VersionInfo> {
  const { query = '', commitsOnly, first, limit } = search;
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const fits = ({ name, kind, subject, author = '', refs }: VersionInfo): boolean => {
    if (kind === 'preview' || (commitsOnly && kind !== 'commit')) return false;
    const text = [subject, author, ...refs.map((ref) => ref.name)].join('\n').toLowerCase();
    return words.every((word) => text.includes(word) || name.toLowerCase().startsWith(word));
  };
  const isFirst = ({ name, refs }: VersionInfo): boolean =>
    words.length === 0 ? name === first : refs.some((ref) => ref.name === query.trim());
  const found = listVersions(history, Infinity).items.filter(fits);
  const items = [...found.filter(isFirst), ...found.filter((info) => !isFirst(info))].slice(0, limit);
  return { items, hidden: found.length - items.length };
}
