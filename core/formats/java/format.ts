import type { FileFormat } from '../format';
import java2uml from './java2uml.tgg';
import { classDiagramMetamodel, javaMetamodel } from './metamodels';

export const javaFormat: FileFormat = {
  name: 'java',
  extension: '.java',
  metamodels: { java: javaMetamodel, classDiagram: classDiagramMetamodel },
  grammars: { java2uml },
  defaultGrammar: 'java2uml',
  owns: ({ spec }) => spec === javaMetamodel,
  async openReader(metamodel, files, host) {
    const { JavaReader } = await import('./reader');
    return new JavaReader(metamodel, files, await host.javaOutlines());
  },
  // A syntax error comes with a hint if it can cost a declaration, and not if it is within a body.
  isLoss: ({ code, hint }) => code === 'java-syntax' && hint !== undefined,
  // Each file names its package.
  namedReferences: { includeRoot: true, isUnique: () => true },
};
