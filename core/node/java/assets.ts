import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Language, Parser } from 'web-tree-sitter';
import { OutlineParser } from '../../formats/java/parser';

declare const ASSET_DIRECTORY: string;

export const WORKER_FILE = join(ASSET_DIRECTORY, 'java-worker.js');
const RUNTIME_FILE = join(ASSET_DIRECTORY, 'web-tree-sitter.wasm');
const GRAMMAR_FILE = join(ASSET_DIRECTORY, 'tree-sitter-java.wasm');

// tree-sitter is one instance a thread. It must not start twice at once, and cannot unload a language.
let language: Promise<Language> | undefined;

export async function openParser(): Promise<OutlineParser> {
  language ??= Parser.init({ locateFile: () => RUNTIME_FILE }).then(async () =>
    Language.load(await readFile(GRAMMAR_FILE)),
  );
  const java = await language;
  return new OutlineParser(new Parser().setLanguage(java));
}

/** A checksum of all the code that turns bytes into an outline. Any change to that code invalidates the cache. */
export async function parserVersion(): Promise<string> {
  const hash = createHash('sha256');
  for (const file of [WORKER_FILE, RUNTIME_FILE, GRAMMAR_FILE]) hash.update(await readFile(file));
  return hash.digest('hex');
}
