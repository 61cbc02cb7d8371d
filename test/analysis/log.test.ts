import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { elementHistory } from '../../core/analysis/element-history';
import type { History } from '../../core/analysis/history';
import { elementLog } from '../../core/analysis/log';
import { findElement } from '../../core/analysis/lookup';
import { describeEntry } from '../../core/analysis/wording';
import { edgeId, type Model } from '../../core/model/model';
import { histories, seeded } from '../engine/histories';
import { historyOf, isContainment, metamodel } from './boxes';
import { ecore, ecoreHistory } from './ecore';

function log({ transformation }: History, query: string, only?: 'source' | 'target', follow = true) {
  const { side, ids } = findElement(transformation, query, only);
  return elementLog(transformation, side, ids, { follow }).map(
    (entry) => `${transformation.space.graph.name(entry.version)} ${describeEntry(entry)}`,
  );
}

/** All that a model says of an element, if it has it. */
function stateOf(model: Model, id: string): string | undefined {
  const node = model.nodes.find((it) => it.id === id);
  const typeOf = (other: string) => model.nodes.find((it) => it.id === other)!.type;
  const edges = model.edges.filter(
    (edge) => edge.source === id || (edge.target === id && isContainment(edge)),
  );
  const links = edges.map((edge) => edgeId(edge) + typeOf(edge.source) + typeOf(edge.target)).sort();
  return node && JSON.stringify([node.type, node.attrs.name, node.attrs.size, links]);
}

describe('the history of an element', () => {
  it('has the versions that a walk through all projections finds', () => {
    fc.assert(
      fc.property(histories(metamodel, true), fc.constantFrom('a', 'b', 'c'), (versions, id) => {
        const { transformation } = historyOf(versions);
        const { graph } = transformation.space;
        const kinds = new Map(
          elementLog(transformation, 'source', id).map((it) => [graph.name(it.version), it.kind]),
        );
        for (const { name, parents, model } of versions) {
          const now = stateOf(model, id);
          const earlier = parents!.map((parent) =>
            stateOf(versions.find((it) => it.name === parent)!.model, id),
          );
          const kind = kinds.get(name);
          if (earlier.every((state) => state === undefined)) expect(kind).toBe(now && 'created');
          else if (now === undefined)
            expect(earlier.includes(undefined) ? [undefined, 'deleted'] : ['deleted']).toContain(kind);
          else if (earlier.includes(now)) expect(kind).toBeUndefined();
          else if (earlier.length === 1) expect(['changed', 'renamed', 'moved']).toContain(kind);
        }
      }),
      seeded(150),
    );
  });

  const history = ecoreHistory({
    v1: ecore('Customer: name'),
    'v2 < v1': ecore('Customer: name, mail'),
    'side < v1': ecore('Customer: name, phone'),
    'v3 < v2 side': ecore('Customer: name, mail, phone'),
    'v4 < v3': ecore('Client: name, mail lowerBound="1", phone'),
    'v5 < v4': ecore('Client: name, phone', 'Shop: name'),
    'v6 < v5': ecore('Client: name, mail, phone', 'Shop: name'),
  });

  it('goes through a rename from either name, and leaves out a merge that adds nothing', () => {
    const expected = [
      'v6 changed (eStructuralFeatures: + mail)',
      'v5 changed (eStructuralFeatures: - mail)',
      'v4 renamed (was Customer)',
      'side changed (eStructuralFeatures: + phone)',
      'v2 changed (eStructuralFeatures: + mail)',
      'v1 created',
    ];
    expect([log(history, 'Client', 'source'), log(history, 'shop/Customer')]).toEqual([expected, expected]);
    expect(log(history, 'Client', 'source', false).at(-1)).toBe('v4 created');
  });

  it('has a deletion and a second creation, in the target too', () => {
    expect(log(history, 'Client.mail')).toEqual([
      'v6 created',
      'v5 deleted',
      'v4 changed (was shop.Customer.mail; notNull: false → true)',
      'v2 created',
    ]);
  });

  it('comes from the version that last added it, through renames', () => {
    const { graph } = history.transformation.space;
    const origin = (id: string, at: string) =>
      graph.name(
        elementHistory(history, 'source', [id], { at: graph.get(at), follow: true }).origin!.version,
      );
    expect([origin('shop/Client/mail', 'v4'), origin('shop/Client/mail', 'v6')]).toEqual(['v2', 'v6']);
    expect(origin('shop/Client', 'v6')).toBe('v1');
  });

  it('names the rule and the source elements behind a target element', () => {
    const { transformation } = history;
    const [entry] = elementLog(transformation, 'target', findElement(transformation, 'shop.Shop').ids);
    expect(entry).toMatchObject({
      kind: 'created',
      element: { type: 'Table' },
      counterparts: [{ id: 'shop/Shop' }],
    });
    expect(entry.element.id).toContain(`~${entry.rule}.`);
  });

  it('takes the element that a version holds, of several with the name, and a member after #', () => {
    const { transformation } = history;
    const at = (query: string, version: string) =>
      findElement(transformation, query, 'source', transformation.space.graph.get(version)).ids;
    expect([at('mail', 'v2'), at('mail', 'v4')]).toEqual([['shop/Customer/mail'], ['shop/Client/mail']]);
    expect(at('Shop#name', 'v6')).toEqual(['shop/Shop/name']);
    expect(() => at('name', 'v6')).toThrow("2 elements are called 'name'.");
  });

  it('refuses a name that several elements have, or none', () => {
    expect(() => log(history, 'name')).toThrow("3 elements are called 'name'.");
    expect(() => log(history, 'Client.mial')).toThrow(
      expect.objectContaining({ hint: "Did you mean 'Client.mail'?" }),
    );
  });
});
