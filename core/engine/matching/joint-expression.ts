import type { NodeVariable } from '../../grammar/directed';
import { evaluator, type Evaluator } from '../../grammar/evaluate';
import { readsOf, sameRead, type Expression } from '../../grammar/expression';
import type { Operand, Result } from '../../grammar/functions';
import type { Attribute } from '../../model/metamodel';
import type { MultiVersionModel } from '../../model/multi-version';
import type { NodeId } from '../../model/nodes';
import { NO_VERSIONS, type VersionSet } from '../../versions/sets';
import type { VersionSpace } from '../../versions/space';
import type { Cell } from '../../versions/timelines';
import type { ValueId } from '../../versions/values';
import type { Binding, InputOutput } from './tables';

/** A result with the versions that have it. */
interface Evaluation {
  readonly value: Result;
  readonly versions: VersionSet;
}

/** What `JointExpression.everywhere` gives if the result may depend on the version. */
export const VARIES = Symbol('varies');

/** An expression such as a `where`, over all versions. It is evaluated once for each combination of values. */
export class JointExpression {
  private readonly space: VersionSpace;
  private readonly reads: { model: MultiVersionModel; slot: number; attribute: Attribute }[];
  private readonly operands: Operand[];
  private readonly evaluate: Evaluator<Operand[]>;

  constructor(graphs: InputOutput, expression: Expression<NodeVariable>) {
    const reads = readsOf(expression);
    this.space = graphs.input.space;
    this.reads = reads.map(({ node, attribute }) => ({
      model: graphs[node.domain],
      slot: node.slot,
      attribute,
    }));
    this.operands = reads.map(() => undefined);
    this.evaluate = evaluator(expression, (read) => {
      const index = reads.findIndex((other) => sameRead(other, read));
      return (operands) => operands[index];
    });
  }

  /** The result, if all that it reads is the same in every version. That is the common case. */
  everywhere(binding: Binding): Result | typeof VARIES {
    const { reads, operands } = this;
    for (let i = 0; i < reads.length; i++) {
      const { model, slot, attribute } = reads[i];
      const cell = model.cell(binding[slot] as NodeId, attribute);
      if (cell < 0) return VARIES;
      operands[i] = this.space.values.get(cell as ValueId);
    }
    return this.evaluate(operands);
  }

  /** Splits `within` by the values that the expression reads. */
  evaluations(binding: Binding, within: VersionSet): Evaluation[] {
    const value = this.everywhere(binding);
    if (value !== VARIES) return [{ value, versions: within }];
    const { timelines, values } = this.space;
    const cells = this.reads.map(({ model, slot, attribute }): Cell =>
      model.cell(binding[slot] as NodeId, attribute),
    );
    return timelines.combinations(cells, within).map((combination) => ({
      value: this.evaluate(combination.values.map((id) => values.get(id))),
      versions: combination.versions,
    }));
  }

  /** The versions of `within` where the expression is true. */
  holds(binding: Binding, within: VersionSet): VersionSet {
    const value = this.everywhere(binding);
    if (value !== VARIES) return value === true ? within : NO_VERSIONS;
    const evaluations = this.evaluations(binding, within);
    const passed = evaluations.filter((evaluation) => evaluation.value === true);
    if (passed.length === evaluations.length) return within;
    return this.space.sets.unionOf(passed.map(({ versions }) => versions));
  }
}
