import { FILE_FORMATS } from '../formats/registry';
import type { Validator, ValidityError } from '../formats/validity-error';
import { Schema } from '../formats/xmi/schema';
import type { Side } from '../grammar/grammar';
import type { MultiVersionModel } from '../model/multi-version';
import type { NodeId } from '../model/nodes';
import type { Version } from '../versions/graph';
import type { Finding } from './findings';
import { isProxy } from '../model/navigation';
import { remembered } from '../lists';
import { Naming } from '../notation/naming';
import { listed } from './wording';

/**
 * Checks a merge against the rules of the models' format, such as those of EMF's validation. They follow
 * inheritance to any depth and compare lists, which a grammar's constraints cannot, and take one version at a time.
 */
export class Validity {
  private readonly validator: Validator | undefined;
  private readonly errorsOfSide = remembered((version: Version) => this.errorsOf(version));

  constructor(
    private readonly model: MultiVersionModel,
    private readonly side: Side,
  ) {
    const schema = new Schema(model.metamodel);
    this.validator = FILE_FORMATS.map(({ validator }) => validator?.(schema)).find(Boolean);
  }

  /** Whether there are any rules for the model's metamodel. */
  get applies(): boolean {
    return this.validator !== undefined;
  }

  /**
   * The errors that a merge has, and none of its sides.
   * @param known What has been found already. An error of the same elements is not told again.
   */
  newFindings(merge: Version, sides: readonly Version[], known: readonly Finding[]): Finding[] {
    const errors = this.applies ? this.errorsOf(merge) : [];
    const old = errors.length > 0 ? sides.flatMap(this.errorsOfSide) : [];
    const findings = [...known];
    for (const error of errors.filter((it) => !old.some((earlier) => covers(earlier, it)))) {
      const elements = error.nodes.map((node) => this.model.nodes.id(node));
      if (findings.some((finding) => elements.every((id) => finding.elements.includes(id)))) continue;
      const { message, rule: constraint } = error;
      findings.push({ kind: 'constraint', message, side: this.side, elements, constraint });
    }
    return findings.slice(known.length);
  }

  private errorsOf(version: Version): ValidityError[] {
    const { model } = this;
    const naming = new Naming(model, version);
    const nodes: NodeId[] = [];
    for (let node = 1 as NodeId; node < model.nodes.end; node++)
      if (naming.reading.holds(model.nodes.presence[node]) && !isProxy(model, node)) nodes.push(node);
    return this.validator!(nodes, naming.reading, (...some) => listed(some.map((it) => naming.fullName(it))));
  }
}

function covers(old: ValidityError, error: ValidityError): boolean {
  const isSame = error.key === undefined ? false : error.key === old.key;
  return old.rule === error.rule && (isSame || error.nodes.every((node) => old.nodes.includes(node)));
}
