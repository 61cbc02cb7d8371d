import { InputError } from '../errors';
import { deriveRules } from '../grammar/derive';
import { inputSide, otherSide, type Direction, type Grammar, type Side } from '../grammar/grammar';
import type { Model } from '../model/model';
import type { MultiVersionModel } from '../model/multi-version';
import type { NodeId } from '../model/nodes';
import { outline, proj, type Ranking } from '../model/proj';
import type { Task } from '../task';
import type { Version } from '../versions/graph';
import { NO_VERSIONS, type VersionSet } from '../versions/sets';
import type { VersionSpace } from '../versions/space';
import type { Scalar } from '../versions/values';
import { findAmbiguities, type Ambiguity } from './ambiguities';
import { correspondenceModel, listLinks, oriented } from './correspondences';
import { INPUT_NODES, OUTPUT_NODES, type Table } from './matching/tables';
import { OutputOrder } from './order/triple-order';
import { applySteps } from './repair/apply-steps';
import { ChangedElements } from './repair/changed-elements';
import { CompetingRules } from './repair/competing-rules';
import { checkShape, type Correspondence, type Step, type VersionChange } from './steps';
import { Translator } from './translator';
import { Triple } from './triple';
import { Explainer, isIgnored, listUntranslated, type Explanation, type Untranslated } from './untranslated';

export type { Ambiguity, Explanation, Untranslated };

export interface TransformOptions {
  /** Forward unless given, or unless the grammar only runs backward. */
  readonly direction?: Direction;
  /** Values for the grammar's options. */
  readonly options?: Readonly<Record<string, Scalar>>;
}

export function directionOf(grammar: Grammar, { direction }: TransformOptions): Direction {
  return direction ?? grammar.direction ?? 'forward';
}

/** A rule, and the nodes that it has translated and created at one match. */
interface RuleApplication extends Readonly<Record<Side, NodeId[]>> {
  readonly rule: string;
}

/** A grammar run over all versions of a model at once, and kept at its fixpoint while the history changes. */
export class Transformation {
  readonly space: VersionSpace;
  /** The model that is derived: the target going forward, and the source going backward. */
  readonly output: MultiVersionModel;
  readonly source: MultiVersionModel;
  readonly target: MultiVersionModel;
  /** @internal */
  readonly triple: Triple;
  private readonly inputSide: Side;
  private readonly translator: Translator;
  private readonly competing: CompetingRules;
  private readonly changed: ChangedElements;
  private explainer?: Explainer;

  private constructor(
    readonly grammar: Grammar,
    readonly input: MultiVersionModel,
    readonly direction: Direction,
    readonly options: Readonly<Record<string, Scalar>>,
  ) {
    this.inputSide = inputSide(direction);
    if (input.metamodel !== grammar[this.inputSide]) {
      throw new InputError(
        `The model was not read with the ${this.inputSide} metamodel of the grammar ${grammar.name}.`,
      );
    }
    const rules = deriveRules(grammar, direction, options);
    this.space = input.space;
    this.triple = new Triple(input, grammar[otherSide(this.inputSide)], rules);
    this.output = this.triple.output;
    [this.source, this.target] = direction === 'forward' ? [input, this.output] : [this.output, input];
    this.translator = new Translator(this.triple);
    this.competing = new CompetingRules(grammar, direction, rules);
    this.changed = new ChangedElements(input);
  }

  /** Transforms all versions jointly. From then on the input must change only through `apply` and `discard`. */
  static run(
    grammar: Grammar,
    input: MultiVersionModel,
    settings: TransformOptions & Task = {},
  ): Transformation {
    const direction = directionOf(grammar, settings);
    const transformation = new Transformation(grammar, input, direction, settings.options ?? {});
    transformation.translator.translateAll(settings);
    return transformation;
  }

  /** How many applications there are. One that holds in many versions counts once. */
  get ruleApplications(): number {
    const { applications, rules, sets } = this.triple;
    let count = 0;
    for (let row = 1; row < applications.end; row++) {
      if (rules[applications.rule[row]].implicit) continue;
      if (sets.intersect(applications.presence[row], sets.all) !== NO_VERSIONS) count++;
    }
    return count;
  }

  /**
   * Changes the history in one atomic step: if any part of it is refused, nothing has changed. Rows and version
   * sets from before the call are invalid afterwards.
   */
  apply(steps: readonly Step[]): VersionChange[] {
    const { graph } = this.space;
    steps.forEach(checkShape);
    const undoLog = applySteps(steps, this.translator, this.competing, this.changed);
    const changes = undoLog.changes().map(({ version, input, output, links }) => {
      const [source, target] = this.direction === 'forward' ? [input, output] : [output, input];
      const [added, removed] = [links.added, links.removed].map((all) =>
        all.map((it) => oriented(it, this.inputSide)),
      );
      return { version: graph.name(version), source, correspondences: { added, removed }, target };
    });
    this.space.collectIfDue();
    return changes;
  }

  /**
   * Like `apply`, without the time that it takes to spell out what has changed.
   * @internal
   */
  applyQuietly(steps: readonly Step[]): void {
    applySteps(steps, this.translator, this.competing, this.changed);
    this.space.collectIfDue();
  }

  /** Takes a version without children out of the history. */
  discard(name: string): void {
    this.space.graph.discard(this.space.graph.get(name));
    this.space.collectIfDue();
  }

  /** One version of the source, the correspondence graph or the target, as plain data. */
  project(version: Version, side: Side | 'corr'): Model {
    if (side === 'corr') {
      const sides = { source: this.project(version, 'source'), target: this.project(version, 'target') };
      return correspondenceModel(this.correspondences(version), sides);
    }
    const ranking = side === this.inputSide ? {} : this.rank(version);
    return proj(this[side], version, outline(this[side], version, ranking));
  }

  /** The links of a version, in no particular order. */
  correspondences(version: Version): (Correspondence & { readonly rule: string })[] {
    return listLinks(this.triple, version, this.inputSide);
  }

  /** Orders the output's lists and roots like the input that they come from. */
  rank(version: Version): Ranking {
    return new OutputOrder(this.triple, version);
  }

  /** The nodes of the other side that a node is linked to. */
  counterparts(side: Side, node: NodeId, version: Version): NodeId[] {
    const { links, sets } = this.triple;
    const [found, ends] =
      side === this.inputSide ? [links.from(node, 0), links.target] : [links.into(node, 0), links.source];
    const { nodes } = this[otherSide(side)];
    return found
      .filter((link) => sets.has(links.presence[link], version))
      .map((link) => ends[link])
      .sort((a, b) => (nodes.id(a) < nodes.id(b) ? -1 : 1));
  }

  /** The application that has translated or created a node in a version. */
  applicationOf(side: Side, node: NodeId, version: Version): RuleApplication | undefined {
    const [use] = this.triple.producersIn(this.nodeTable(side), node, version);
    const rule = use && this.triple.ruleOf(use.application);
    if (!rule || rule.implicit) return undefined;
    const binding = this.triple.applications.binding(use.application);
    const [input, output] = [rule.variables.filter(({ role }) => role === 'translate'), rule.created].map(
      (variables) =>
        variables.filter(({ kind }) => kind === 'node').map(({ slot }) => binding[slot] as NodeId),
    );
    const [source, target] = this.direction === 'forward' ? [input, output] : [output, input];
    return { rule: rule.name, source, target };
  }

  /** Whether a node of the input is untranslated, and not of a type that the grammar ignores. */
  isUntranslated(node: NodeId, version: Version): boolean {
    const { triple } = this;
    const open = triple.untranslated[INPUT_NODES].at(node) ?? NO_VERSIONS;
    return (
      triple.sets.has(open as VersionSet, version) &&
      !isIgnored(triple, this.grammar.ignored[this.inputSide], node)
    );
  }

  /** What no rule has translated, other than what the grammar ignores. */
  untranslated(within = this.space.sets.all): Untranslated[] {
    return listUntranslated(this.triple, this.grammar.ignored[this.inputSide], within);
  }

  /** Tells which rule comes nearest to translating an element in a version, and why it does not apply. */
  explain(element: Pick<Untranslated, 'kind' | 'element'>, version: Version): Explanation {
    return (this.explainer ??= new Explainer(this.triple)).explain(element, version);
  }

  /** Where matches have competed without the grammar stating which it prefers. */
  ambiguities(within = this.space.sets.all): Ambiguity[] {
    return findAmbiguities(this.translator, this.competing, within);
  }

  private nodeTable(side: Side): Table {
    return side === this.inputSide ? INPUT_NODES : OUTPUT_NODES;
  }
}
