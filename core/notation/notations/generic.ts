import {
  formatValue,
  proxyName,
  type Box,
  type BoxLink,
  Notation,
  type DiagramRole,
  type Row,
} from '../notation';
import type { ReadableModel } from '../reading';

const NAMING = [/^name$/i, /^(label|title|caption)$/i, /name$/i, /^(id|key|identifier|code|rule)$/i];
const MAX_NAME_LENGTH = 60;

/** The attribute that best names a node: one with a telling name, or else the first short text. */
function namingAttribute<N>(reading: ReadableModel<N>, node: N): [string, string] | undefined {
  const candidates = reading
    .attributes(node)
    .filter(([, value]) => typeof value !== 'object' && value !== '');
  const found =
    NAMING.map((pattern) => candidates.find(([name]) => pattern.test(name))).find(Boolean) ??
    candidates.find(([, value]) => typeof value === 'string' && value.length <= MAX_NAME_LENGTH);
  return found && [found[0], String(found[1])];
}

/** An object diagram, for any metamodel: a box for each node and a link for each edge. */
export class GenericNotation<N> extends Notation<N> {
  readonly flow = 'right';
  readonly nouns = { box: ['element', 'elements'] } as const;

  role(): DiagramRole {
    return 'box';
  }

  name(node: N): string {
    const address = this.reading.proxy(node);
    if (address !== undefined) return proxyName(address);
    return namingAttribute(this.reading, node)?.[1] ?? this.reading.type(node);
  }

  box(node: N): Box<N> {
    const { reading } = this;
    const title = this.name(node);
    const naming = namingAttribute(reading, node)?.[0];
    const row = (feature: string, name: string, text: string): Row<N> => ({
      feature,
      compartment: 'field',
      name,
      detail: ` = ${text}`,
    });
    return {
      title,
      stereotype: naming === undefined && title === reading.type(node) ? undefined : reading.type(node),
      rows: reading
        .attributes(node)
        .filter(([name]) => name !== naming)
        .map(([name, value]) => row(name, name, formatValue(value))),
      links: reading.references(node).flatMap(({ name, containment }) =>
        reading.targets(node, name).map((to, index): BoxLink<N> => ({
          reference: name,
          to,
          kind: containment ? 'composition' : 'association',
          label: name,
          fallback: containment ? undefined : row(`${name} ${index}`, name, this.name(to)),
        })),
      ),
    };
  }
}
