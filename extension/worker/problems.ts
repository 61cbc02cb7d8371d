import { checkHistory } from '../../core/analysis/check/check';
import type { Finding } from '../../core/analysis/findings';
import { WORKTREE, type History } from '../../core/analysis/history';
import type { Place, Problem } from '../../core/errors';
import type { LiveHistory } from '../../core/workspace/history/live-history';
import type { Update } from '../../core/workspace/history/update';
import type { Version } from '../../core/versions/graph';
import type { Side } from '../../core/view/protocol';
import { counted } from '../text';

/** The most problems of one kind. The Problems panel shows no more than a thousand for a file either. */
const MOST = 500;

export interface RelatedProblem extends Problem {
  /** Where the other elements are that take part in it. */
  readonly related?: readonly Place[];
}

/** A problem with elements of the input model, the main one first, whose places are yet to be found. */
interface ElementProblem extends Problem {
  readonly ids: readonly string[];
}

/** What is wrong in the working tree. Most edits move elements and change none, so only places are found anew. */
export class WorkingProblems {
  private found?: ElementProblem[];
  private checked?: readonly Finding[];

  constructor(private readonly history: LiveHistory) {}

  update({ added, changes }: Update): void {
    if (added.includes(WORKTREE) || changes.length > 0) this.found = this.checked = undefined;
  }

  /** Checks once after an edit, as that keeps the worker from the next keystroke. */
  findings(): readonly Finding[] {
    const { graph, sets } = this.history.transformation.space;
    return (this.checked ??= checkHistory(this.history, { within: sets.only(graph.get(WORKTREE)) }));
  }

  /** What is written nowhere is reported at the grammar, the model's file or the configuration. */
  async list(): Promise<RelatedProblem[]> {
    const { history } = this;
    const { graph, sets } = history.transformation.space;
    const version = graph.find(WORKTREE);
    if (version === undefined) return [];
    const unreadable = history
      .problems()
      .filter(({ versions }) => sets.has(versions, version))
      .map(({ severity, message, code, place, hint }) => ({ severity, message, code, place, hint }));
    this.found ??= [
      ...untranslated(history, version),
      ...ambiguities(history, version),
      ...violations(history, version, this.findings()),
    ];
    const all = [...new Set(this.found.flatMap(({ ids }) => ids))];
    const places = new Map((await history.locate(version, all)).map((place, i) => [all[i], place]));
    const placed = this.found.map(({ ids, ...problem }) => {
      const [place, ...related] = [...new Set(ids)].flatMap((id) => places.get(id) ?? []);
      return { ...problem, place, related };
    });
    const { grammarFile, declared, pattern } = history.setup;
    const file = grammarFile ?? pattern.single;
    const fallback = file === undefined ? declared.places?.grammar : { file };
    return [...unreadable, ...placed].map((problem) => ({ ...problem, place: problem.place ?? fallback }));
  }
}

function inputId({ transformation }: History, version: Version, side: Side, id: string): string | undefined {
  if (transformation[side] === transformation.input) return id;
  const node = transformation.output.find(id, version);
  const counterpart = node === undefined ? undefined : transformation.counterparts(side, node, version).at(0);
  return counterpart === undefined ? undefined : transformation.input.nodes.id(counterpart);
}

function untranslated({ transformation }: History, version: Version): ElementProblem[] {
  const all = transformation.untranslated(transformation.space.sets.only(version));
  const { edges } = transformation.input;
  const nodes = new Set(all.filter(({ kind }) => kind === 'node').map(({ node }) => node));
  // An edge at an untranslated node is no news.
  const elements = all.filter(
    ({ kind, node, element }) => kind === 'node' || !(nodes.has(node) || nodes.has(edges.target[element])),
  );
  return limited(elements, 'untranslated element', (element) => ({
    ids: [transformation.input.nodes.id(element.node)],
    severity: 'warning',
    code: 'untranslated',
    message: `No rule translates this ${element.type}${element.kind === 'edge' ? ' reference' : ''}.`,
    hint: transformation.explain(element, version).reason,
  }));
}

function ambiguities({ transformation }: History, version: Version): ElementProblem[] {
  const all = transformation.ambiguities(transformation.space.sets.only(version));
  return limited(all, 'ambiguous element', ({ id, winner, loser }) => ({
    ids: [id],
    severity: 'warning',
    code: 'ambiguous',
    ...(winner === loser
      ? {
          message: `The rule ${winner} can translate this element in several ways.`,
          hint: `The first by its ids was taken. If that is meant, add 'prefer first ${winner}' to the grammar.`,
        }
      : {
          message: `The rules ${winner} and ${loser} can both translate this element.`,
          hint: `${winner} was taken. If that is meant, add 'prefer ${winner} over ${loser}' to the grammar.`,
        }),
  }));
}

function violations(history: History, version: Version, findings: readonly Finding[]): ElementProblem[] {
  const all = findings.filter(({ kind }) => kind !== 'unreadable');
  return limited(all, 'finding', ({ kind, message, side, elements }) => ({
    ids: elements.flatMap((id) => inputId(history, version, side, id) ?? []),
    severity: 'warning',
    code: kind,
    message,
  }));
}

function limited<T>(
  items: readonly T[],
  noun: string,
  describe: (item: T) => ElementProblem,
): ElementProblem[] {
  const problems = items.slice(0, MOST).map(describe);
  if (items.length <= MOST) return problems;
  const message = `The list leaves out ${counted(items.length - MOST, `more ${noun}`)}.`;
  return [...problems, { ids: [], severity: 'info', message }];
}
