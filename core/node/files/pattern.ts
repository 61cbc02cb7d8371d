import picomatch from 'picomatch';

const WILDCARD = /[*?]|\{.*,.*\}/;

export function isGlob(pattern: string): boolean {
  return WILDCARD.test(pattern);
}

/** Which files a model is made of. Paths start at the workspace's root. */
export interface FilePattern {
  /** As the user wrote it. */
  readonly text: string;
  /** The path, if it names just one model file. */
  readonly single?: string;
  /** Holds every match; empty for the root. */
  readonly folder: string;
  readonly matches: (path: string) => boolean;
}

/**
 * Only `*`, `**`, `?` and `{a,b}` are special, since file names do hold brackets and parentheses.
 * @param extension Given for a kind of model that is always spread over files, so that a folder can name them.
 */
export function filePattern(text: string, exclude: readonly string[] = [], extension?: string): FilePattern {
  if (extension === undefined && !isGlob(text)) {
    return { text, single: text, folder: text, matches: (path) => path === text };
  }
  const segments = text === '.' ? [] : text.split('/');
  const firstWild = segments.findIndex((segment) => /[*?{]/.test(segment));
  const [included, excluded] = [matcher(text), exclude.map(matcher)];
  return {
    text,
    folder: (isGlob(text) ? segments.slice(0, firstWild) : segments).join('/'),
    matches: (path) =>
      path.endsWith(extension ?? '') && included(path) && !excluded.some((test) => test(path)),
  };
}

/** Whether a path is the folder itself or lies in it. The root, '' or '.', holds everything. */
export function isWithin(path: string, folder: string): boolean {
  return folder === '' || folder === '.' || path === folder || path.startsWith(`${folder}/`);
}

function matcher(pattern: string): (path: string) => boolean {
  if (!isGlob(pattern)) return (path) => isWithin(path, pattern);
  const escaped = pattern.replace(/[()[\]!+@|$^"]/g, '\\$&');
  // `flags` lets `**` pass a line break in a name.
  const expression = picomatch.makeRe(escaped, { dot: true, noextglob: true, windows: false, flags: 's' });
  return (path) => expression.test(path);
}
