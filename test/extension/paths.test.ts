import { expect, test } from 'vitest';
import { Paths } from '../../extension/paths';

// The editor has opened the folder app of a repository through a symbolic link.
const paths = new Paths('/link', '/real/repository', 'app');

test.each([
  ['app/src/A.java', '/link/src/A.java'],
  ['app', '/link'],
  ['mvtgg.json', '/real/repository/mvtgg.json'],
  ['application/A.java', '/real/repository/application/A.java'],
])('%s is the file %s', (path, file) => {
  expect(paths.fileOf(path)).toBe(file);
  expect(paths.pathOf(file)).toBe(path);
});

test('a file outside the repository has no path', () => {
  expect(paths.pathOf('/real/repository2/A.java')).toBeUndefined();
});
