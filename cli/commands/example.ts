import type { Command } from 'commander';
import { addExamples } from '../flags';
import { emit } from '../output';

export function registerExample(program: Command): void {
  const command = program
    .command('example')
    .description('create a sample Git repository')
    .argument('<name>', 'java, ecore or families')
    .argument('[dir]', 'a new or empty folder (default: NAME-example)')
    .action(example);
  addExamples(command, [
    ['mvtgg example java shop', 'A Java project with branches and a merge'],
    ['mvtgg example families people', 'Two metamodels, a grammar, and models to synchronize'],
  ]);
}

async function example(name: string, directory = `${name}-example`): Promise<void> {
  const { createExample } = await import('../../core/workspace/examples');
  await createExample(name, directory);
  await emit({}, `Created the ${name} example in ${directory}. In that folder, try: mvtgg transform\n`);
}
