import type { Step } from '../../core/engine/steps';

/** A history of trees that would overflow a recursion or show a quadratic step. */
export interface Shape {
  readonly title: string;
  readonly size: number;
  /** The calls of `apply` that build it. */
  readonly steps: (size: number) => Step[][];
}

const each = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, i) => make(i));

const start: Step[] = [
  { kind: 'createVersion', name: 'v0' },
  { kind: 'createNode', version: 'v0', id: 'n0', type: 'Folder', attrs: { name: 'root' } },
];
const branch = (name: string, parent: string): Step => ({ kind: 'createVersion', name, parents: [parent] });
const add = (version: string, source: string, id: string, type = 'File'): Step[] => [
  { kind: 'createNode', version, id, type, attrs: { name: id } },
  { kind: 'createEdge', version, type: 'items', source, target: id },
];
const resize = (version: string, id: string, value: number): Step => ({
  kind: 'setAttribute',
  version,
  id,
  name: 'size',
  value,
});

export const SHAPES: Shape[] = [
  {
    title: 'live branches',
    size: 1000,
    steps: (size) => [
      [...start, ...add('v0', 'n0', 'shared')],
      ...each(size, (i) => [
        branch(`b${i}`, 'v0'),
        ...add(`b${i}`, 'n0', `f${i}`),
        resize(`b${i}`, 'shared', i),
      ]),
      ...each(size, (i) => [branch(`c${i}`, `b${i}`), ...add(`c${i}`, 'n0', `g${i}`)]),
    ],
  },
  {
    title: 'children in one container',
    size: 100_000,
    steps: (size) => [
      [...start, ...each(size, (i) => add('v0', 'n0', `f${i}`)).flat()],
      [branch('v1', 'v0')],
      ...each(size / 100, (i): Step[] => [
        ...add('v1', 'n0', `g${i}`),
        { kind: 'deleteNode', version: 'v1', id: `f${i}` },
      ]),
    ],
  },
  {
    title: 'containers in a chain',
    size: 10_000,
    steps: (size) => [
      [
        ...start,
        ...each(size, (i) => [
          ...add('v0', `n${i}`, `n${i + 1}`, 'Folder'),
          ...add('v0', `n${i}`, `f${i}`),
        ]).flat(),
      ],
      [branch('gone', 'v0'), { kind: 'deleteNode', version: 'gone', id: 'n0' }],
      [
        branch('cut', 'v0'),
        { kind: 'deleteEdge', version: 'cut', type: 'items', source: 'n0', target: 'n1' },
      ],
    ],
  },
  {
    title: 'commits that change one attribute',
    size: 20_000,
    steps: (size) => [
      [...start, ...add('v0', 'n0', 'counter')],
      ...each(size, (i) => [branch(`v${i + 1}`, `v${i}`), resize(`v${i + 1}`, 'counter', i)]),
    ],
  },
];
