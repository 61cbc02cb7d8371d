// What a user can choose from. The command needs these before it loads anything else.

export const SIDES = ['source', 'corr', 'target'] as const;
export type ProjectedSide = (typeof SIDES)[number];

export const FORMATS = ['json', 'xmi', 'plantuml', 'mermaid', 'dot', 'sql'] as const;
export type Format = (typeof FORMATS)[number];

const BY_EXTENSION = new Map<string, Format>([
  ['json', 'json'],
  ['xmi', 'xmi'],
  ['ecore', 'xmi'],
  ['puml', 'plantuml'],
  ['plantuml', 'plantuml'],
  ['mmd', 'mermaid'],
  ['mermaid', 'mermaid'],
  ['dot', 'dot'],
  ['gv', 'dot'],
  ['sql', 'sql'],
]);

/** The format that a file's name stands for. */
export function formatOfFile(file: string | undefined): Format | undefined {
  return BY_EXTENSION.get(/\.(\w+)$/.exec(file ?? '')?.[1].toLowerCase() ?? '');
}
