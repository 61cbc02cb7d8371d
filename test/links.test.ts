import { expect, test } from 'vitest';
import { brokenLinks } from './links';
import { TestRepository } from './node/repository';

test('each link and picture of the manual leads somewhere', () => {
  expect(brokenLinks('.')).toEqual([]);
});

test('a missing page, heading or picture is found', () => {
  const { root } = new TestRepository().write({
    'README.md': '[a](docs/a.md#run-x---y) [b](docs/b.md) [c](https://example.org)',
    'docs/a.md': '# Run: `x --y`\n[up](#gone) ![plot](plot.svg)',
  });
  expect(brokenLinks(root)).toEqual(['README.md: docs/b.md', 'docs/a.md: #gone', 'docs/a.md: plot.svg']);
});
