/** The controls. This is the one module that knows the toolkit. */
import {
  provideVSCodeDesignSystem,
  vsCodeButton,
  vsCodeDropdown,
  vsCodeOption,
  vsCodeProgressRing,
  vsCodeTextField,
} from '@vscode/webview-ui-toolkit';
import { fill, html, icon, span, type Child } from './dom';
import type { Actions } from './view';

/** With more options than this, a list needs a search, and the toolkit's takes seconds to build. */
const FEW_OPTIONS = 20;

export type Field = HTMLElement & { value: string };

export function registerControls(): void {
  provideVSCodeDesignSystem().register(
    vsCodeButton(),
    vsCodeDropdown(),
    vsCodeOption(),
    vsCodeProgressRing(),
    vsCodeTextField(),
  );
}

export function button(
  label: string,
  click: () => void,
  look: 'primary' | 'secondary' = 'secondary',
): HTMLElement {
  return html('vscode-button', { appearance: look, 'data-control': label, on: { click } }, label);
}

export function iconButton(name: string, label: string, click: () => void): HTMLElement {
  const properties = {
    class: 'tool',
    title: label,
    'aria-label': label,
    'data-control': label,
    on: { click },
  };
  return html('button', properties, icon(name));
}

/** A button that reads as a link. */
export function link(control: string, click: () => void, ...children: Child[]): HTMLElement {
  const properties = { class: 'link', 'data-control': control, on: { click } };
  return html('button', properties, ...(children.length > 0 ? children : [control]));
}

export function textField(label: string, input: (text: string) => void): Field {
  const start = icon('search');
  start.slot = 'start';
  const field = html(
    'vscode-text-field',
    { placeholder: label },
    html('span', { class: 'unseen' }, label),
    start,
  ) as Field;
  field.addEventListener('input', () => input(field.value));
  return field;
}

export function progressRing(): HTMLElement {
  return html('vscode-progress-ring');
}

export type Option = readonly [value: string, label: string];

/**
 * A drop-down list that is made anew only when what it shows differs, so that it stays open meanwhile. A long
 * one opens as VS Code's quick pick.
 */
export class Dropdown {
  readonly element = html('span', { class: 'dropdown' });
  private options = '';
  private value = '';

  constructor(
    private readonly label: string,
    private readonly actions: Actions,
    private readonly choose: (value: string) => void,
  ) {}

  show(options: readonly Option[], value: string): void {
    if (JSON.stringify(options) === this.options && value === this.value) return;
    [this.options, this.value] = [JSON.stringify(options), value];
    fill(this.element, options.length > FEW_OPTIONS ? this.picker(options) : this.list(options));
  }

  private list(options: readonly Option[]): HTMLElement {
    const items = options.map(([value, label]) =>
      html('vscode-option', { value, selected: value === this.value }, label),
    );
    const field = html(
      'vscode-dropdown',
      { 'aria-label': this.label, title: this.label, position: 'below' },
      ...items,
    ) as Field;
    field.addEventListener('change', () => {
      if (field.value !== this.value) this.choose((this.value = field.value));
    });
    return field;
  }

  private picker(options: readonly Option[]): HTMLElement {
    const { actions, label } = this;
    const labels = options.map(([, text]) => text);
    const chosen = labels[options.findIndex(([value]) => value === this.value)];
    const click = (): void =>
      actions.attempt(async () => {
        const index = await actions.host.pick(`Choose a ${label.toLowerCase()}`, labels);
        if (index !== null) this.choose(options[index][0]);
      });
    const title = `${label}: ${chosen}`;
    const properties = { class: 'picker', title, 'aria-label': title, 'data-control': label, on: { click } };
    return html('button', properties, span('', chosen), icon('chevron-down'));
  }
}
