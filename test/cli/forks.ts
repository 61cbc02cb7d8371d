import { expect } from 'vitest';
import { TestRepository, type Files } from '../node/repository';
import { mvtgg } from './run';

/** A repository with the driver, on `main`, with a branch `topic` to merge. */
export function forked(base: Files, ours: Files, theirs: Files, ...patterns: string[]): TestRepository {
  const repository = TestRepository.create(base);
  expect(mvtgg(['merge-driver', '--install', ...patterns], { cwd: repository.root }).status).toBe(0);
  repository.commit();
  repository.git('switch', '--quiet', '--create', 'topic');
  repository.commit(theirs);
  repository.git('switch', '--quiet', 'main');
  repository.commit(ours);
  return repository;
}

/** The standard error of a Git command that has to fail. */
export function failure(repository: TestRepository, ...args: string[]): string {
  try {
    repository.git(...args);
  } catch (error) {
    return (error as { stderr: string }).stderr;
  }
  return expect.unreachable(`git ${args[0]} has succeeded`);
}
