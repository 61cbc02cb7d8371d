import { layOutWithElk } from '../../core/node/elk';
import { writeMermaid } from '../../core/notation/text/mermaid';
import { writePlantUml } from '../../core/notation/text/plantuml';
import { writeSvg } from '../../core/notation/text/svg';
import type { ChangeDiagram } from '../../core/view/change-diagram';
import { count } from '../output';
import type { DiagramFormat } from './style';

export function diagramAsText(diagram: ChangeDiagram, format: DiagramFormat): Promise<string> | string {
  if (format === 'svg') return writeSvg(diagram, layOutWithElk);
  return format === 'mermaid' ? writeMermaid(diagram) : writePlantUml(diagram);
}

/** A block that GitHub and GitLab draw. Mermaid's escapes leave no backtick that could end it. */
export function diagramAsMarkdown(diagram: ChangeDiagram): string[] {
  if (diagram.groups.size === 0) return [];
  const omission = omissionIn(diagram);
  return ['', '```mermaid', writeMermaid(diagram).trimEnd(), '```', ...(omission ? ['', omission] : [])];
}

export function omissionIn({ omitted }: ChangeDiagram): string | undefined {
  return omitted > 0
    ? `The diagram leaves out ${count(omitted, 'changed box', 'changed boxes')}.`
    : undefined;
}
