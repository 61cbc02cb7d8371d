/** The page of the rule diagram. It draws what it is sent, and keeps only the choice of the form. */
import type {
  Form,
  FormName,
  FromDiagram,
  Mark,
  Picture,
  PictureClause,
  ToDiagram,
} from '../../core/language/protocol';
import { html } from '../dom';
import { draw } from './drawing';
import { MARKS, signOf } from './notation';

declare function acquireVsCodeApi(): {
  postMessage(message: FromDiagram): void;
  getState(): { form: FormName } | undefined;
  setState(state: { form: FormName }): void;
};

const FORMS: Readonly<Record<FormName, string>> = { rule: 'Rule', forward: 'Forward', backward: 'Backward' };

function start(): void {
  const host = acquireVsCodeApi();
  let chosen = host.getState()?.form ?? 'rule';
  let picture: Picture | undefined;
  const heading = html('h1', {});
  const notice = html('p', { class: 'notice', role: 'status' });
  const content = html('main', {});
  const choices = (Object.keys(FORMS) as FormName[]).map((form) => {
    const input = html('input', { type: 'radio', name: 'form', checked: form === chosen });
    input.addEventListener('change', () => {
      host.setState({ form: (chosen = form) });
      render();
    });
    return html('label', {}, input, FORMS[form]);
  });
  const forms = html(
    'div',
    { class: 'forms', role: 'radiogroup', 'aria-label': 'Form', hidden: '' },
    ...choices,
  );
  document.body.append(html('header', { class: 'rule' }, heading, forms), notice, content);

  function render(): void {
    forms.hidden = !picture?.forms.forward;
    heading.replaceChildren(...(picture ? title(picture) : []));
    if (!picture) return content.replaceChildren();
    const form = picture.forms[chosen] ?? picture.forms.rule;
    const remarks = form.remarks.map((remark) => html('p', { class: 'remark' }, remark));
    const drawing =
      form.nodes.length > 0 &&
      draw(picture, form, ({ line, column }) => host.postMessage({ type: 'reveal', line, column }));
    content.replaceChildren(
      ...remarks,
      drawing || '',
      html('ul', { class: 'clauses' }, ...form.clauses.map(clause)),
      legend(form),
    );
  }

  window.addEventListener('message', ({ data }: MessageEvent<ToDiagram>) => {
    notice.textContent = data.notice ?? '';
    content.classList.toggle('stale', data.notice !== undefined);
    // Most messages follow a move of the cursor within one rule.
    if (JSON.stringify(data.picture) === JSON.stringify(picture)) return;
    picture = data.picture;
    render();
  });
  host.postMessage({ type: 'ready' });
}

function title({ kind, name, ancestors }: Picture): (Node | string)[] {
  const inherited = ancestors.length > 0 ? ` with all of ${ancestors.join(', ')}` : '';
  return [html('small', {}, `${kind} `), name, html('small', {}, inherited)];
}

function clause(part: PictureClause): HTMLElement {
  const isCondition = part.mark === 'forbid' || part.mark === 'require';
  const keyword = isCondition ? `${signOf(part)} ${part.keyword}` : part.keyword;
  return html('li', { class: part.mark }, html('b', {}, keyword), ' ', html('code', {}, part.text));
}

function legend({ nodes, edges }: Form): HTMLElement {
  const used = (Object.keys(MARKS) as Mark[]).filter((mark) =>
    [...nodes, ...edges].some((part) => part.mark === mark),
  );
  const items = used.map((mark) =>
    html('li', { class: mark }, html('b', {}, MARKS[mark].sign), MARKS[mark].meaning),
  );
  return html('ul', { class: 'legend', 'aria-label': 'Legend' }, ...items);
}

start();
