import type { History } from '../../core/analysis/history';
import type { Version } from '../../core/versions/graph';
import { shortName } from '../output';

/** How a report for people can be written. */
export const REPORT_FORMATS = ['text', 'markdown', 'json'] as const;

export type ReportFormat = (typeof REPORT_FORMATS)[number];

/** How `diff` can draw its changes, each with the endings of its files. */
const DIAGRAM_FILES = { mermaid: /\.(mmd|mermaid)$/i, plantuml: /\.(puml|plantuml)$/i, svg: /\.svg$/i };

export type DiagramFormat = keyof typeof DIAGRAM_FILES;

export const DIAGRAM_FORMATS = Object.keys(DIAGRAM_FILES) as DiagramFormat[];

export interface ReportFlags {
  readonly format?: string;
  readonly json?: boolean;
  readonly out?: string;
}

/** What `--format`, `--json` and the name of the output file come to. */
export function reportFormat({ format, json, out }: ReportFlags): ReportFormat {
  if (json || format === 'json') return 'json';
  return format === 'markdown' || (format === undefined && out?.endsWith('.md')) ? 'markdown' : 'text';
}

export function diagramFormat({ format, json, out = '' }: ReportFlags): DiagramFormat | undefined {
  return DIAGRAM_FORMATS.find(
    (it) => !json && (format === undefined ? DIAGRAM_FILES[it].test(out) : format === it),
  );
}

/** A name or a value as Markdown code, whatever it holds. */
export function code(text: string): string {
  const line = text.replace(/\s*[\r\n]\s*/g, ' ');
  const fence = '`'.repeat(1 + Math.max(0, ...(line.match(/`+/g) ?? []).map(({ length }) => length)));
  return fence.length > 1 || line.trim() === '' ? `${fence} ${line} ${fence}` : `${fence}${line}${fence}`;
}

/** A sentence that Markdown leaves as it is. */
export function prose(text: string): string {
  return text.replace(/\s*[\r\n]\s*/g, ' ').replace(/[\\`*_[\]<>&|~$!#@]|^[-+=]|(?<=^\d+)[.)]/g, '\\$&');
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A version as `git log --oneline` shows it. */
export function oneLine(history: History, version: Version): string {
  const { name, kind, subject } = history.info(version);
  return kind === 'commit' ? `${shortName(name)} ${subject}` : name;
}
