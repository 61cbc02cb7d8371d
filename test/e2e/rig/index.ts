import { join } from 'node:path';
import { afterAll, afterEach, expect, inject } from 'vitest';
import { Folder } from './folder';
import { projectRoot } from './installation';
import { VsCode, type VsCodeOptions } from './vscode';

export type { Folder, VsCode };
export { eventually } from './wait';

/**
 * Starts the VS Code that the tests of a file share; await it at the top of the file. A test fails if the
 * extension logged an error during it, and a failed test leaves a screenshot in out/e2e.
 */
export async function useVsCode(options?: VsCodeOptions): Promise<VsCode> {
  const vscode = await VsCode.launch(inject('installation'), options);
  afterEach(async ({ task }) => {
    const errors = await vscode.takeErrors();
    const failed = task.result?.state === 'fail' || errors.length > 0;
    if (failed || process.env.MVTGG_SCREENSHOTS) {
      await vscode.screenshot(join(projectRoot(), 'out/e2e', `${task.name.replace(/\W+/g, '-')}.png`));
    }
    if (failed) console.log(`The extension's log ends:\n${(await vscode.server.log()).slice(-3000)}`);
    expect(errors).toEqual([]);
  });
  afterAll(() => vscode.close());
  return vscode;
}

export function emptyFolder(name = 'project'): Promise<Folder> {
  return Folder.create(inject('installation'), name);
}

export function exampleFolder(name: 'java' | 'ecore' | 'families'): Promise<Folder> {
  return Folder.example(inject('installation'), name);
}
