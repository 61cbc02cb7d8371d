import type { AttributeSpec, ReferenceSpec } from './metamodel';

// Short forms for the features of the metamodels that are written in code.

export const text = (name: string): AttributeSpec => ({ name, kind: 'string' });
export const flag = (name: string, value = false): AttributeSpec => ({
  name,
  kind: 'boolean',
  default: value,
});
export const many = (name: string, target: string): ReferenceSpec => ({ name, target, upper: Infinity });
export const contents = (name: string, target: string): ReferenceSpec => ({
  ...many(name, target),
  containment: true,
});
