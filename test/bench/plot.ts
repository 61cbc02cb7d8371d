import { duration, times, whole } from './measure';

export interface Series {
  readonly label: string;
  readonly colour: string;
  readonly dashed?: boolean;
  readonly points: readonly (readonly [versions: number, ms: number])[];
}

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [640, 340, 64, 170, 40, 46];

/** Time over the number of versions as SVG, with time on a logarithmic axis and each line named at its end. */
export function plot(title: string, all: readonly Series[]): string {
  const points = all.flatMap((series) => series.points);
  const most = Math.max(...points.map(([versions]) => versions));
  const powers = points.map(([, ms]) => Math.log10(ms));
  const [low, high] = [Math.floor(Math.min(...powers)), Math.ceil(Math.max(...powers))];
  const x = (versions: number) => Math.round(LEFT + ((WIDTH - LEFT - RIGHT) * versions) / most);
  const y = (ms: number) =>
    Math.round(HEIGHT - BOTTOM - ((HEIGHT - TOP - BOTTOM) * (Math.log10(ms) - low)) / (high - low));
  const text = (left: number, top: number, words: string, rest = '') =>
    `<text x="${left}" y="${top}" ${rest}>${words}</text>`;

  const grid = times(high - low + 1, (i) => 10 ** (low + i)).flatMap((ms) => [
    `<path d="M${LEFT} ${y(ms)}H${WIDTH - RIGHT}" stroke="#ddd"/>`,
    text(LEFT - 8, y(ms) + 4, duration(ms), 'text-anchor="end"'),
  ]);
  const ticks = all[0].points.map(([versions]) =>
    text(x(versions), HEIGHT - BOTTOM + 18, whole(versions), 'text-anchor="middle"'),
  );
  let free = 0;
  const lines = all
    .toSorted((a, b) => b.points.at(-1)![1] - a.points.at(-1)![1])
    .flatMap(({ label, colour, dashed, points: own }) => {
      const top = Math.max(y(own.at(-1)![1]) + 4, free);
      free = top + 15;
      const path = own.map(([versions, ms]) => `${x(versions)},${y(ms)}`).join(' ');
      return [
        `<polyline points="${path}" fill="none" stroke="${colour}" stroke-width="2"${dashed ? ' stroke-dasharray="6 4"' : ''}/>`,
        text(WIDTH - RIGHT + 8, top, label, `fill="${colour}"`),
      ];
    });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" font-family="sans-serif" font-size="12" fill="#333">`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    text(LEFT, 22, title, 'font-weight="bold"'),
    text((LEFT + WIDTH - RIGHT) / 2, HEIGHT - 8, 'versions', 'text-anchor="middle"'),
    ...grid,
    ...ticks,
    ...lines,
    '</svg>\n',
  ].join('\n');
}
