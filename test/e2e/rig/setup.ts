import type { TestProject } from 'vitest/node';
import { install, uninstall, type Installation } from './installation';

declare module 'vitest' {
  interface ProvidedContext {
    installation: Installation;
  }
}

export default async function setup(project: TestProject) {
  const installation = await install();
  project.provide('installation', installation);
  return () => uninstall(installation);
}
