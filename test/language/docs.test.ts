import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { checkGrammar } from '../../core/grammar/compile';
import { SIGNATURES } from '../../core/grammar/signatures';
import { diskLoader, loadGrammar, metamodelResolver } from '../../core/workspace/grammars';
import { mvtgg } from '../cli/run';
import { temporaryFolder } from '../node/repository';

const page = (name: string) => readFileSync(join('docs', name), 'utf8').replaceAll('\r\n', '\n');
const blocks = (name: string) =>
  [...page(name).matchAll(/^```(\w+) ?(.*)\n([^]*?)^```/gm)].map(([, language, file, text]) => ({
    language,
    file,
    text,
  }));

it('the tutorial prints what it shows', () => {
  const cwd = temporaryFolder();
  for (const { language, file, text } of blocks('tutorial.md')) {
    if (language !== 'console') {
      appendFileSync(join(cwd, file), text);
      continue;
    }
    const [command] = text.split('\n');
    const { status, stdout, stderr } = mvtgg(command.split(' ').slice(2), { cwd });
    expect(`${command}\n${stdout}${stderr}`).toBe(text);
    expect(status).toBe(0);
  }
  expect(loadGrammar('plan2kanban.tgg', diskLoader(cwd)).warnings).toEqual([]);
});

it('the examples of the reference make one grammar that runs both ways', () => {
  const text = blocks('language.md')
    .map((block) => block.text)
    .join('\n');
  const { grammar, problems } = checkGrammar(
    text,
    'g.tgg',
    metamodelResolver('', diskLoader('examples/families')),
  );
  expect(problems.filter(({ severity }) => severity !== 'info')).toEqual([]);
  expect(grammar!.rules.map(({ name }) => name)).toContain('Mother');
});

it('the reference lists each function', () => {
  const text = page('language.md');
  for (const [name, { usage }] of SIGNATURES) expect(text).toContain(`\`${name}(${usage})\``);
});
