import { html } from './dom';

const LEAST = 80;
/** What the diagram keeps of the page's height. */
const SPARED = 160;
const KEY_STEP = 24;

/** The border below the version graph, which can be dragged or moved with the arrow keys. */
export function sash(resize: (height: number) => void): HTMLElement {
  const moveTo = (y: number): void => resize(Math.round(Math.max(LEAST, Math.min(innerHeight - SPARED, y))));
  const element: HTMLElement = html('div', {
    class: 'sash',
    role: 'separator',
    tabindex: 0,
    'aria-label': 'Height of the version graph',
    on: {
      pointerdown: ({ pointerId }) => element.setPointerCapture(pointerId),
      pointermove: ({ pointerId, clientY }) => element.hasPointerCapture(pointerId) && moveTo(clientY),
      keydown: ({ key }) => {
        const step = key === 'ArrowDown' ? KEY_STEP : key === 'ArrowUp' ? -KEY_STEP : 0;
        if (step !== 0) moveTo(element.offsetTop + step);
      },
    },
  });
  return element;
}
