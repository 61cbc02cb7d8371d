import type { Command } from 'commander';
import { registerExample } from './example';
import { registerShow } from './show';

/** In the order of the help. Each imports what is slow to load only when it runs. */
export const COMMANDS: readonly ((program: Command) => void)[] = [
  registerShow,
  registerExample,
];
