// Builds the project, transforms the Java example, and opens it in VS Code with the extension loaded.
import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { root, run, runNode } from './project.mjs';

const example = join(root, 'out', 'java-example');

function mvtgg(...args) {
  console.log(`\n$ mvtgg ${args.join(' ')}`);
  runNode('dist/cli.js', args);
}

runNode('scripts/build.mjs');
// An example from an earlier start may hold the user's edits.
if (!existsSync(join(example, '.git'))) mvtgg('example', 'java', 'out/java-example');
mvtgg('transform', '-C', 'out/java-example');
mvtgg('show', 'HEAD', '-C', 'out/java-example', '--format', 'plantuml');

const windows = process.platform === 'win32';
const folders = (process.env.PATH ?? '').split(delimiter);
if (folders.some((folder) => existsSync(join(folder, windows ? 'code.cmd' : 'code')))) {
  console.log('\nOpening the example in VS Code.');
  // Makes the extension show its explorer, as after its own command Open Example.
  writeFileSync(join(example, '.git', 'mvtgg-open-explorer'), '');
  const args = ['--new-window', `--extensionDevelopmentPath=${root}`, example];
  run('code', windows ? args.map((arg) => `"${arg}"`) : args, { shell: windows });
} else {
  console.log(`
VS Code's 'code' is not on the PATH. To see the example in the editor, run 'npm run package',
install out/mvtgg.vsix with 'Extensions: Install from VSIX…', and open ${example}.`);
}
