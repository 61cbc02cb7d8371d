// One trial each of merge and of sync: the outcome through files without ids, against the one with hidden identities.
import { ModelMerge } from '../../core/merge/model-merge';
import { synchronize, synchronizeEdits, type SyncResult } from '../../core/sync';
import { editsBetween } from '../../core/model/edits';
import type { Model } from '../../core/model/model';
import { seededRandom } from '../bench/measure';
import { throughFile } from '../sync/families';
import { addTheSame, misleading } from './misleading';
import { Author, elementsOf, grammar, metamodel, modelOf, planOf, type Element, type Random } from './plans';

export type Verdict =
  | 'true result'
  | 'true conflict'
  | 'needless conflict'
  /** Not the true result, and the output names the element that it has taken for renamed, or the values it has dropped. */
  | 'announced'
  | 'files cannot tell'
  | 'silently wrong';

export interface Trial {
  readonly verdict: Verdict;
  /** The three plans, or the two sides before and after, and what came out. */
  readonly details: () => string;
}

/** A text that is equal for equal models, whatever their ids, their order and the defaults that they spell out. */
function canonical({ nodes, edges }: Model): string {
  let colours = new Map(
    nodes.map(({ id, type, attrs }) => [
      id,
      type +
        JSON.stringify(
          Object.entries(attrs)
            .filter(([, value]) => value !== 0)
            .sort(),
        ),
    ]),
  );
  for (let round = 0; round < 3; round++) {
    const around = new Map(nodes.map(({ id }) => [id, [] as string[]]));
    for (const { type, source, target } of edges) {
      around.get(source)!.push(`${type}>${colours.get(target)}`);
      around.get(target)!.push(`${type}<${colours.get(source)}`);
    }
    colours = new Map(nodes.map(({ id }) => [id, digest(colours.get(id)! + around.get(id)!.sort().join())]));
  }
  return [...colours.values()].sort().join();
}

function digest(text: string): string {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0;
  return String(Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d));
}

function shown({ id, attrs, contents, ends }: Element, depth = 0): string {
  const line = `${'  '.repeat(depth)}${id} ${JSON.stringify(attrs)} ${ends ?? ''}\n`;
  return line + contents.map((it) => shown(it, depth + 1)).join('');
}

function randomFor(seed: number): Random {
  const random = seededRandom(Math.imul(seed + 1, 0x9e3779b1) >>> 0);
  random(1);
  return random;
}

function edited(plan: Element, random: Random, initial: string, count = 1 + random(3)): Element {
  const [copy, author] = [structuredClone(plan), new Author(random, initial)];
  for (let i = 0; i < count; i++) author.edit(copy);
  return copy;
}

export function mergeTrial(seed: number): Trial {
  const random = randomFor(seed);
  const base = new Author(random, 'b').plan();
  const plans = [base, edited(base, random, 'o'), edited(base, random, 't')];
  const merged = ([base, ours, theirs]: Model[], byId: boolean) => {
    const { conflicts, model } = new ModelMerge(metamodel, { base, ours, theirs }, { byId }).outcome();
    return { conflicts: conflicts.filter(({ kind }) => kind !== 'two-orders'), model };
  };
  const truth = merged(plans.map(modelOf), true);
  const result = merged(
    plans.map((it) => throughFile(modelOf(it), metamodel)),
    false,
  );
  const details = () =>
    [...plans, planOf(result.model)]
      .map((it) => shown(it))
      .concat([...truth.conflicts, ...result.conflicts].map((it) => it.message))
      .join('\n');
  if (result.conflicts.length > 0)
    return { verdict: truth.conflicts.length > 0 ? 'true conflict' : 'needless conflict', details };
  if (truth.conflicts.length === 0 && canonical(truth.model) === canonical(result.model))
    return { verdict: 'true result', details };
  const isHidden =
    misleading(base, plans[1]) ?? misleading(base, plans[2]) ?? addTheSame(base, plans[1], plans[2]);
  return { verdict: isHidden ? 'files cannot tell' : 'silently wrong', details };
}

/** The source is edited, and in every other trial the target too. Both have memos, which the grammar does not map. */
export function syncTrial(seed: number): Trial {
  const random = randomFor(seed);
  const author = new Author(random, 'b');
  const first = synchronize(grammar, { source: modelOf(author.plan()) }).state!;
  const old = [planOf(first.source), author.annotate(planOf(first.target))];
  const state = synchronizeEdits(grammar, first, {
    target: editsBetween(first.target, modelOf(old[1])),
  }).state!;
  const now = [edited(old[0], random, 's'), edited(old[1], random, 't', random(2) * (1 + random(2)))];
  const [source, target] = now.map(modelOf);
  const truth = synchronizeEdits(grammar, state, {
    source: editsBetween(state.source, source),
    target: editsBetween(state.target, target),
  });
  const files = { source: throughFile(source, metamodel), target: throughFile(target, metamodel) };
  const result = synchronize(grammar, {
    state,
    ...files,
    identifiers: { source: () => undefined, target: () => undefined },
  });
  const both = ({ state }: SyncResult) => (state ? [state.source, state.target] : []);
  const details = () =>
    [...old, ...now, ...both(result).map(planOf), ...both(truth).map(planOf)]
      .map((it) => shown(it))
      .concat([...truth.conflicts, ...result.conflicts].map((it) => it.message))
      .join('\n');
  if (!result.state) return { verdict: truth.state ? 'needless conflict' : 'true conflict', details };
  if (String(both(truth).map(canonical)) === String(both(result).map(canonical)))
    return { verdict: 'true result', details };
  const dropped = new Set(truth.state && truth.dropped.map(({ message }) => message));
  const isMistaken = ({ side, element, message }: (typeof result.presumed)[number]): boolean => {
    const i = Number(side === 'target');
    const listed = now[i].contents.toSorted((a, b) => Number(a.type === 'Link') - Number(b.type === 'Link'));
    const { id } = elementsOf({ ...now[i], contents: listed })[
      files[side].nodes.findIndex((it) => it.id === element)
    ];
    const former = elementsOf(old[i]).find((it) => it.id === id);
    const takenFor = / for the former (.*)/.exec(message)?.[1] ?? message;
    return !former || (former.type !== 'Link' && !takenFor.includes(`'${former.attrs.name}'`));
  };
  if (result.presumed.some(isMistaken) || result.dropped.some(({ message }) => !dropped.has(message)))
    return { verdict: 'announced', details };
  const isHidden = misleading(old[0], now[0]) ?? misleading(old[1], now[1]);
  return { verdict: isHidden ? 'files cannot tell' : 'silently wrong', details };
}
