// The licences of the packages that the build copies into dist/.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readJson, root } from './project.mjs';

/** What may be shipped with the project. Any other licence stops the build until someone has read it. */
const ACCEPTED = ['0BSD', 'Apache-2.0', 'BSD-2-Clause', 'BSD-3-Clause', 'CC-BY-4.0', 'EPL-2.0', 'ISC', 'MIT'];

const INTRODUCTION = `mvtgg includes the packages below, each under its own licence.
They are bundled or copied without changes, and the source of each is at the address given.`;

const ISC = `Permission to use, copy, modify, and/or distribute this software for any
purpose with or without fee is hereby granted, provided that the above
copyright notice and this permission notice appear in all copies.

THE SOFTWARE IS PROVIDED "AS IS" AND THE AUTHOR DISCLAIMS ALL WARRANTIES
WITH REGARD TO THIS SOFTWARE INCLUDING ALL IMPLIED WARRANTIES OF
MERCHANTABILITY AND FITNESS. IN NO EVENT SHALL THE AUTHOR BE LIABLE FOR
ANY SPECIAL, DIRECT, INDIRECT, OR CONSEQUENTIAL DAMAGES OR ANY DAMAGES
WHATSOEVER RESULTING FROM LOSS OF USE, DATA OR PROFITS, WHETHER IN AN
ACTION OF CONTRACT, NEGLIGENCE OR OTHER TORTIOUS ACTION, ARISING OUT OF OR
IN CONNECTION WITH THE USE OR PERFORMANCE OF THIS SOFTWARE.`;

/** The notices for the packages that some files belong to. Paths have forward slashes. */
export function notices(files) {
  const folders = files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  return `${[INTRODUCTION, ...[...new Set(folders)].sort().map(notice)].join(`\n\n${'='.repeat(78)}\n`)}\n`;
}

function notice(folder) {
  const { name, version, license = '', author, repository } = readJson(root, folder, 'package.json');
  const chosen = license.split(' OR ').find((choice) => ACCEPTED.includes(choice));
  if (!chosen)
    throw new Error(`${name} has the licence '${license}', which scripts/notices.mjs does not list.`);
  const texts = readdirSync(join(root, folder))
    .filter((file) => /^(licen[cs]e|notices?)(-\w+)?(\.(md|txt))?$/i.test(file))
    .sort()
    .map((file) => readFileSync(join(root, folder, file), 'utf8').trim());
  if (texts.length === 0) texts.push(standardText(name, chosen, author?.name ?? author));
  return [`${name} ${version} (${chosen})\n${address(repository)}`, ...texts].join('\n\n');
}

/** For a package that names its licence and has no file with it. */
function standardText(name, license, holder) {
  const own = readFileSync(join(root, 'LICENSE'), 'utf8');
  const terms = { ISC, MIT: own.slice(own.indexOf('Permission')).trim() }[license];
  if (!terms || !holder) throw new Error(`${name} comes without the text of its licence.`);
  return `Copyright (c) ${holder}\n\n${terms}`;
}

function address(repository) {
  const url = repository.url ?? repository;
  return url.includes(':') ? url.replace(/^git(\+https)?:/, 'https:') : `https://github.com/${url}`;
}
