import type { LinkKind, Row } from '../notation';
import { oneLine, splitRow, type Connection, type TextBox, type TextDiagram } from './text-diagram';

/** Generalizations are written from the supertype, so that it comes first in the layout. */
const STYLES: Record<LinkKind, string> = {
  inheritance: 'dir=back, arrowtail=onormal',
  realization: 'dir=back, arrowtail=onormal, style=dashed',
  association: 'arrowhead=vee',
  composition: 'dir=both, arrowtail=diamond, arrowhead=vee',
  nesting: 'dir=back, arrowtail=odot',
  reference: 'arrowhead=vee, style=dashed',
};

export function writeDot({ flow, groups, connections }: TextDiagram): string {
  const lines = [
    'digraph {',
    `  graph [rankdir=${flow === 'right' ? 'LR' : 'TB'}, fontname="Helvetica"];`,
    '  node [shape=plain, fontname="Helvetica", fontsize=11];',
    '  edge [fontname="Helvetica", fontsize=10];',
  ];
  [...groups].forEach(([group, boxes], index) => {
    if (group !== '') lines.push(`  subgraph cluster_${index} {`, `    label=<${escape(group)}>;`);
    for (const entry of boxes) lines.push((group === '' ? '  ' : '    ') + nodeLine(entry));
    if (group !== '') lines.push('  }');
  });
  return [...lines, ...connections.map((connection) => `  ${edgeLine(connection)}`), '}', ''].join('\n');
}

function nodeLine({ alias, title, stereotype, abstract, rows }: TextBox): string {
  const name = `<b>${abstract ? `<i>${escape(title)}</i>` : escape(title)}</b>`;
  const cells = [`<td>${stereotype ? `«${escape(stereotype)}»<br/>` : ''}${name}</td>`];
  for (const compartment of new Set(rows.map((row) => row.compartment))) {
    const texts = rows.filter((row) => row.compartment === compartment).map(rowText);
    cells.push(`<td align="left" balign="left">${texts.join('<br/>')}</td>`);
  }
  const table = cells.map((cell) => `<tr>${cell}</tr>`).join('');
  return `${alias} [label=<<table border="0" cellborder="1" cellspacing="0" cellpadding="4">${table}</table>>];`;
}

function rowText(row: Row<unknown>): string {
  const text = escape(splitRow(row).join(' ').trimStart());
  return row.style === 'static' ? `<u>${text}</u>` : row.style === 'abstract' ? `<i>${text}</i>` : text;
}

function edgeLine({ from, to, kind, label, multiplicity }: Connection): string {
  const ends = kind === 'inheritance' || kind === 'realization' ? `${to} -> ${from}` : `${from} -> ${to}`;
  const texts = [label && `label=<${escape(label)}>`, multiplicity && `headlabel=<${escape(multiplicity)}>`];
  return `${ends} [${[STYLES[kind], ...texts.filter(Boolean)].join(', ')}];`;
}

/** For an HTML-like label, in which Graphviz still replaces `\N` and its like. */
function escape(text: string): string {
  return (oneLine(text).trim() || '\u00a0')
    .replace(/[&<>"[\]{}]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replaceAll('\\', '\\\\');
}
