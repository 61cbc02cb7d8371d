/** Undoes the `%20` escapes of a URI, and leaves a stray `%` as it is. */
export function decodeUri(text: string): string {
  if (!text.includes('%')) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

/** A path with forward slashes and without `.` and, where it can be, `..`. */
export function normalizePath(path: string): string {
  const steps: string[] = [];
  for (const step of path.split(/[/\\]/)) {
    if (step === '..' && steps.length > 0 && steps.at(-1) !== '..' && steps.at(-1) !== '') steps.pop();
    else if (step !== '.') steps.push(step);
  }
  return steps.join('/');
}

/**
 * The paths that a URI in a file can mean, the likeliest first. `platform:/resource/project/…` names an
 * Eclipse project, which is looked for beside and in each folder above the file. A URL means no path.
 */
export function pathsFor(uri: string, from: string): string[] {
  const folders = normalizePath(from).split('/').slice(0, -1);
  const inFolder = (depth: number, rest: string): string =>
    normalizePath([...folders.slice(0, depth), rest].join('/'));
  const platform = /^(?:platform:\/(?:resource|plugin))?\/([^/]+)\/(.+)$/.exec(decodeUri(uri));
  if (!platform) return /^[a-z][\w+.-]*:|^\//i.test(uri) ? [] : [inFolder(folders.length, decodeUri(uri))];
  const [, project, rest] = platform;
  const depths = Array.from({ length: folders.length + 1 }, (_, up) => folders.length - up);
  const inProject = depths.map((depth) => inFolder(depth, `${project}/${rest}`));
  // A repository is often the project itself, under another name. Then the URI does not mean its own file.
  const unnamed = depths.map((depth) => inFolder(depth, rest)).filter((path) => path !== normalizePath(from));
  return [...inProject, ...unnamed];
}
