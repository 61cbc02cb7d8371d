import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const prose = (file: string) => readFileSync(file, 'utf8').replace(/^```[^]*?^```/gm, '');

/** The anchors that GitHub and VS Code give to the headings of a page. */
function anchors(file: string): string[] {
  return [...prose(file).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

/** The relative links and pictures in a folder's README and docs that lead to no file, or to no heading. */
export function brokenLinks(root: string): string[] {
  const pages = [
    ...readdirSync(root).filter((name) => name.toLowerCase() === 'readme.md'),
    ...readdirSync(join(root, 'docs')).flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : [])),
  ];
  return pages.flatMap((page) => {
    const file = join(root, page);
    const links = [...prose(file).matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, link]) => link);
    const isBroken = (link: string) => {
      const [path, anchor] = link.split('#');
      const target = path ? join(dirname(file), path) : file;
      return !existsSync(target) || (anchor !== undefined && !anchors(target).includes(anchor));
    };
    return links.filter(isBroken).map((link) => `${page}: ${link}`);
  });
}
