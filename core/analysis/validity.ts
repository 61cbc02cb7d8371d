import { XMI_ID } from '../formats/models/technical';
import { Schema } from '../formats/xmi/schema';
import type { Side } from '../grammar/grammar';
import type { MultiVersionModel } from '../model/multi-version';
import type { NodeId } from '../model/nodes';
import type { Version } from '../versions/graph';
import type { Finding } from './findings';
import { isProxy } from '../model/links';
import { remembered } from '../lists';
import { Naming } from '../notation/naming';
import { listed } from './wording';
import { featureErrors } from '../formats/ecore/validity/features';
import { memberErrors } from '../formats/ecore/validity/members';
import { EcoreReading } from '../formats/ecore/validity/reading';
import { duplicates, type ValidityError } from '../formats/validity-error';

/**
 * The rules of EMF's validation that a merge of two valid models can break, under EMF's names for them. They follow
 * inheritance to any depth and compare lists, which a grammar's constraints cannot, and take one version at a time.
 */
export class Validity {
  private readonly schema: Schema;
  private readonly faultsOfSide = remembered((version: Version) => this.faultsOf(version));

  constructor(
    private readonly model: MultiVersionModel,
    private readonly side: Side,
  ) {
    this.schema = new Schema(model.metamodel);
  }

  /** Whether there are any rules for the model's metamodel. */
  get applies(): boolean {
    const { schema } = this;
    return schema.isEcore || schema.metamodel.types.some((type) => schema.identifier(type));
  }

  /**
   * The faults that a merge has, and none of its sides.
   * @param known What has been found already. A fault of the same elements is not told again.
   */
  newFindings(merge: Version, sides: readonly Version[], known: readonly Finding[]): Finding[] {
    const faults = this.applies ? this.faultsOf(merge) : [];
    const old = faults.length > 0 ? sides.flatMap(this.faultsOfSide) : [];
    const findings = [...known];
    for (const fault of faults.filter((it) => !old.some((earlier) => covers(earlier, it)))) {
      const elements = fault.nodes.map((node) => this.model.nodes.id(node));
      if (findings.some((finding) => elements.every((id) => finding.elements.includes(id)))) continue;
      const { message, rule: constraint } = fault;
      findings.push({ kind: 'constraint', message, side: this.side, elements, constraint });
    }
    return findings.slice(known.length);
  }

  private faultsOf(version: Version): ValidityError[] {
    const { model, schema } = this;
    const naming = new Naming(model, version);
    const nodes: NodeId[] = [];
    for (let node = 1 as NodeId; node < model.nodes.end; node++)
      if (naming.reading.holds(model.nodes.presence[node]) && !isProxy(model, node)) nodes.push(node);
    if (!schema.isEcore) return this.repeatedIds(naming, nodes);
    const ecore = new EcoreReading(naming);
    return nodes.flatMap((node) => [...memberErrors(ecore, node), ...featureErrors(ecore, node)]);
  }

  /** An `xmi:id` and the value of an ID attribute are found by the same look-up, so they must differ too. */
  private repeatedIds(naming: Naming, nodes: readonly NodeId[]): ValidityError[] {
    const { model, schema } = this;
    const declared = nodes.flatMap((node) => {
      const type = model.typeOf(node);
      const ids = [schema.identifier(type), type.attributes.get(XMI_ID)].map(
        (attribute) => attribute && model.value(node, attribute, naming.reading.version)?.toString(),
      );
      return [...new Set(ids)].map((id) => ({ id, node }));
    });
    return duplicates(declared, ({ id }) => id || undefined).map(([id, group]) => ({
      rule: 'UniqueID',
      message: `${listed(group.map(({ node }) => naming.fullName(node)))} have the same id '${id}'`,
      nodes: group.map(({ node }) => node),
    }));
  }
}

function covers(old: ValidityError, fault: ValidityError): boolean {
  const isSame = fault.key === undefined ? false : fault.key === old.key;
  return old.rule === fault.rule && (isSame || fault.nodes.every((node) => old.nodes.includes(node)));
}
