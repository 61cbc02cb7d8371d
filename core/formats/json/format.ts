import type { FileFormat } from '../format';
import { jsonPatcher } from './patch';
import { readJson } from './read';
import { commentsIn, member, parseJson } from './syntax';
import { writeJson } from './write';

export const jsonFormat: FileFormat = {
  name: 'json',
  extension: '.json',
  syntax: {
    detects: ({ text }) => /^\s*[{[/]/.test(text),
    read: readJson,
    declaration(lines) {
      const name = member(
        parseJson(lines, () => true),
        'metamodel',
      )?.value;
      return { metamodel: typeof name === 'string' ? name : undefined, namespaces: [] };
    },
    declaresIds: true,
    patcher: jsonPatcher,
    comments: commentsIn,
  },
  write: (model, _, path) => writeJson(model, path),
};
