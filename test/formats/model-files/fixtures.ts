import { readMetamodel } from '../../../core/formats/ecore/to-metamodel';
import { readModel } from '../../../core/formats/model-files';
import type { Metamodel } from '../../../core/model/metamodel';
import type { Model } from '../../../core/model/model';

export const bytes = (text: string | Uint8Array) =>
  typeof text === 'string' ? new TextEncoder().encode(text) : text;

export const XMI =
  'xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
export const ECORE = 'http://www.eclipse.org/emf/2002/Ecore';

export const ePackage = (name: string, ...content: string[]) =>
  `<ecore:EPackage ${XMI} xmlns:ecore="${ECORE}" name="${name}" nsURI="urn:${name}" nsPrefix="${name}">\n${content.join('\n')}\n</ecore:EPackage>\n`;

export const eSubpackage = (name: string, ...content: string[]) =>
  `<eSubpackages name="${name}" nsURI="urn:${name}" nsPrefix="${name}">\n${content.join('\n')}\n</eSubpackages>`;

/** The first of `rest` holds further XML attributes, unless it is an element. */
export function eClass(name: string, ...rest: string[]): string {
  const more = rest[0]?.startsWith('<') ? '' : (rest.shift() ?? '');
  return `<eClassifiers xsi:type="ecore:EClass" name="${name}" ${more}>\n${rest.join('\n')}\n</eClassifiers>`;
}

export const eEnum = (name: string, ...literals: string[]) =>
  `<eClassifiers xsi:type="ecore:EEnum" name="${name}">${literals.map((it) => `<eLiterals ${it}/>`).join('')}</eClassifiers>`;

/** A type with a '#' is an address, and any other is one of Ecore's. */
export const eAttribute = (name: string, type = 'EString', more = '') =>
  `<eStructuralFeatures xsi:type="ecore:EAttribute" name="${name}" ${more} eType="${type.includes('#') ? type : `ecore:EDataType ${ECORE}#//${type}`}"/>`;

export const eReference = (name: string, type: string, more = '') =>
  `<eStructuralFeatures xsi:type="ecore:EReference" name="${name}" ${more} eType="${type.includes('#') ? type : `#//${type}`}"/>`;

export const MANY = 'upperBound="-1"';
export const PARTS = `${MANY} containment="true"`;
export const opposite = (path: string) => `eOpposite="#//${path}"`;

/** A metamodel with one of everything. */
export const SHOP_ECORE = ePackage(
  'shop',
  eClass('Named', 'abstract="true"', eAttribute('name')),
  eClass(
    'Priced',
    'abstract="true" interface="true"',
    eAttribute('price', 'EDouble', 'defaultValueLiteral="1.5"'),
  ),
  eClass(
    'Shop',
    'eSuperTypes="#//Named"',
    eReference('items', 'Item', `${PARTS} ${opposite('Item/shop')}`),
    eReference('tags', 'Tag', PARTS),
    eReference('sign', 'Tag', 'containment="true"'),
    eReference('tour', 'Item', `${MANY} unique="false"`),
    eReference('anything', `ecore:EClass ${ECORE}#//EObject`),
  ),
  eClass(
    'Item',
    'eSuperTypes="#//Named #//Priced"',
    eAttribute('count', 'ELong'),
    eAttribute('sold', 'EBoolean'),
    eAttribute('grade', 'EChar'),
    eAttribute('size', '#//Size'),
    eAttribute('notes', 'EString', `${MANY} unique="false"`),
    eAttribute('weights', 'EInt', `${MANY} unique="false"`),
    eAttribute('label', 'EString', 'defaultValueLiteral="none"'),
    eReference('shop', 'Shop', opposite('Shop/items')),
    eReference('tags', 'Tag', `${MANY} ${opposite('Tag/items')}`),
    eReference('next', 'Item'),
    eReference('parts', 'Item', PARTS),
  ),
  eClass(
    'Tag',
    eAttribute('code', 'EString', 'iD="true"'),
    eReference('items', 'Item', `${MANY} ${opposite('Item/tags')}`),
  ),
  eEnum('Size', 'name="small"', 'name="large" value="1" literal="X L"'),
  eSubpackage('gifts', eClass('Voucher', 'eSuperTypes="#//Item"'), eClass('Tag', 'eSuperTypes="#//Tag"')),
);

export const loader = (files: Record<string, string>) => (path: string) =>
  path in files ? bytes(files[path]) : undefined;

export const shopMetamodel = () => readMetamodel('shop.ecore', loader({ 'shop.ecore': SHOP_ECORE }));

export const SHOP_NAMESPACES = `${XMI} xmlns:shop="urn:shop" xmlns:gifts="urn:gifts"`;

/** A shop named s, with its start tag in line 1. */
export const shop = (content: string, more = 'name="s"') =>
  `<shop:Shop ${SHOP_NAMESPACES} ${more}>\n${content}\n</shop:Shop>\n`;

/** A model that uses each feature of the metamodel. */
export const FULL_SHOP = shop(
  `<items name="café" price="2.5E-4" count="9007199254740993" sold="true" grade="65" size="X L" tags="t2 t1" next="//@items.1">
  <notes>a &amp; b</notes>
  <notes> two
lines </notes>
  <weights>3</weights>
  <parts xsi:type="gifts:Voucher" xmi:id="v"><label xsi:nil="true"/></parts>
</items>
<items name="tea" tags="t1"><next href="other.xmi#//@items.0"/></items>
<tags code="t1" items="//@items.1 //@items.0"/>
<tags xsi:type="gifts:Tag" code="t2" items="//@items.0"/>
<sign/>`,
  'name="s" tour="v //@items.1 v" anything="t2"',
);

/** Reads one file, or several by path. */
export function read(
  files: string | Uint8Array | Record<string, string>,
  metamodel: Metamodel = shopMetamodel(),
) {
  const byPath = typeof files === 'string' || files instanceof Uint8Array ? { 'model.xmi': files } : files;
  const { model, problems } = readModel(
    Object.entries(byPath).map(([path, text]) => ({ path, bytes: bytes(text) })),
    metamodel,
  );
  return {
    model,
    problems,
    ids: model.nodes.map(({ id }) => id),
    node: (id: string) => model.nodes.find((node) => node.id === id)!,
    targets: (source: string, type: string) =>
      model.edges.filter((edge) => edge.source === source && edge.type === type).map(({ target }) => target),
    /** Each problem as `code line:column`. */
    faults: problems.map(({ code, place }) => `${code} ${place?.line}:${place?.column}`),
  };
}

/** A model without what depends on the order of its nodes. Lists keep their order. */
export function facts({ nodes, edges }: Model) {
  const lists: Record<string, string[]> = {};
  for (const { source, type, target } of edges) (lists[`${source} ${type}`] ??= []).push(target);
  return { nodes: Object.fromEntries(nodes.map((node) => [node.id, node])), lists };
}
