import type { Command } from 'commander';
import { registerApply } from './apply';
import { registerCheck } from './check';
import { registerConvert } from './convert';
import { registerDiff } from './diff';
import { registerExample } from './example';
import { registerExport } from './export';
import { registerLog } from './log';
import { registerMerge } from './merge';
import { registerMergeDriver } from './merge-driver';
import { registerResolve } from './resolve';
import { registerShow } from './show';
import { registerSync } from './sync';
import { registerTransform } from './transform';
import { registerVerify } from './verify';

/** In the order of the help. Each imports what is slow to load only when it runs. */
export const COMMANDS: readonly ((program: Command) => void)[] = [
  registerTransform,
  registerShow,
  registerVerify,
  registerDiff,
  registerLog,
  registerCheck,
  registerMerge,
  registerMergeDriver,
  registerResolve,
  registerSync,
  registerApply,
  registerConvert,
  registerExport,
  registerExample,
];
