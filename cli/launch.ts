// Starts the command from the bytecode that scripts/bytecode.mjs has stored, which saves a third of a short run.
// V8 refuses the bytecode of another version of Node, and then compiles the text as usual.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const filename = join(__dirname, 'command.js');
const stored = join(__dirname, 'command.bytecode');
const source = readFileSync(filename, 'utf8');
// V8 compares only the length of the text, so the bytecode starts with the checksum that the text ends with.
const checksum = Buffer.from(source.slice(source.lastIndexOf(' ') + 1));
const bytes = existsSync(stored) ? readFileSync(stored) : Buffer.alloc(0);
const isCurrent = bytes.subarray(0, checksum.length).equals(checksum);

const script = new Script(`(function (require, __filename, __dirname) {${source}\n})`, {
  filename,
  cachedData: isCurrent ? bytes.subarray(checksum.length) : undefined,
});
(script.runInThisContext() as (...scope: unknown[]) => void)(require, filename, __dirname);
