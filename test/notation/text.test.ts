import { describe, expect, it } from 'vitest';
import { writeDiagram } from '../../core/notation';
import { classDiagramMetamodel } from '../../core/formats/java/metamodels';
import { Metamodel } from '../../core/model/metamodel';
import type { Model } from '../../core/model/model';

const metamodel = new Metamodel(classDiagramMetamodel);
const FORMATS = ['plantuml', 'mermaid', 'dot'] as const;

/** A package, an interface and a class with one member of each kind. @param name Gives every text. */
function shop(name = (text: string) => text): Model {
  const node = (id: string, type: string, attrs = {}) => ({ id, type, attrs: { name: name(id), ...attrs } });
  const edges = [
    'shop classes Priced',
    'shop classes Order',
    'Order supertypes Priced',
    'Order attributes count',
    'Order operations pay',
    'Order associations parts',
    'parts to Order',
  ];
  return {
    metamodel: 'ClassDiagram',
    nodes: [
      node('shop', 'Package'),
      node('Priced', 'Class', { kind: 'interface' }),
      node('Order', 'Class'),
      node('count', 'Attribute', { type: name('int'), visibility: 'private', static: true }),
      node('pay', 'Operation', {
        parameters: name('sum: long'),
        returns: name('boolean'),
        visibility: 'public',
      }),
      node('parts', 'Association', { many: true }),
    ],
    edges: edges.map((it) => it.split(' ')).map(([source, type, target]) => ({ source, type, target })),
  };
}

const lines = (model: Model, format: (typeof FORMATS)[number]) =>
  writeDiagram(model, metamodel, format)
    .trimEnd()
    .split('\n')
    .map((line) => line.trim());

describe('a class diagram', () => {
  it('is written as PlantUML', () => {
    expect(lines(shop(), 'plantuml').slice(4)).toEqual([
      'package "shop" as _shop_1 {',
      'interface "Priced" as Priced_1',
      'class "Order" as Order_1 {',
      '{field} {static} -count: int',
      '{method} +pay(sum: long): boolean',
      '}',
      '}',
      'Order_1 .up.|> Priced_1',
      'Order_1 --> "*" Order_1 : parts',
      '@enduml',
    ]);
  });

  it('is written as Mermaid', () => {
    expect(lines(shop(), 'mermaid')).toEqual([
      ...['classDiagram', 'direction TB', 'namespace shop_ {'],
      ...['class Priced_1["Priced"] {', '<<interface>>', '}'],
      ...['class Order_1["Order"] {', '-count: int$', '+pay(sum: long) boolean', '}', '}'],
      ...['Priced_1 <|.. Order_1', 'Order_1 --> "*" Order_1 : parts'],
    ]);
  });

  it('is written as DOT', () => {
    const text = writeDiagram(shop(), metamodel, 'dot');
    expect(text).toContain('<u>- count: int</u>');
    expect(text).toContain('Priced_1 -> Order_1 [dir=back, arrowtail=onormal, style=dashed];');
    expect(text).toContain('Order_1 -> Order_1 [arrowhead=vee, label=<parts>, headlabel=<*>];');
  });
});

describe.each(FORMATS)('%s', (format) => {
  const names = ['<img src=x onerror=alert(1)>', 'say "hi" }', 'a\n@enduml\n!include x', '%%{init}%% \\N'];

  it.each(names)('keeps the name %j as text', (name) => {
    const written = lines(
      shop(() => name),
      format,
    );
    const count = (all: string[], pattern: RegExp) => all.join('\n').match(pattern)?.length;
    const plain = lines(shop(), format);
    const own = format === 'dot' ? /(?<!\\)\\N/g : /%|^[@!]/gm;
    for (const syntax of [/\n/g, /"/g, /</g, /[{}]/g, own]) {
      expect(count(written, syntax), String(syntax)).toBe(count(plain, syntax));
    }
  });

  it('keeps non-Latin names readable, and namesakes apart', () => {
    const text = writeDiagram(
      shop(() => '注文 Größe'),
      metamodel,
      format,
    );
    expect(text).toContain('注文 Größe');
    expect(text).toMatch(/Gr_e_1 \S+ Gr_e_2|Gr_e_2 \S+ Gr_e_1/);
  });

  it('draws a model without a metamodel as objects', () => {
    const nodes = [
      { id: '1', type: 'Room', attrs: { label: 'Attic', seats: 4 } },
      { id: '2', type: 'Door', attrs: {} },
    ];
    const text = writeDiagram(
      { metamodel: 'M', nodes, edges: [{ type: 'exit', source: '1', target: '2' }] },
      undefined,
      format,
    );
    for (const part of ['Attic', 'Room', 'seats = 4', 'exit']) expect(text).toContain(part);
    expect(text).toMatch(/Attic_1 --?> Door_1/);
  });
});
