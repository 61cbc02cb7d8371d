import type { Line } from './lines';

/** Where a line's dot is. */
export interface Dot {
  readonly lane: number;
  /** Counts the branches from the top. */
  readonly colour: number;
  /** How many lanes the line is crossed by, from the left to the last one in use. */
  readonly width: number;
}

/** The way from a line's dot, down a lane, to the dot of a parent. */
export interface Track {
  readonly from: number;
  readonly to: number;
  readonly lane: number;
  readonly colour: number;
}

export interface Lanes {
  readonly dots: readonly Dot[];
  readonly tracks: readonly Track[];
  readonly width: number;
}

/** Gives each line a lane in one pass. First parents stay in their child's lane, and no track crosses a dot. */
export function lanesOf(lines: readonly Line[]): Lanes {
  const indexes = new Map(lines.map(({ key }, index) => [key, index]));
  /** For each lane, the line that it leads to. */
  const open: ({ readonly to: number; readonly colour: number } | undefined)[] = [];
  const free = (): number => (open.includes(undefined) ? open.indexOf(undefined) : open.length);
  const dots: Dot[] = [];
  const tracks: Track[] = [];
  let [colours, widest] = [0, 0];
  lines.forEach(({ parents }, from) => {
    const awaited = open.findIndex((it) => it?.to === from);
    const lane = awaited < 0 ? free() : awaited;
    const colour = open[lane]?.colour ?? colours++;
    const before = Math.max(open.length, lane + 1);
    open.forEach((it, i) => (open[i] = it?.to === from ? undefined : it));
    parents.forEach((parent, i) => {
      const to = indexes.get(parent)!;
      const joined = i === 0 ? -1 : open.findIndex((it) => it?.to === to);
      const way = i === 0 ? lane : joined < 0 ? free() : joined;
      open[way] ??= { to, colour: i === 0 ? colour : colours++ };
      tracks.push({ from, to, lane: way, colour: open[way].colour });
    });
    while (open.length > 0 && open.at(-1) === undefined) open.pop();
    dots.push({ lane, colour, width: Math.max(before, open.length) });
    widest = Math.max(widest, before, open.length);
  });
  return { dots, tracks, width: widest };
}
