import { classes, svg } from '../dom';
import type { History } from './history';
import type { Lanes, Track } from './lanes';
import type { Line } from './lines';

export const LINE_HEIGHT = 24;
const LANE_WIDTH = 14;
const COLOURS = 6;
/** Up to this many lanes, the texts of all lines start at the same place. */
const ALIGNED_LANES = 5;
/** More lanes than this are drawn closer together. */
const ROOMY_LANES = 12;

/** Lanes beyond this are cut off by styles/versions.css, so that the texts keep their room. */
const MAX_INDENT = 260;

export function colourClass(colour: number): string {
  return `lane-${colour % COLOURS}`;
}

/** Where the text of a line starts. */
export function indentOf(lanes: Lanes, index: number): number {
  const last = Math.max(lanes.dots[index].width, Math.min(lanes.width, ALIGNED_LANES)) - 1;
  return Math.min(MAX_INDENT, xOf(lanes, last) + 14);
}

/** Draws the tracks and dots of the lines from `first` to before `end`, with the top of `first` at 0. */
export function drawTracks(
  history: History,
  lines: readonly Line[],
  lanes: Lanes,
  first: number,
  end: number,
): SVGElement[] {
  // Tracks can be thousands of lines long, so they are cut off outside the window.
  const y = (index: number): number =>
    (Math.max(first - 3, Math.min(end + 3, index)) - first + 0.5) * LINE_HEIGHT;
  const bend = (fromX: number, toX: number, top: number): string => {
    const middle = top + LINE_HEIGHT / 2;
    return `C${fromX} ${middle + 4} ${toX} ${middle - 4} ${toX} ${top + LINE_HEIGHT}`;
  };
  const path = ({ from, to, lane }: Track): string => {
    const [start, way, finish] = [lanes.dots[from].lane, lane, lanes.dots[to].lane].map((it) =>
      xOf(lanes, it),
    );
    if (to === from + 1) return `M${start} ${y(from)}${bend(start, finish, y(from))}`;
    const low = y(to) - LINE_HEIGHT;
    return `M${start} ${y(from)}${bend(start, way, y(from))}V${low}${bend(way, finish, low)}`;
  };
  const isCommit = (index: number): boolean => history.get(lines[index].key)!.kind === 'commit';
  const tracks = lanes.tracks
    .filter(({ from, to }) => from < end && to >= first)
    .map((it) =>
      svg('path', { class: classes(colourClass(it.colour), !isCommit(it.from) && 'tentative'), d: path(it) }),
    );
  const dots = lines.slice(first, end).map(({ key, parents, folded }, offset) => {
    const { lane, colour } = lanes.dots[first + offset];
    const hollow = folded !== undefined || !isCommit(first + offset) || key === history.head;
    return svg('circle', {
      class: classes(colourClass(colour), hollow && 'hollow', !isCommit(first + offset) && 'tentative'),
      cx: xOf(lanes, lane),
      cy: y(first + offset),
      r: folded || (parents.length > 1 && !hollow) ? 2.5 : 4,
    });
  });
  return [...tracks.reverse(), ...dots];
}

function xOf({ width }: Lanes, lane: number): number {
  return 16 + lane * Math.max(5, Math.floor(LANE_WIDTH * Math.min(1, ROOMY_LANES / width)));
}
