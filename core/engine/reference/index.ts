/**
 * The plain engine for one version, which the joint one is checked against. It matches the rules as they are
 * written. It shares with the joint one the meaning of expressions and the solved equations, and checks each solution
 * against the written equations.
 */
import { deriveRules } from '../../grammar/derive';
import { inputSide, otherSide, type Direction, type Grammar } from '../../grammar/grammar';
import { chooseOptions } from '../../grammar/options';
import type { Model } from '../../model/model';
import type { Scalar } from '../../versions/values';
import type { Correspondence } from '../steps';
import { findEdge, idOf, plainEdge, PlainTriple, wake, type Item } from './graph';
import { fits, type Match } from './matching';
import { rankInFileOrder } from './order';
import { PlainRule } from './plain-rule';
import { sideOf, WrittenRule } from './written-rule';

interface ReferenceResult {
  readonly output: Model;
  readonly correspondences: Correspondence[];
  /** The ids of the input's nodes and edges that no rule has translated, ignored ones included. */
  readonly untranslated: string[];
  /** The applications whose values are not what their rule says, in words. Any is a bug in the derived rules. */
  readonly violations: string[];
}

/** A rule to try at an anchor. One that fails sleeps until something that it has looked at changes. */
interface Job {
  readonly rule: PlainRule;
  readonly anchor: Item;
  awake: boolean;
}

export function transformAlone(
  grammar: Grammar,
  model: Model,
  settings: { direction?: Direction; options?: Readonly<Record<string, Scalar>> } = {},
): ReferenceResult {
  const { direction = grammar.direction ?? 'forward', options = {} } = settings;
  const [input, output] = [inputSide(direction), otherSide(inputSide(direction))];
  const triple = new PlainTriple();
  triple.load(input, model, grammar[input]);
  rankInFileOrder(triple.nodes[input].items);

  const derived = deriveRules(grammar, direction, options);
  const rules = grammar.rules
    .map((rule) => new WrittenRule(grammar, rule, direction, chooseOptions(grammar, options), triple))
    .filter((it) => it.translated.length > 0 && it.isOn(it.rule))
    .map(
      (it) =>
        new PlainRule(
          it,
          derived.find(({ name }) => name === it.rule.name) ?? { assignments: [], checks: [] },
        ),
    );
  const candidates = triple.items(input).sort((a, b) => a.rank - b.rank);
  const jobs = rules.flatMap((rule) =>
    candidates
      .filter((item) => fits(rule.anchor, item))
      .map((anchor): Job => ({ rule, anchor, awake: true })),
  );
  const violations = run(triple, jobs);
  return {
    output: {
      metamodel: grammar[output].name,
      nodes: triple.nodes[output].items.map(({ id, type, attrs }) => ({ id, type: type.name, attrs })),
      edges: triple.edges[output].map(plainEdge),
    },
    correspondences: triple.edges.link.map(({ source, target }) => ({
      source: source.id,
      target: target.id,
    })),
    untranslated: candidates.filter((item) => !item.translated).map(idOf),
    violations,
  };
}

/** Applies the least match, by rule and then by the order of the file, until there is none. */
function run(triple: PlainTriple, jobs: readonly Job[]): string[] {
  const violations: string[] = [];
  // All jobs before this one are asleep.
  let next = 0;
  while (next < jobs.length) {
    const [position, job] = [next, jobs[next++]];
    if (!job.awake || job.anchor.translated) continue;
    job.awake = false;
    const { written } = job.rule;
    const match = job.rule.leastMatch(job.anchor);
    if (match) {
      const broken = written.brokenEquation(match) ?? written.missedDefault(match);
      if (broken) violations.push(`${written.rule.name} at ${idOf(job.anchor)} does not meet ${broken.text}`);
      apply(triple, written, match);
      continue;
    }
    const resume = (): void => {
      job.awake = true;
      next = Math.min(next, position);
    };
    for (const watched of new Set(written.matcher.seen)) (watched.sleepers ??= []).push(resume);
  }
  return violations;
}

function apply(triple: PlainTriple, { translated, created }: WrittenRule, match: Match): void {
  for (const element of [...translated, ...created]) {
    match.get(element)!.translated = true;
    wake(match.get(element)!);
  }
  for (const element of created) {
    const item = match.get(element)!;
    if ('side' in element && 'id' in item) triple.addNode(element.side, item);
    else if ('source' in item && !findEdge(item.reference, item.source, item.target))
      triple.addEdge(sideOf(element), item);
  }
}
