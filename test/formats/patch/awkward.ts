import iconv from 'iconv-lite';
import { withNulls } from '../../../core/formats/model-files/format-attributes';
import { XmiLayout, type XmiElement } from '../../../core/formats/xmi/layout';
import { isReference, Schema } from '../../../core/formats/xmi/schema';
import { formatValue } from '../../../core/formats/xmi/values';
import type { Metamodel } from '../../../core/model/metamodel';
import type { Model } from '../../../core/model/model';
import type { Dice } from './generated';

/** XMI as hands and other tools write it. An element may have the comment `<!-- on MARK -->` just above it. */
export function awkwardXmi(model: Model, metamodel: Metamodel, dice: Dice): Uint8Array {
  const layout = new XmiLayout(model, new Schema(metamodel));
  const encoding = dice.pick(['UTF-8', 'UTF-8', 'UTF-16', 'ISO-8859-1', 'Shift_JIS', 'GBK', 'US-ASCII']);
  const [lineEnd, unit] = [dice.pick(['\n', '\n', '\r\n', '\r', '']), dice.pick(['  ', '\t', '    ', ''])];
  const [xmi, xsi] = dice.pick([
    ['xmi', 'xsi'],
    ['xmi', 'xsi'],
    ['x', 'type'],
    ['xsi', 'xmi'],
  ]);
  const typeName = dice.pick([`${xsi}:type`, `${xmi}:type`]);
  const prefix = dice.pick(['gen', 'far', 'id', '']);
  const own = `${prefix && `${prefix}:`}`;
  const isFarLocal = dice.oneIn(2);
  const lead = (depth: number) => lineEnd && lineEnd + unit.repeat(depth);
  const escaped = (text: string) =>
    text.replace(/[^\w .#/@:-]/gu, (it) =>
      /[é顧客]/.test(it) && iconv.decode(iconv.encode(it, encoding), encoding) === it
        ? it
        : `&#${it.codePointAt(0)};`,
    );
  const attribute = (name: string, value: string) => {
    const quote = dice.pick(['"', '"', "'"]);
    return `${dice.oneIn(6) ? lead(5) || '  ' : ' '}${name}${dice.oneIn(9) ? ' = ' : '='}${quote}${escaped(value)}${quote}`;
  };
  const text = (value: string) => {
    if (/^[ -~\n]*$/.test(value) && !value.includes(']]>') && dice.oneIn(3)) return `<![CDATA[${value}]]>`;
    return (
      (dice.oneIn(8) ? '<!-- <in> -->' : '') +
      (dice.oneIn(2) ? escaped(value).replaceAll('&#10;', '\n') : escaped(value))
    );
  };
  const declarations = () =>
    attribute(`xmlns:${xmi}`, dice.pick(['http://www.omg.org/XMI', 'http://www.omg.org/spec/XMI/20131001'])) +
    attribute(`xmlns:${xsi}`, 'http://www.w3.org/2001/XMLSchema-instance') +
    attribute(prefix ? `xmlns:${prefix}` : 'xmlns', dice.pick(['urn:gen', 'urn:gen/old'])) +
    (isFarLocal ? '' : attribute('xmlns:f', 'urn:far')) +
    (dice.oneIn(2) ? attribute(`${xmi}:version`, '2.0') : '');
  const nameOf = ({ type }: XmiElement) => (type.name === 'Far' ? 'f:Far' : own + type.name);

  const write = (element: XmiElement, depth: number, isFarBound: boolean, top = ''): string => {
    const { node, type, containment } = element;
    const needsFar =
      type.name === 'Far' || [...(element.lists?.values() ?? [])].flat().some(({ href }) => href);
    const bindsFar = !isFarBound && (needsFar || dice.oneIn(3));
    const attributes = [top, bindsFar ? attribute('xmlns:f', 'urn:far') : ''];
    if (containment && (containment.target !== type || dice.oneIn(3)))
      attributes.push(attribute(typeName, nameOf(element)));
    if (node.attrs['xmi:id']) attributes.push(attribute(`${xmi}:id`, String(node.attrs['xmi:id'])));
    const lists: string[][] = [];
    for (const feature of layout.schema.features(type)) {
      const { name } = feature;
      const nil = `<${name}${attribute(`${xsi}:nil`, 'true')}${dice.pick(['/>', `></${name}>`])}`;
      if (!isReference(feature)) {
        const isNil = (node.attrs['xmi:nil'] as string[] | undefined)?.includes(name);
        const values =
          feature.upper > 1
            ? withNulls(node.attrs, name)
            : name in node.attrs
              ? [node.attrs[name]]
              : isNil
                ? [null]
                : [];
        const texts = values.map((value) => (value === null ? null : formatValue(feature, value as string)));
        const fits = texts.every((it) => it !== null && (feature.upper === 1 || /^\w+$/.test(it)));
        if (name in node.attrs && fits && (texts.length === 0 || !dice.oneIn(3)))
          attributes.push(attribute(name, texts.join(' ')));
        else lists.push(texts.map((it) => (it === null ? nil : `<${name}>${text(it)}</${name}>`)));
        continue;
      }
      const targets = layout.targets(element, feature);
      if (feature.containment)
        lists.push(targets.map((child) => commented(child, depth + 1, isFarBound || bindsFar)));
      else if (targets.length === 0 || (feature.opposite && feature.mirrored === isOneEnded)) continue;
      else if (targets.every(({ href }) => !href) && !dice.oneIn(3))
        attributes.push(
          attribute(name, targets.map((it) => dice.pick(['', '#']) + layout.fragment(it)).join(' ')),
        );
      else {
        const address = (it: XmiElement) =>
          it.href
            ? attribute(typeName, nameOf(it)) + attribute('href', it.href)
            : attribute('href', `#${layout.fragment(it)}`);
        lists.push(targets.map((it) => `<${name}${address(it)}/>`));
      }
    }
    if (dice.oneIn(8))
      lists.push([`<${xmi}:Extension><parts type="x"><!-- own --></parts></${xmi}:Extension>`]);
    if (dice.oneIn(8)) lists.push([`<?note <parts/> ?>${lead(0)}`]);
    const content: string[] = [];
    for (let open; (open = lists.filter((list) => list.length > 0)).length > 0;)
      content.push(lead(depth + 1) + (isMixed ? dice.pick(open) : open[0]).shift());
    const name = containment?.name ?? nameOf(element);
    const tag = `<${name}${dice.shuffled(attributes).join('')}`;
    if (content.length === 0)
      return tag + dice.pick(['/>', ' />', `></${name}>`, `>${lead(depth)}</${name} >`]);
    return `${tag}>${content.join('')}${lead(depth)}</${name}>`;
  };
  const commented = (element: XmiElement, depth: number, isFarBound: boolean) =>
    (dice.oneIn(3) ? `<!-- on ${element.node.attrs.mark} -->${lead(depth)}` : '') +
    write(element, depth, isFarBound) +
    (lineEnd && dice.oneIn(6) ? ' <!-- "after\' -->' : '');

  // Pairs of references are given at both ends, or only at the stored or the mirrored one.
  const isOneEnded = dice.pick([undefined, undefined, true, false]);
  const isMixed = dice.oneIn(3);
  const { roots } = layout;
  const body =
    roots.length === 1 && !dice.oneIn(4)
      ? write(roots[0], 0, !isFarLocal, declarations())
      : `<${xmi}:XMI${declarations()}>${roots.map((root) => lead(1) + commented(root, 1, !isFarLocal)).join('')}${lead(0)}</${xmi}:XMI>`;
  const head =
    encoding === 'UTF-8' && dice.oneIn(3) ? '' : `<?xml version="1.0" encoding="${encoding}"?>${lineEnd}`;
  const whole =
    head + (dice.oneIn(3) ? `<!-- <licence/> -->${lineEnd}` : '') + body + dice.pick(['', lineEnd]);
  return iconv.encode(whole, encoding, {
    addBOM: encoding === 'UTF-16' || (encoding === 'UTF-8' && dice.oneIn(4)),
  });
}

export function awkwardJson(model: Model, metamodel: Metamodel, dice: Dice): Uint8Array {
  const types = new Map(model.nodes.map(({ id, type }) => [id, metamodel.type(type)!]));
  const edges = model.edges.map((edge) => {
    const { opposite } = types.get(edge.source)!.references.get(edge.type)!;
    return opposite && dice.oneIn(2)
      ? { type: opposite.name, source: edge.target, target: edge.source }
      : edge;
  });
  const text = JSON.stringify(
    { ...model, edges },
    (_, it) => (Number.isNaN(it) ? 'NaN' : it),
    dice.pick([0, 2, '\t']),
  )
    .replace(/(?<=[^[{,])\n(?=\s*[\]}])/g, () => dice.pick(['\n', '\n', ',\n']))
    .replace(/\n/g, () => dice.pick(['\n', '\n', '\n', '\n', ' // a, ]\n', ' /* b } */\n']));
  return Buffer.from(dice.oneIn(3) ? text.replaceAll('\n', '\r\n') : text);
}
