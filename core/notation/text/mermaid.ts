import type { LinkKind, Row } from '../notation';
import {
  aliases,
  COLOURS,
  oneLine,
  splitRow,
  type Connection,
  type TextBox,
  type TextDiagram,
} from './text-diagram';

/** Each with the end that a layout should put first on its left. */
const ARROWS: Record<LinkKind, string> = {
  inheritance: '<|--',
  realization: '<|..',
  association: '-->',
  composition: '*-->',
  nesting: 'o--',
  reference: '..>',
};

/** All but letters, digits and the punctuation that means nothing to Mermaid or to its Markdown. */
const SPECIAL =
  /[^\p{L}\p{N}\p{M} ,._«»?=-]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|^[ -]|(?<=^\d+)\.|(?<=direction) /gu;

export function writeMermaid({ flow, groups, connections }: TextDiagram): string {
  const lines = ['classDiagram', `  direction ${flow === 'right' ? 'LR' : 'TB'}`];
  const alias = aliases();
  for (const [group, boxes] of groups) {
    // A namespace has no label apart from its identifier, which is shared with the classes.
    if (group !== '') lines.push(`  namespace ${alias(group).replace(/_1$/, '')}_ {`);
    for (const line of boxes.flatMap(classLines)) lines.push((group === '' ? '  ' : '    ') + line);
    if (group !== '') lines.push('  }');
  }
  for (const connection of connections) lines.push(`  ${connectionLine(connection)}`);
  for (const { alias, change } of [...groups.values()].flat()) {
    if (change)
      lines.push(
        `  style ${alias} fill:${COLOURS[change].fill},stroke:${COLOURS[change].stroke},color:#1f2328`,
      );
  }
  return [...lines, ''].join('\n');
}

function classLines({ alias, title, stereotype, abstract, rows }: TextBox): string[] {
  const annotation = stereotype ?? (abstract ? 'abstract' : undefined);
  const body = [...(annotation ? [`<<${escape(annotation)}>>`] : []), ...rows.map(memberLine)];
  const head = `class ${alias}["${escape(title)}"]`;
  return body.length === 0 ? [head] : [`${head} {`, ...body.map((line) => `  ${line}`), '}'];
}

/** Mermaid takes a member with parentheses for a method, and puts the colon before its result itself. */
function memberLine(row: Row<unknown>): string {
  const [sign, text] = splitRow(row);
  const style = row.style === 'static' ? '$' : row.style === 'abstract' ? '*' : '';
  const call = row.compartment === 'operation' ? /^\((.*)\)(?:: (.*))?$/s.exec(row.detail ?? '') : null;
  if (!call) return `${sign}${inMember(text)}${style}`;
  return `${sign}${escape(row.name)}(${call[1] && inMember(call[1])})${call[2] ? ` ${inMember(call[2])}` : ''}${style}`;
}

function inMember(text: string): string {
  return escape(text).replaceAll('#58; ', ': ');
}

function connectionLine({ from, to, kind, label, multiplicity }: Connection): string {
  const text = label ? ` : ${escape(label)}` : '';
  if (ARROWS[kind].startsWith('<')) return `${to} ${ARROWS[kind]} ${from}${text}`;
  const end = multiplicity ? ` "${multiplicity}"` : '';
  return `${from} ${ARROWS[kind]}${end} ${to}${text}`;
}

function escape(text: string): string {
  return (oneLine(text) || ' ').replace(SPECIAL, (character) => `#${character.codePointAt(0)};`);
}
