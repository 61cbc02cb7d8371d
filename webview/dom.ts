const PAINT_MS = 100;

export type Child = Node | string | false | undefined;

/** Attributes, and under `on` listeners. An attribute that is `false` or `undefined` is left out. */
export interface Properties {
  readonly on?: { readonly [Type in keyof HTMLElementEventMap]?: (event: HTMLElementEventMap[Type]) => void };
  readonly [attribute: string]: string | number | boolean | object | undefined;
}

/** Makes an element. Strings become text nodes, so nothing in them is ever taken for markup. */
export function html(tag: string, properties: Properties = {}, ...children: Child[]): HTMLElement {
  return filled(document.createElement(tag), properties, children);
}

export function svg(tag: string, properties: Properties = {}, ...children: Child[]): SVGElement {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), properties, children);
}

export function span(className: string, ...children: Child[]): HTMLElement {
  return html('span', { class: className }, ...children);
}

export function icon(name: string): HTMLElement {
  return html('span', { class: `codicon codicon-${name}`, 'aria-hidden': 'true' });
}

export function classes(...names: (string | false | undefined)[]): string {
  return names.filter(Boolean).join(' ');
}

/** Replaces the children. The focus goes back to the control with the same `data-control`, if there is one. */
export function fill(parent: Element, ...children: Child[]): void {
  const active = document.activeElement;
  const control = parent.contains(active) ? active?.getAttribute('data-control') : undefined;
  parent.replaceChildren(...present(children));
  if (!control) return;
  const controls = [...parent.querySelectorAll<HTMLElement>('[data-control]')];
  controls.find(({ dataset }) => dataset.control === control)?.focus({ preventScroll: true });
}

/** Resolves once the next frame is painted. A hidden page paints none, so it waits only so long. */
export function painted(): Promise<void> {
  return new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, PAINT_MS);
  });
}

function filled<E extends Element>(element: E, { on = {}, ...attributes }: Properties, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === true) element.setAttribute(name, '');
    else if (typeof value === 'string' || typeof value === 'number')
      element.setAttribute(name, String(value));
  }
  for (const [type, listener] of Object.entries(on))
    element.addEventListener(type, listener as EventListener);
  element.append(...present(children));
  return element;
}

function present(children: Child[]): (Node | string)[] {
  return children.filter((child) => child !== false && child !== undefined);
}
