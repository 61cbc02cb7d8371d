// Installs the dependencies, unless node_modules already has what the lock file names.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readJson, root, runNpm } from './project.mjs';

function isInstalled([folder, { version, optional }]) {
  if (folder === '' || optional) return true;
  return (
    existsSync(join(root, folder, 'package.json')) &&
    readJson(root, folder, 'package.json').version === version
  );
}

// No dependency needs its install script, and some would compile native code.
if (!Object.entries(readJson(root, 'package-lock.json').packages).every(isInstalled)) {
  runNpm(['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
}
