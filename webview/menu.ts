import { iconButton } from './controls';
import { html, icon as glyph } from './dom';

export interface MenuItem {
  readonly label: string;
  /** For an item that is turned on and off. */
  readonly checked?: boolean;
  readonly run: () => void;
}

/** A button that opens a menu. @param sections Is asked each time, for groups of items with their headings. */
export function menuButton(icon: string, label: string, sections: () => [string, MenuItem[]][]): HTMLElement {
  const menu = html('div', { class: 'popup menu', role: 'menu', 'aria-label': label, hidden: true });
  const setOpen = (open: boolean): void => {
    menu.hidden = !open;
    opener.setAttribute('aria-expanded', String(open));
  };
  const close = (): void => {
    setOpen(false);
    opener.focus();
  };
  const item = ({ label, checked, run }: MenuItem): HTMLElement => {
    const role =
      checked === undefined
        ? { role: 'menuitem' }
        : { role: 'menuitemcheckbox', 'aria-checked': String(checked) };
    const properties = { ...role, tabindex: -1, on: { click: () => (close(), run()) } };
    return html('button', properties, checked !== undefined && glyph('check'), label);
  };
  const opener = iconButton(icon, label, () => {
    if (!menu.hidden) return close();
    const groups = sections().map(([heading, items]) =>
      html('div', { role: 'group', 'aria-label': heading }, html('h3', {}, heading), ...items.map(item)),
    );
    menu.replaceChildren(...groups);
    setOpen(true);
    menu.querySelector('button')?.focus();
  });
  opener.setAttribute('aria-haspopup', 'menu');
  menu.addEventListener('keydown', (event) => {
    const items = [...menu.querySelectorAll('button')];
    const step = event.key === 'ArrowDown' ? 1 : event.key === 'ArrowUp' ? -1 : 0;
    if (event.key === 'Escape') close();
    else if (step !== 0)
      items.at((items.indexOf(event.target as HTMLButtonElement) + step) % items.length)?.focus();
  });
  const holder = html('span', { class: 'holder' }, opener, menu);
  holder.addEventListener(
    'focusout',
    ({ relatedTarget }) => holder.contains(relatedTarget as Node) || setOpen(false),
  );
  return holder;
}
