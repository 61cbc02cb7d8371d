import type { HostCommand, Status } from '../core/view/protocol';
import { button, link, progressRing } from './controls';
import { fill, html, icon, type Child } from './dom';
import type { Host } from './host';
import { WORKTREE } from './view';

/** Takes the place of the explorer while there is nothing to explore. */
export class Notice {
  readonly element = html('div', { class: 'notice', role: 'status' });
  private readonly phase = html('p', { class: 'hint' });
  private kind?: Status['kind'];

  constructor(private readonly host: Host) {}

  show(status: Status): void {
    this.element.hidden = status.kind === 'ready';
    this.element.dataset.kind = status.kind;
    if (status.kind === 'loading') {
      const { phase = '', done, total } = status.progress ?? {};
      const counts = [done, total].flatMap((count) => count?.toLocaleString('en') ?? []).join(' of ');
      this.phase.textContent = [phase, counts].filter(Boolean).join(': ');
    }
    // While loading, the button has to stay the same one to be pressed.
    if (status.kind !== 'loading' || this.kind !== 'loading') fill(this.element, ...this.contents(status));
    this.kind = status.kind;
  }

  private contents(status: Status): Child[] {
    const { host } = this;
    const heading = (text: string): HTMLElement => html('h1', {}, text);
    const hint = (text: string | undefined): Child =>
      text !== undefined && html('p', { class: 'hint' }, text);
    const commands = (...entries: [string, HostCommand][]): HTMLElement =>
      html(
        'div',
        { class: 'buttons' },
        ...entries.map(([label, command], index) =>
          button(
            label,
            () => host.post({ type: 'command', command }),
            index === 0 && command !== 'cancel' ? 'primary' : 'secondary',
          ),
        ),
      );
    switch (status.kind) {
      case 'ready':
        return [];
      case 'loading':
        return [
          progressRing(),
          heading('Transforming all versions…'),
          this.phase,
          commands(['Cancel', 'cancel']),
        ];
      case 'empty':
        return [
          ...[icon('type-hierarchy'), heading(status.message), hint(status.hint)],
          commands(
            ['Try Again', 'retry'],
            ['New Transformation…', 'newTransformation'],
            ['Open Example', 'openExample'],
          ),
        ];
      case 'untrusted':
        return [
          ...[icon('shield'), heading('This window is in Restricted Mode.')],
          hint(
            "MVTGG reads history with Git, which can run programs that a repository's configuration names. It waits until you trust the folder.",
          ),
          commands(['Manage Workspace Trust', 'manageTrust']),
        ];
      case 'error': {
        const { message, place } = status;
        const open = (): void => host.post({ type: 'open', version: WORKTREE, place: place! });
        const where = place && [place.file, place.line, place.column].filter(Boolean).join(':');
        return [
          ...[icon('error'), heading(message), where && link(where, open), hint(status.hint)],
          commands(['Try Again', 'retry'], ['Show Log', 'showLog']),
        ];
      }
    }
  }
}
