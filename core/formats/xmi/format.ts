import type { FileFormat } from '../format';
import { expectStructure } from './compare';
import { xmiDeclaration } from './declaration';
import { XmiLayout } from './layout';
import { xmiPatcher } from './patch';
import { readXmi } from './read';
import { uniqueIdValidator } from './validity';
import { writeXmi } from './write';

export const xmiFormat: FileFormat = {
  name: 'xmi',
  extension: '.xmi',
  otherExtensions: ['.xml'],
  syntax: {
    detects: ({ text }) => /^\s*</.test(text),
    read: readXmi,
    declaration: xmiDeclaration,
    declaresIds: false,
    patcher: xmiPatcher,
    expect: (wanted, schema) => expectStructure(new XmiLayout(wanted, schema)),
  },
  write: writeXmi,
  validator: uniqueIdValidator,
};
