import type { Command } from 'commander';
import { registerApply } from './apply';
import { registerConvert } from './convert';
import { registerExport } from './export';
import { registerExample } from './example';
import { registerShow } from './show';
import { registerTransform } from './transform';
import { registerVerify } from './verify';

/** In the order of the help. Each imports what is slow to load only when it runs. */
export const COMMANDS: readonly ((program: Command) => void)[] = [
  registerTransform,
  registerShow,
  registerVerify,
  registerApply,
  registerConvert,
  registerExport,
  registerExample,
];
