import type { History, Ref, VersionInfo } from '../../core/analysis/history';
import { listVersions, type Page } from '../../core/view/tree';

/** How many refs of each kind are listed, so that the commits stay within reach. */
const MAX_REFS = { untyped: 5, typed: 20 };
const REF_KINDS = ['branch', 'remote', 'tag'] as const;

export interface VersionSearch {
  /** Words that must all be in a ref's name, or else in a version's message or author, or begin its hash. */
  readonly query: string;
  readonly commitsOnly?: boolean;
  /** The name of a version to list first while nothing is typed. */
  readonly first?: string;
  /** Of the commits. */
  readonly limit: number;
}

/** A version, found as itself or by one of its refs. */
export interface VersionMatch {
  readonly group: 'first' | Ref['kind'] | 'commit';
  readonly info: VersionInfo;
  readonly ref?: Ref;
}

/**
 * The ref that is named exactly, then the branches, tags and commits that fit, each the newest first. Commits that
 * have the words in a row go before those that have them apart.
 */
export function searchVersions(history: History, search: VersionSearch): Page<VersionMatch> {
  const { query, commitsOnly, first, limit } = search;
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const fits = (text: string, hash = ''): boolean =>
    words.every((word) => text.toLowerCase().includes(word) || hash.toLowerCase().startsWith(word));
  const hasPhrase = ({ subject }: VersionInfo): boolean => subject.toLowerCase().includes(words.join(' '));
  const versions = listVersions(history, Infinity).items.filter((it) => !commitsOnly || it.kind === 'commit');

  const refs = REF_KINDS.flatMap((kind) =>
    versions.flatMap((info) =>
      info.refs
        .filter((ref) => ref.kind === kind && fits(ref.name))
        .map((ref): VersionMatch => ({ group: kind, info, ref })),
    ),
  );
  const commits = versions
    .filter(({ name, subject, author = '' }) => fits(`${subject}\n${author}`, name))
    .map((info): VersionMatch => ({ group: 'commit', info }))
    .sort((a, b) => Number(hasPhrase(b.info)) - Number(hasPhrase(a.info)));
  const leading =
    words.length > 0
      ? refs.filter(({ ref }) => ref?.name === query.trim())
      : [
          ...commits.filter(({ info }) => info.name === first),
          ...commits.filter(({ info }) => info.name !== first && info.kind === 'worktree'),
        ];

  const rest = [...refs, ...commits].filter((match) => !leading.includes(match));
  const someOf = (group: VersionMatch['group'], count: number): VersionMatch[] =>
    rest.filter((match) => match.group === group).slice(0, count);
  const listed = [
    ...REF_KINDS.flatMap((kind) => someOf(kind, words.length > 0 ? MAX_REFS.typed : MAX_REFS.untyped)),
    ...someOf('commit', limit),
  ];
  return {
    items: [...leading.map((match): VersionMatch => ({ ...match, group: 'first' })), ...listed],
    hidden: rest.length - listed.length,
  };
}
