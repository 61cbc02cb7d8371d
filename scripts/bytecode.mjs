import { createHash } from 'node:crypto';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

/** A bundle's text with a checksum at its end, and its bytecode, both as cli/launch.ts reads them. */
export function precompiled(bundle) {
  const checksum = `${createHash('sha256').update(bundle).digest('hex')}\n`;
  const source = `${bundle}// ${checksum}`;
  // Left to itself, V8 compiles a function only when it is called.
  setFlagsFromString('--no-lazy');
  const script = new Script(`(function (require, __filename, __dirname) {${source}\n})`, {
    filename: 'command.js',
  });
  setFlagsFromString('--lazy');
  return { source, bytecode: Buffer.concat([Buffer.from(checksum), script.createCachedData()]) };
}
