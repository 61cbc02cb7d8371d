import type { DirectedRule, EdgeVariable, NodeVariable } from '../grammar/directed';
import { FAILED, type Result } from '../grammar/functions';
import type { EdgeTable } from '../model/edges';
import type { Attribute } from '../model/metamodel';
import type { NodeId } from '../model/nodes';
import { NO_VERSIONS, type VersionSet } from '../versions/sets';
import type { Cell } from '../versions/timelines';
import { UNSET, type ValueId } from '../versions/values';
import { JointExpression, VARIES } from './matching/joint-expression';
import { OUTPUT_NODES, tableOf, type Binding, type Table } from './matching/tables';
import type { Triple } from './triple';

interface Assigner {
  readonly slot: number;
  readonly attribute: Attribute;
  readonly term: JointExpression;
  /** Set if the value is just that of another attribute. */
  readonly copy?: { readonly node: NodeVariable; readonly attribute: Attribute };
}

/** What follows the anchor's id in the id of a created node. */
export function idSuffix(rule: DirectedRule, variable: NodeVariable): string {
  return `~${rule.name}.${variable.name}`;
}

/** The part of a rule that makes output: its nodes with their ids and values, its edges and its links. */
export class Creation {
  readonly assigners: readonly Assigner[];
  private readonly nodes: { variable: NodeVariable; suffix: string; assigners: Assigner[] }[];
  private readonly edges: { variable: EdgeVariable; table: Table }[];

  constructor(
    private readonly triple: Triple,
    private readonly rule: DirectedRule,
  ) {
    this.assigners = rule.assignments.map(({ node, attribute, value }) => ({
      slot: node.slot,
      attribute,
      term: new JointExpression(triple, value),
      copy: value.kind === 'read' ? value : undefined,
    }));
    this.nodes = rule.created
      .filter((variable) => variable.kind === 'node')
      .map((variable) => ({
        variable,
        suffix: idSuffix(rule, variable),
        assigners: this.assigners.filter(({ slot }) => slot === variable.slot),
      }));
    this.edges = rule.created
      .filter((variable) => variable.kind === 'edge')
      .map((variable) => ({ variable, table: tableOf(variable) }));
  }

  /** Adds the output for a match to some versions, and completes the binding with it. */
  create(binding: Binding, versions: VersionSet): void {
    const { triple } = this;
    const { output, sets } = triple;
    const anchor = this.rule.variables[0];
    // The ids of the created nodes start with that of the anchor, which no other application translates.
    const prefix = binding[anchor.kind === 'node' ? 0 : anchor.source.slot] as NodeId;
    const infix = anchor.kind === 'edge' && this.nodes.length > 0 ? this.arrow(anchor, binding) : '';
    for (const { variable, suffix, assigners } of this.nodes) {
      const node = (binding[variable.slot] = output.node(variable.type, infix + suffix, prefix));
      const before = output.nodes.presence[node];
      triple.setPresence(OUTPUT_NODES, node, sets.union(before, versions));
      for (const assigner of assigners) {
        const old = before === NO_VERSIONS ? undefined : output.cell(node, assigner.attribute);
        const cell = this.cell(assigner, binding, versions, old);
        if (cell !== old) triple.setCell(OUTPUT_NODES, node, assigner.attribute, cell);
      }
      triple.indexes.note(output, node, versions);
    }
    for (const { variable, table } of this.edges) {
      const edges = triple.tables[table] as EdgeTable;
      const { reference, source, target } = variable;
      const from = binding[source.slot] as NodeId;
      const edge = edges.intern(reference?.index ?? 0, from, binding[target.slot] as NodeId);
      binding[variable.slot] = edge;
      triple.setPresence(table, edge, sets.union(edges.presence[edge], versions));
    }
  }

  /** The cell that has an assignment's values in some versions, and elsewhere those of `old`, if it matters. */
  cell({ term, copy }: Assigner, binding: Binding, versions: VersionSet, old: Cell | undefined): Cell {
    const { timelines } = this.triple.input.space;
    let value: ValueId | undefined;
    if (copy) {
      const cell = this.triple[copy.node.domain].cell(binding[copy.node.slot] as NodeId, copy.attribute);
      const exact = copy.attribute.default === undefined || !timelines.mentions(cell, UNSET);
      if (exact && (old === undefined || old === cell)) return cell;
      if (exact && cell >= 0) value = cell as ValueId;
    }
    if (value === undefined) {
      const result = term.everywhere(binding);
      if (result !== VARIES) value = this.intern(result);
    }
    if (value !== undefined) {
      return old === undefined || old === value ? value : timelines.overlay(old, [{ value, versions }]);
    }
    const parts = term.evaluations(binding, versions).map((it) => ({ ...it, value: this.intern(it.value) }));
    return timelines.overlay(old ?? parts[0].value, parts);
  }

  /** What follows its source's id in the id of an edge. */
  private arrow({ reference, target }: EdgeVariable, binding: Binding): string {
    return ` -${reference!.name}-> ${this.triple.input.nodes.id(binding[target.slot] as NodeId)}`;
  }

  private intern(result: Result): ValueId {
    return result === FAILED ? UNSET : this.triple.input.space.values.intern(result);
  }
}
