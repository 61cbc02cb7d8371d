import type { Command } from 'commander';
import { formatOfFile, FORMATS, type Format } from '../../core/workspace/output-choices';
import { addExamples, addHistoryFlags, addOutputFlags, addSideFlag } from '../flags';
import type { HistoryFlags, OutputFlags, SideFlags } from '../flags';
import { warnOfProblems, withHistory } from '../history';
import { emit } from '../output';

type Flags = HistoryFlags & OutputFlags & SideFlags & { readonly format?: Format };

export function registerShow(program: Command): void {
  const command = program
    .command('show')
    .description('print the model of one version')
    .argument('[rev]', 'a branch, tag or commit, or WORKTREE (default: HEAD)')
    .action(show);
  addHistoryFlags(addOutputFlags(addSideFlag(command), FORMATS));
  addExamples(command, [
    ['mvtgg show v1.0 --format mermaid', 'The class diagram of a release'],
    ['mvtgg show WORKTREE --side source --out syntax.xmi', 'The syntax graph of the files as they are now'],
    ['mvtgg show HEAD --source model/shop.ecore --format sql', 'The database schema of a metamodel'],
  ]);
}

/** Where nothing is committed, there is only the working tree to show. */
async function defaultRevision({ exported }: Flags): Promise<string> {
  const { Repository } = await import('../../core/node/git/repository');
  return exported || (await (await Repository.find('.'))?.findCommit('HEAD')) ? 'HEAD' : 'WORKTREE';
}

async function show(named: string | undefined, flags: Flags): Promise<void> {
  const revision = named ?? (await defaultRevision(flags));
  const { render } = await import('../../core/workspace/render');
  const format = flags.format ?? (flags.json ? undefined : formatOfFile(flags.out)) ?? 'json';
  const text = await withHistory(
    flags,
    async (history) => {
      const version = await history.resolve(revision);
      warnOfProblems(history, [version]);
      return render(history.transformation, version, flags.side, format);
    },
    { only: [revision] },
  );
  await emit(flags, text);
}
