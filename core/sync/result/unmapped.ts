import { sameValue } from '../../versions/values';
import { BASE, valueOf } from '../rules/formulas';
import { hasValue } from '../rules/free-attributes';
import type { Edge, Node, PreviousApplication } from '../triple/elements';
import type { SideModel } from '../triple/side';
import type { Note } from './changes';
import { label, shown } from './wording';

/** The values and links that people have given to elements, and that the grammar could not make again. */
export class Unmapped {
  private mapped: Map<Node, Set<string>> | undefined;

  constructor(private readonly allPrevious: readonly PreviousApplication[]) {}

  /** Each in words, as in `the birthday "1845-03-01"`, with whether the node still has it after this run. */
  of(node: Node): { phrase: string; isKept: boolean }[] {
    const { given } = node;
    if (!given) return [];
    const values = Object.entries(given.attrs).flatMap(([name, value]) => {
      const attribute = node.type.attributes.get(name);
      if (name.includes(':') || attribute?.technical || sameValue(value, attribute?.default)) return [];
      if (this.isMapped(node, name)) return [];
      const isKept = node.alive && attribute !== undefined && node.value(attribute, 'now') !== undefined;
      return { phrase: `the ${name} ${shown(value)}`, isKept };
    });
    const isOwn = ({ given, previous, reference }: Edge): boolean =>
      given && !previous && !reference!.containment;
    const links = node
      .edges()
      .filter(isOwn)
      .map((edge) => ({ phrase: linkPhrase(edge, node), isKept: isKept(edge) }));
    return [...values, ...links];
  }

  /** Names what this run has dropped on a side. */
  dropped({ side, nodes }: SideModel): Note[] {
    return nodes.flatMap((node) => {
      if (!node.given || (node.alive && node.type.name === node.given.type)) return [];
      const phrases = this.of(node).flatMap(({ phrase, isKept }) => (isKept ? [] : phrase));
      if (phrases.length === 0) return [];
      const subject = label(node, node.given);
      const message = `Dropped with ${node.alive ? 'the old type of ' : ''}${subject}: ${phrases.join(', ')}`;
      return { side, element: node.id, message };
    });
  }

  private isMapped(node: Node, attribute: string): boolean {
    if (!this.mapped) {
      const mapped = (this.mapped = new Map<Node, Set<string>>());
      for (const { rule, nodes } of this.allPrevious) {
        // A default counts as mapped as long as nobody has chosen another value.
        const defaults = Object.values(rule?.operations ?? {})
          .flatMap(({ setters }) => setters)
          .filter((it) => it.isDefault && nodes[it.slot] && hasValue(nodes, it, valueOf(it, nodes, BASE)));
        for (const { slot, attribute } of [...(rule?.mapped ?? []), ...defaults]) {
          mapped.set(nodes[slot], (mapped.get(nodes[slot]) ?? new Set<string>()).add(attribute.name));
        }
      }
    }
    return this.mapped.get(node)?.has(attribute) ?? false;
  }
}

/** A link of a node with a new type goes over to the reference of the same name. */
function isKept({ alive, source, target, reference }: Edge): boolean {
  return (
    alive ||
    source.edges().some((it) => it.alive && it.target === target && it.reference!.name === reference!.name)
  );
}

function linkPhrase({ source, target, reference }: Edge, node: Node): string {
  return source === node
    ? `the link '${reference!.name}' to ${label(target, target.given)}`
    : `the link '${reference!.name}' from ${label(source, source.given)}`;
}
