import { execFileSync } from 'node:child_process';
import { seededRandom, times } from './measure';

export interface Size {
  readonly commits: number;
  /** How many classes the first commit has. */
  readonly classes: number;
}

interface JavaClass {
  readonly number: number;
  readonly parent?: number;
  readonly members: readonly string[];
}

type Tree = Map<number, JavaClass>;

const CLASSES_IN_PACKAGE = 25;
const PLAIN_TYPES = ['int', 'String', 'boolean', 'double[]', 'java.util.Date'];

const packageOf = (number: number) => `app.p${Math.floor(number / CLASSES_IN_PACKAGE)}`;
const nameOf = (number: number) => `${packageOf(number)}.C${number}`;
const pathOf = (number: number) => `src/${nameOf(number).replaceAll('.', '/')}.java`;

/**
 * Writes a seeded history of Java files as a bare repository. A commit adds, changes or deletes a few members or a
 * class. Out of every twenty commits, five are on a branch, which is then merged.
 */
export function createRepository(directory: string, size: Size = { commits: 1000, classes: 1500 }): void {
  const random = seededRandom(1);
  let [classes, members, commits] = [size.classes, 0, 0];
  const member = () => {
    const type = random(3) === 0 ? nameOf(random(classes)) : PLAIN_TYPES[random(PLAIN_TYPES.length)];
    if (random(2) === 0) return `private ${type} field${members++};`;
    return `/** Does its part. */\n  public int method${members++}(${type} value) {\n    return String.valueOf(value).length();\n  }`;
  };
  const newClass = (number: number): JavaClass => ({
    number,
    parent: number > 0 && random(3) === 0 ? random(number) : undefined,
    members: times(4 + random(12), member),
  });

  const stream: string[] = [];
  const data = (text: string) => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const commit = (branch: string, parents: number[], tree: Tree, changed: Iterable<number>) => {
    stream.push(`commit refs/heads/${branch}\nmark :${++commits}\n`);
    stream.push(`committer mvtgg example <example@example.org> ${1_600_000_000 + commits * 3600} +0000\n`);
    stream.push(data(`Change ${commits}`), ...parents.map((mark, i) => `${i ? 'merge' : 'from'} :${mark}\n`));
    for (const number of changed) {
      const file = tree.get(number);
      stream.push(
        file ? `M 100644 inline ${pathOf(number)}\n${data(source(file))}` : `D ${pathOf(number)}\n`,
      );
    }
    return commits;
  };
  const change = (tree: Tree) =>
    times(1 + random(4), () => {
      const [number, kind] = [random(classes), random(20)];
      const old = tree.get(number);
      if (!old || kind === 0) return (tree.set(classes, newClass(classes)), classes++);
      const dropped = kind < 10 ? random(old.members.length) : -1;
      const kept = old.members.filter((_, i) => i !== dropped);
      if (kind === 1) tree.delete(number);
      else tree.set(number, { ...old, members: kind < 6 ? kept : [...kept, member()] });
      return number;
    });

  const main: Tree = new Map(times(classes, (number) => [number, newClass(number)]));
  let tip = commit('main', [], main, main.keys());
  while (commits < size.commits) {
    if (commits % 20 !== 0 || commits + 9 > size.commits) {
      tip = commit('main', [tip], main, change(main));
      continue;
    }
    const [side, touched] = [new Map(main), new Set<number>()];
    let sideTip = tip;
    for (let i = 0; i < 5; i++) {
      const changed = change(side);
      for (const number of changed) touched.add(number);
      sideTip = commit('side', [sideTip], side, changed);
    }
    for (let i = 0; i < 3; i++) tip = commit('main', [tip], main, change(main));
    for (const number of touched) {
      if (side.has(number)) main.set(number, side.get(number)!);
      else main.delete(number);
    }
    tip = commit('main', [tip, sideTip], main, touched);
  }
  execFileSync('git', ['init', '--quiet', '--bare', '--initial-branch=main', directory]);
  execFileSync('git', ['-C', directory, 'fast-import', '--quiet'], { input: stream.join('') });
}

function source({ number, parent, members }: JavaClass): string {
  const head = `public class C${number}${parent === undefined ? '' : ` extends ${nameOf(parent)}`}`;
  return `package ${packageOf(number)};\n\n${head} {\n${members.map((member) => `  ${member}\n`).join('\n')}}\n`;
}
