// Starts the command, with the code that V8 compiled in an earlier run.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { CodeCache } from './code-cache';

const filename = join(__dirname, 'command.js');
const bundle = readFileSync(filename);
const args = process.argv.slice(2);
// V8 compiles only the functions that a run calls, so each subcommand has an entry of its own.
const subcommand = args.find((arg, i) => !arg.startsWith('-') && args[i - 1] !== '-C') ?? '';
const cache = args.includes('--no-cache') ? undefined : CodeCache.open(bundle, `${filename} ${subcommand}`);
const cachedData = cache?.read();

const script = new Script(`(function (require, __filename, __dirname) {${bundle.toString()}\n})`, {
  filename,
  cachedData,
});
if (cache && (!cachedData || script.cachedDataRejected)) {
  process.once('exit', () => cache.write(script.createCachedData()));
}
(script.runInThisContext() as (...scope: unknown[]) => void)(require, filename, __dirname);
