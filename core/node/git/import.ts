/** Whole lines, each with ' ', '-' or '+' first, as in a diff. */
type Hunk = readonly string[];

/** A commit of an example, by what it changes. */
export interface ExampleCommit {
  readonly message: string;
  /** `main` unless given. A new branch starts at the tip of `main`. */
  readonly branch?: string;
  /** A branch whose changes are made again on this one, before the commit's own. */
  readonly merge?: string;
  readonly tag?: string;
  readonly add?: readonly string[];
  /** From the old path to the new one. */
  readonly move?: Readonly<Record<string, string>>;
  readonly edit?: Readonly<Record<string, readonly Hunk[]>>;
  readonly delete?: readonly string[];
}

interface Tip {
  readonly mark: number;
  readonly files: ReadonlyMap<string, string>;
  /** The commit and its ancestors, oldest first. */
  readonly history: ReadonlySet<ExampleCommit>;
}

const AUTHOR = 'mvtgg example <example@mvtgg.invalid>';
/** In seconds: 6 January 2025, and a little over a day from each commit to the next. */
const [FIRST_DATE, DATE_STEP] = [1_736_154_000, 88_020];

/**
 * The input for `git fast-import` that makes these commits.
 * @param textOf Gives the text of a file that a commit adds.
 */
export function importStream(
  commits: readonly ExampleCommit[],
  textOf: (path: string) => string | undefined,
): string {
  const tips = new Map<string, Tip>();
  const data = (text: string): string => `data ${Buffer.byteLength(text)}\n${text}`;
  const lines = commits.flatMap((commit, index) => {
    const { branch = 'main', merge, message, tag } = commit;
    const first = tips.get(branch) ?? tips.get('main');
    const second = merge === undefined ? undefined : tips.get(merge)!;
    const [files, history] = [new Map(first?.files), new Set(first?.history)];
    for (const change of [...(second?.history ?? []), commit]) {
      if (!history.has(change)) applyChanges(change, files, textOf);
      history.add(change);
    }
    const mark = index + 1;
    tips.set(branch, { mark, files, history });
    return [
      `commit refs/heads/${branch}`,
      `mark :${mark}`,
      `committer ${AUTHOR} ${FIRST_DATE + index * DATE_STEP} +0000`,
      data(`${message}\n`),
      ...(first ? [`from :${first.mark}`] : []),
      ...(second ? [`merge :${second.mark}`] : []),
      'deleteall',
      ...[...files].flatMap(([path, text]) => [`M 100644 inline ${path}`, data(text)]),
      ...(tag ? [`reset refs/tags/${tag}`, `from :${mark}`] : []),
    ];
  });
  return `${lines.join('\n')}\n`;
}

function applyChanges(
  commit: ExampleCommit,
  files: Map<string, string>,
  textOf: (path: string) => string | undefined,
): void {
  const fail = (what: string): never => {
    throw new Error(`In the example's commit '${commit.message}', ${what}`);
  };
  const take = (path: string): string => {
    const text = files.get(path) ?? fail(`there is no file ${path}.`);
    files.delete(path);
    return text;
  };
  for (const path of commit.add ?? []) {
    files.set(path, textOf(path)?.replaceAll('\r\n', '\n') ?? fail(`there is no text for ${path}.`));
  }
  for (const [from, to] of Object.entries(commit.move ?? {})) files.set(to, take(from));
  for (const [path, hunks] of Object.entries(commit.edit ?? {})) {
    let text = `\n${take(path)}`;
    for (const hunk of hunks) {
      const [before, after] = ['+', '-'].map((other) => {
        const kept = hunk.filter((line) => !line.startsWith(other));
        return `\n${kept.map((line) => `${line.slice(1)}\n`).join('')}`;
      });
      const parts = text.split(before);
      if (parts.length !== 2) fail(`${path} has these lines ${parts.length - 1} times:${before}`);
      text = parts.join(after);
    }
    files.set(path, text.slice(1));
  }
  for (const path of commit.delete ?? []) take(path);
}
