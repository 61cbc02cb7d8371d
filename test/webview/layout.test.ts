import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { ShapeRow } from '../../core/view/protocol';
import { encloses, overlap, piecesOf, type Rect } from '../../webview/diagram/geometry';
import { placeLabels } from '../../webview/diagram/labels';
import { layersOf } from '../../webview/diagram/layers';
import { spacingFor, type Tie } from '../../webview/diagram/plan';
import { linesOf } from '../../webview/diagram/row-text';
import { placed, shelved } from '../../webview/diagram/placement';
import { refitted, routed } from '../../webview/diagram/router';

const WINDOW = { x: 0, y: 0, width: 900, height: 600 };
const size = fc.record({
  width: fc.integer({ min: 100, max: 220 }),
  height: fc.integer({ min: 28, max: 200 }),
});
const sizes = fc.array(size, { minLength: 2, maxLength: 14 });
const seeded = { seed: 3, numRuns: 100 };

const onShelves = (all: { width: number; height: number }[]) =>
  shelved(all, [], 1.5).map((spot, i) => ({ ...spot, ...all[i] }));
const anyOverlap = (rects: Rect[]) => rects.some((a, i) => rects.slice(0, i).some((b) => overlap(a, b)));

it('leaves unchanged shapes in place, and finds room for grown and new ones', () => {
  fc.assert(
    fc.property(sizes, sizes, fc.nat(300), (olds, news, growth) => {
      const before = onShelves(olds);
      const slots = [{ ...olds[0], height: olds[0].height + growth }, ...olds.slice(1), ...news].map(
        (it) => ({ ...it, keys: [] }),
      );
      const ties = [{ keys: [], from: 1, to: olds.length, kind: 'association' as const }];
      const pasts = slots.map(
        (_, i) => before[i] && { spot: { x: before[i].x, y: before[i].y }, settled: i > 0 },
      );
      const spots = placed({ slots, ties }, pasts, WINDOW, [], 'down');
      expect(anyOverlap(before)).toBe(false);
      expect(spots.slice(1, olds.length)).toEqual(pasts.slice(1, olds.length).map(({ spot }) => spot));
      expect(anyOverlap(spots.map((spot, i) => ({ ...slots[i], ...spot })))).toBe(false);
    }),
    seeded,
  );
});

it('puts a new object of a tree into the column of its siblings', () => {
  const olds = [{ x: 0, y: 20 }, ...[0, 40].map((y) => ({ x: 200, y }))];
  const slots = Array.from({ length: 5 }, () => ({ width: 100, height: 28, keys: [] }));
  const contains = (from: number, to: number) => ({ keys: [], from, to, kind: 'composition' as const });
  const ties = [contains(0, 1), contains(0, 2), contains(0, 3), contains(3, 4)];
  const pasts = olds.map((spot) => ({ spot, settled: true }));
  expect(placed({ slots, ties }, pasts, WINDOW, [], 'right').slice(3)).toEqual([
    { x: 200, y: 80 },
    { x: 410, y: 80 },
  ]);
});

it('shelves loose shapes in a row below a wide diagram', () => {
  const loose = Array.from({ length: 4 }, () => ({ width: 100, height: 50 }));
  const spots = shelved(loose, [{ x: 0, y: 0, width: 2000, height: 300 }], 1.5);
  expect(new Set(spots.map(({ y }) => y)).size).toBe(1);
});

it('routes a link at right angles from border to border, also to its own box', () => {
  fc.assert(
    fc.property(sizes, fc.nat(), fc.nat(), (all, a, b) => {
      const boxes = onShelves(all);
      const [from, to] = [boxes[a % boxes.length], boxes[b % boxes.length]];
      const route = routed({ from, to }, boxes, []);
      expect([encloses(from, route[0]), encloses(to, route.at(-1)!)]).toEqual([true, true]);
      for (const piece of piecesOf(route)) {
        expect([piece.width === 0, piece.height === 0].sort()).toEqual([false, true]);
        expect([overlap(piece, from), overlap(piece, to)]).toEqual([false, false]);
      }
    }),
    seeded,
  );
});

it('goes round a box in the way, and keeps a route for as long as it fits', () => {
  const [from, between, to] = [0, 150, 300].map((y) => ({ x: 0, y, width: 100, height: 60 }));
  const straight = routed({ from, to }, [from, to], []);
  expect(straight).toEqual([
    { x: 50, y: 60 },
    { x: 50, y: 300 },
  ]);
  const taller = { ...from, height: 77 };
  expect(refitted(straight, { from: taller, to }, [taller, to])).toEqual([
    { x: 50, y: 77 },
    { x: 50, y: 300 },
  ]);
  expect(refitted(straight, { from, to }, [from, between, to])).toBeUndefined();
  expect(
    piecesOf(routed({ from, to }, [from, between, to], [])).some((piece) => overlap(piece, between)),
  ).toBe(false);
});

it('keeps the labels of neighbouring links apart, and leaves out those that have no room', () => {
  const box = { x: 0, y: 200, width: 100, height: 60 };
  const routes = [30, 45, 60, 75, 90].map((x) => [
    { x, y: 160 },
    { x, y: 200 },
  ]);
  const labels = routes.map((route) => ({ route, size: { width: 90, height: 15 } }));
  const places = placeLabels(labels, routes.flatMap(piecesOf), [box, { ...box, y: 100 }]);
  expect(anyOverlap([box, ...places.filter((it) => it !== undefined)])).toBe(false);
  expect(places.slice(0, 2)).not.toContain(undefined);
  expect(places).toContain(undefined);
});

it('makes layers in which no link stays, with subtypes below their supertypes', () => {
  const tie = fc.record({ a: fc.nat(), b: fc.nat(), inherits: fc.boolean() });
  fc.assert(
    fc.property(sizes, fc.array(tie, { maxLength: 20 }), (all, pairs) => {
      const ties = pairs.map(({ a, b, inherits }) => {
        const [from, to] = [a % all.length, b % all.length];
        return { keys: [], from, to, kind: inherits && from < to ? 'generalization' : 'association' } as Tie;
      });
      const plan = { slots: all.map((it) => ({ ...it, keys: [] })), ties };
      const { layerOf } = layersOf(plan, [...all.keys()], 'down', WINDOW, spacingFor('down', true));
      for (const { from, to, kind } of ties.filter((it) => it.from !== it.to)) {
        expect(layerOf.get(from)).not.toBe(layerOf.get(to));
        if (kind === 'generalization') expect(layerOf.get(from)).toBeLessThan(layerOf.get(to)!);
      }
    }),
    seeded,
  );
});

it('wraps the subtypes of one class into as many layers as a window needs', () => {
  const slots = Array.from({ length: 21 }, () => ({ width: 200, height: 26, keys: [] }));
  const ties = slots.slice(1).map((_, i): Tie => ({ keys: [], from: 0, to: i + 1, kind: 'generalization' }));
  const { layerOf, excess } = layersOf(
    { slots, ties },
    [...slots.keys()],
    'down',
    WINDOW,
    spacingFor('down', false),
  );
  expect([new Set(layerOf.values()).size, excess <= 1]).toEqual([6, true]);
});

it('writes a changed row as old → new, and a moved one with where it is from', () => {
  const lines = (row: Partial<ShapeRow>, width = 60) =>
    linesOf({ compartment: 'operation', name: 'pay', ...row }, (text) => text.length <= width).map(
      (it) => it.name + it.detail,
    );
  expect(lines({ detail: ': long', before: { detail: ': int' } })).toEqual(['pay: int → long']);
  expect(lines({ detail: '()', origin: 'Till' })).toEqual(['pay() from Till']);
  expect(lines({ sign: '+', detail: '()', before: { sign: '-', detail: '()' } })).toEqual(['pay() - → +']);
  const longer = {
    detail: '(first: Account, sum: long): Bill',
    before: { detail: '(first: Account, sum: int): Bill' },
  };
  expect(lines(longer, 30)).toEqual(['pay(…, sum: int): Bill', '→ (…, sum: long): Bill']);
});
