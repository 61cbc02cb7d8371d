// Two ESLint rules about the imports between the project's own files. Imports of types count like any others.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';

/** The file that a relative import names. A package gives nothing. */
function resolved(file, specifier) {
  if (!specifier.startsWith('.')) return undefined;
  const path = join(dirname(file), specifier);
  return [`${path}.ts`, join(path, 'index.ts')].find(existsSync);
}

const known = new Map();

function importsOf(file) {
  const { mtimeMs } = statSync(file);
  if (known.get(file)?.mtimeMs !== mtimeMs) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'));
    known.set(file, {
      mtimeMs,
      files: importedFiles.flatMap(({ fileName }) => resolved(file, fileName) ?? []),
    });
  }
  return known.get(file).files;
}

/** A chain of imports from one file to another, if there is one that avoids the files already seen. */
function chain(from, to, seen) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of importsOf(from)) {
    const rest = chain(next, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

/** Makes a rule out of a function that is given a file and gives a check of each file that it imports. */
function importRule(checkFor) {
  return {
    meta: { type: 'problem', schema: false },
    create(context) {
      const name = (file) => relative(context.cwd, file).replaceAll('\\', '/');
      const check = checkFor(context, name);
      const visit = ({ source }) => {
        const file = typeof source?.value === 'string' && resolved(context.filename, source.value);
        const message = file && check(file);
        if (message) context.report({ node: source, message });
      };
      return { 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': visit };
    },
  };
}

export const importRules = {
  layers: importRule(({ filename, options: [layers] }, name) => {
    const layerOf = (file) =>
      layers.filter((path) => name(file).startsWith(path)).sort((a, b) => b.length - a.length)[0];
    const own = layerOf(filename);
    return (file) =>
      own &&
      layers.indexOf(layerOf(file)) > layers.indexOf(own) &&
      `${own} may not import from ${layerOf(file)}, which is a higher layer.`;
  }),
  'no-cycle': importRule(({ filename }, name) => {
    const seen = new Set();
    return (file) => {
      const cycle = chain(file, filename, seen);
      return cycle && `This import closes a cycle: ${cycle.map(name).join(' → ')}.`;
    };
  }),
};
