import type { FileFormat } from '../format';
import { xmiFormat } from '../xmi/format';
import { ECORE_SPEC } from './metamodel';
import { ecoreErrors } from './validity';

/** XMI with a built-in metamodel. */
export const ecoreFormat: FileFormat = {
  name: 'ecore',
  extension: '.ecore',
  metamodels: { ecore: ECORE_SPEC },
  defaultGrammar: 'ecore2sql',
  owns: ({ name, spec }) => name === 'Ecore' && spec.proxyAttribute !== undefined,
  syntax: xmiFormat.syntax,
  validator: ({ isEcore }) => (isEcore ? ecoreErrors : undefined),
  namedReferences: {
    includeRoot: false,
    // Operations share a name with their overloads.
    isUnique: ({ name, attributes }) => attributes.has('name') && !/^E(Operation|Parameter)$/.test(name),
  },
};
