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

const KEYWORDS = new Map([
  ['interface', 'interface'],
  ['enumeration', 'enum'],
  ['annotation', 'annotation'],
]);

const ARROWS: Record<LinkKind, string> = {
  inheritance: '-up-|>',
  realization: '.up.|>',
  association: '-->',
  composition: '*-->',
  nesting: '+--',
  reference: '..>',
};

/** Whatever Creole, the preprocessor or the diagram's own syntax could take for its own. */
const SPECIAL = /["'<>%&{}~|!@]|([-*/_=.[\]])(?=\1)|^[-+#*=.\s]/g;

export function writePlantUml({ flow, groups, connections }: TextDiagram): string {
  const lines = [
    '@startuml',
    'hide empty members',
    'set separator none',
    'skinparam classAttributeIconSize 0',
  ];
  if (flow === 'right') lines.push('left to right direction', 'hide circle');
  const alias = aliases();
  for (const [group, boxes] of groups) {
    const body = boxes.flatMap(classLines);
    if (group !== '') lines.push(`package "${escape(group)}" as _${alias(group)} {`);
    for (const line of body) lines.push(group === '' ? line : `  ${line}`);
    if (group !== '') lines.push('}');
  }
  return [...lines, ...connections.map(connectionLine), '@enduml', ''].join('\n');
}

function classLines({ alias, title, stereotype, abstract, rows, change }: TextBox): string[] {
  const keyword = KEYWORDS.get(stereotype ?? '');
  const mark = keyword === undefined && stereotype ? ` <<${escape(stereotype)}>>` : '';
  const colour = change ? ` ${COLOURS[change].fill}` : '';
  const head = `${keyword ?? (abstract ? 'abstract class' : 'class')} "${escape(title)}" as ${alias}${mark}${colour}`;
  return rows.length === 0 ? [head] : [`${head} {`, ...rows.map((row) => `  ${memberLine(row)}`), '}'];
}

function memberLine(row: Row<unknown>): string {
  const [sign, text] = splitRow(row);
  const style = row.style ? `{${row.style}} ` : '';
  return `{${row.compartment === 'operation' ? 'method' : 'field'}} ${style}${sign}${escape(text)}`;
}

function connectionLine({ from, to, kind, label, multiplicity }: Connection): string {
  const end = multiplicity ? ` "${multiplicity}"` : '';
  return `${from} ${ARROWS[kind]}${end} ${to}${label ? ` : ${escape(label)}` : ''}`;
}

/** Older releases of PlantUML fail on the character references of `$` and `\`. The former needs none. */
function escape(text: string): string {
  return (oneLine(text) || ' ')
    .replace(SPECIAL, (character) => `&#${character.charCodeAt(0)};`)
    .replaceAll('\\', '\\\\');
}
