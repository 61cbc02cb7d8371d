import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readMetamodel } from '../../../core/formats/ecore/to-metamodel';
import { readModel, writeModel } from '../../../core/formats/model-files';
import {
  eAttribute,
  eClass,
  ePackage,
  eReference,
  loader,
  PARTS,
  XMI as NAMESPACES,
} from '../model-files/fixtures';
import { Draft, fileOf, library, read, patchModel } from './library';

const XMI = `<?xml version="1.0" encoding="UTF-8"?>
<!-- Kept by hand. -->
<l:Shelf xmlns:xmi="http://www.omg.org/XMI" xmlns:l="urn:mvtgg:lib" name="all">
	<!-- first -->
	<books name='a' pages="010" cites="//@books.2 id1"/> <!-- about a -->
	<books name="b"
	       pages="2">
		<!-- inside b -->
		<tags>x</tags>
		<tags>y</tags>
	</books>
	<books name="c"/>

	<shelves name="top">
		<books xmi:id="id1" name="d"><cites href="other.xmi#far"/></books>
	</shelves>
	<shelves name="empty" />
</l:Shelf>
`;

const JSON_TEXT = `{
	"metamodel": "lib",
	"nodes": [
		{ "id": "all", "type": "Shelf", "attrs": {} }, // the root
		/* a book */
		{ "id": "a", "type": "Book", "attrs": { "name": "a", "pages": 1 } },
		{ "id": "b", "type": "Book" },
		{ "id": "c", "type": "Book", "attrs": { "name": "c" } } // last
	],
	"edges": [
		{ "type": "books", "source": "all", "target": "a" },
		{ "type": "cites", "source": "a", "target": "c" },
		{ "type": "books", "source": "all", "target": "b" },
		{ "type": "books", "source": "all", "target": "c" }
	]
}
`;

function patched(text: string, edit: (draft: Draft) => unknown): string {
  const draft = new Draft(read(text));
  edit(draft);
  const result = patchModel(fileOf(text), draft, library).text;
  expect(canonical(read(result), text)).toBe(canonical(draft, text));
  return result;
}

function canonical(model, text: string): string {
  if (text.startsWith('<')) return writeModel(model, library, 'xmi');
  const nodes = model.nodes.map(({ id, type, attrs }) =>
    JSON.stringify([id, type, Object.entries(attrs).sort()]),
  );
  const list = ({ type, source }) => `${type} ${source}`;
  return JSON.stringify([
    nodes.sort(),
    model.edges.toSorted((a, b) => list(a).localeCompare(list(b))).map((it) => list(it) + it.target),
  ]);
}

/** The lines that go, with `-`, and those that come, with `+`. */
function changes(text: string, edit: (draft: Draft) => unknown): string[] {
  const [before, after] = [text.split('\n'), patched(text, edit).split('\n')];
  const only = (a: string[], b: string[], sign: string) =>
    a.filter((it) => !b.includes(it)).map((it) => sign + it);
  return [...only(before, after, '-'), ...only(after, before, '+')];
}

describe('XMI', () => {
  test('the same model changes nothing', () => expect(patched(XMI, () => {})).toBe(XMI));

  test('a value keeps its quotes, and its neighbours their spelling', () => {
    expect(patched(XMI, (it) => it.set('a', 'name', `it's <"`))).toBe(
      XMI.replace("'a'", `'it&apos;s &lt;"'`),
    );
  });

  test('attributes come and go', () => {
    expect(patched(XMI, (it) => it.set('b', 'pages').set('c', 'pages', 3))).toBe(
      XMI.replace('\n\t       pages="2"', '').replace('name="c"', 'name="c" pages="3"'),
    );
  });

  test('a list of values changes item by item', () => {
    expect(changes(XMI, (it) => it.set('b', 'tags', ['y', 'z']))).toEqual([
      '-\t\t<tags>x</tags>',
      '+\t\t<tags>z</tags>',
    ]);
  });

  test('a deletion mends positional references and leaves the others', () => {
    expect(patched(XMI, (it) => it.delete('b'))).toBe(
      XMI.replace(/\t<books name="b"[^]*?<\/books>\n/, '').replace('books.2', 'books.1'),
    );
  });

  test('comments outlast the element beside them', () => {
    expect(patched(XMI, (it) => it.delete('a'))).toContain(
      '\t<!-- first -->\n\t<!-- about a -->\n\t<books name="b"',
    );
  });

  test('a new element goes after the comment of the line before', () => {
    const edit = (it: Draft) =>
      it.create('Book', 'n').link('all', 'books', 'n', true).link('all', 'books', 'a', true);
    expect(patched(XMI, edit)).toBe(
      XMI.replace('about a -->', 'about a -->\n\t<books name="n"/>').replace('books.2', 'books.3'),
    );
  });

  test('a moved element takes its text along, into a container that closed itself', () => {
    expect(patched(XMI, (it) => it.link('empty', 'archive', 'b'))).toContain(
      '\t<shelves name="empty">\n\t\t<archive name="b"\n\t\t       pages="2">\n\t\t\t<!-- inside b -->\n' +
        '\t\t\t<tags>x</tags>\n\t\t\t<tags>y</tags>\n\t\t</archive>\n\t</shelves>\n',
    );
  });

  test('comments go along with an element that is reordered or moved', () => {
    const lines = (indent: string) =>
      `<!-- first -->\n${indent}<books name='a' pages="010" cites="//@books.1 id1"/> <!-- about a -->`;
    const reordered = patched(XMI, (it) => it.link('all', 'books', 'a'));
    expect(reordered).toContain(`<books name="c"/>\n\t${lines('\t')}\n\n`);
    const moved = patched(XMI, (it) => it.link('empty', 'books', 'a'));
    expect(moved).toContain(`<shelves name="empty">\n\t\t${lines('\t\t')}\n\t</shelves>`);
    for (const text of [reordered, moved]) expect(text).toContain('name="all">\n\t<books name="b"');
  });

  test('a heading stays when the element below it moves', () => {
    const text = XMI.replace('first -->', 'first -->\n');
    expect(patched(text, (it) => it.link('all', 'books', 'a'))).toContain('first -->\n\n\t<books name="b"');
  });

  test('the versions of XMI and of the metamodel that a file uses are kept to', () => {
    const text = `<old:Shelf xmlns:x="http://www.omg.org/spec/XMI/20131001" xmlns:old="urn:lib/1">
  <books x:type="old:Book" x:id="a" name="a"/>
</old:Shelf>`;
    const edit = (it: Draft) =>
      it.set('a', 'name', 'b').create('Novel', 'n').set('n', 'xmi:id', 'n').link('Shelf', 'books', 'n');
    expect(patched(text, edit)).toBe(
      text.replace('"a"/>', '"b"/>\n  <books x:type="old:Novel" x:id="n" name="n"/>'),
    );
  });

  test('a moved element takes along the namespace that its container declared', () => {
    const text = XMI.replace('name="top"', 'name="top" xmlns:t="urn:tool"').replace(
      '</books>\n\t</shelves>',
      '<xmi:Extension t:x="1"/>$&',
    );
    expect(patched(text, (it) => it.link('empty', 'books', 'd'))).toContain(
      '<books xmlns:t="urn:tool" xmi:id',
    );
  });

  test('a contained element keeps its order with those in other files', () => {
    const text =
      '<l:Shelf xmlns:l="urn:mvtgg:lib"><books name="a" cites="//@books.2"/><books href="b.xmi#/"/><books name="c"/></l:Shelf>';
    expect(patched(text, (it) => it.link('Shelf', 'books', 'a'))).toContain(
      '<books href="b.xmi#/"/><books name="c"/><books name="a" cites="//@books.1"/></l:Shelf>',
    );
  });

  test('the schema location changes, comes and goes', () => {
    const located = patched(XMI, (it) => it.set('all', 'xmi:schemaLocation', 'urn:a a.ecore'));
    expect(located).toContain('xsi:schemaLocation="urn:a a.ecore" name="all"');
    expect(patched(located, (it) => it.set('all', 'xmi:schemaLocation', 'b'))).toContain('Location="b"');
    expect(patched(located, (it) => it.set('all', 'xmi:schemaLocation'))).not.toContain('Location');
  });

  test('a control character brings XML 1.1', () => {
    expect(patched(XMI, (it) => it.set('c', 'name', '\x01'))).toBe(
      XMI.replace('1.0', '1.1').replace('"c"', '"&#x1;"'),
    );
  });

  test('the end of a CDATA section is escaped in a value', () => {
    const edit = (it: Draft) => it.set('b', 'tags', ['a]]>b']);
    expect(patched(XMI, edit)).toContain('<tags>a]]&gt;b</tags>');
    expect(writeModel(edit(new Draft(read(XMI))), library, 'xmi')).toContain('<tags>a]]&gt;b</tags>');
  });

  test('a move leaves the line ends in a value alone', () => {
    const text = XMI.replace('>x<', '>x\n\t\ty\n\t<');
    expect(patched(text, (it) => it.link('top', 'books', 'b'))).toContain('>x\n\t\ty\n\t<');
  });

  test('a new type declares the namespace that it needs', () => {
    expect(patched(XMI, (it) => (it.node('c').type = 'Novel'))).toBe(
      XMI.replace('<books name="c"', '<books xsi:type="l:Novel" name="c"').replace(
        ' name="all"',
        ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" name="all"',
      ),
    );
  });

  test('a file of one line stays one', () => {
    const text = '<l:Shelf xmlns:l="urn:mvtgg:lib"><books name="a"/></l:Shelf>';
    expect(patched(text, (it) => it.create('Book', 'n').link('Shelf', 'books', 'n'))).toBe(
      text.replace('/>', '/><books name="n"/>'),
    );
  });

  test('a second root brings a wrapper, which then stays', () => {
    const two = patched(XMI, (it) => it.create('Shelf', 'n'));
    expect(two).toContain('<!-- inside b -->');
    expect(patched(two, (it) => it.delete('n').set('all', 'xmi:root'))).toContain('</xmi:XMI>');
  });

  test.each([
    [
      'UTF-16 with CRLF',
      (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
      '€é',
    ],
    ['UTF-8 with a mark', (text: string) => Buffer.from(`\ufeff${text}`), '€é'],
    ['Latin-1', (text: string) => Buffer.from(text.replace('UTF-8', 'ISO-8859-1'), 'latin1'), '&#x20ac;é'],
  ])('%s stays so', (_, encode, spelling) => {
    const draft = new Draft(read(XMI)).create('Book', '€é').link('all', 'books', '€é');
    const expected = XMI.replace('"c"/>', `"c"/>\n\t<books name="${spelling}"/>`);
    expect(Buffer.from(patchModel(fileOf(encode(XMI)), draft, library).bytes)).toEqual(encode(expected));
  });

  test('a file with a part that cannot be read is refused', () => {
    const text = XMI.replace('<books name="c"/>', '<comics name="c"/>');
    expect(() => patchModel(fileOf(text), read(XMI), library)).toThrow("Shelf has no feature 'comics'");
  });
});

describe('features with the names of XMI attributes', () => {
  const names = ['type', 'id', 'version', 'href', 'nil'];
  const features = [...names.map((name) => eAttribute(name)), eReference('parts', 'Thing', PARTS)];
  const ecore = ePackage('yard', eClass('Thing', ...features), eClass('Shed', 'eSuperTypes="#//Thing"'));
  const yard = readMetamodel('yard.ecore', loader({ 'yard.ecore': ecore }));
  const yardWith = (own: string) =>
    `<y:Thing ${NAMESPACES} xmlns:y="urn:yard" xmlns:type="urn:other"${own}>
      <parts xsi:type="y:Shed" xmi:id="s" xsi:nil="false"${own}/>
    </y:Thing>`;

  test.each(names)('%s is added, changed and removed by itself', (name) => {
    const texts = ['', ` ${name}="a"`, ` ${name}="b"`].map(yardWith);
    const modelIn = (text: string) => readModel([fileOf(text)], yard).model;
    for (const to of texts) {
      for (const from of texts.slice(1)) expect(patchModel(fileOf(from), modelIn(to), yard).text).toBe(to);
      expect(modelIn(patchModel(fileOf(texts[0]), modelIn(to), yard).text)).toEqual(modelIn(to));
    }
  });
});

describe('JSON', () => {
  test('the same model changes nothing', () => expect(patched(JSON_TEXT, () => {})).toBe(JSON_TEXT));

  test('values change in place', () => {
    expect(
      patched(JSON_TEXT, (it) => it.set('a', 'pages').set('all', 'name', 'x').set('b', 'pages', 2)),
    ).toBe(
      JSON_TEXT.replace(', "pages": 1', '')
        .replace('{}', '{ "name": "x" }')
        .replace('"Book" }', '"Book", "attrs": { "pages": 2 } }'),
    );
  });

  test('commas follow the last item, and comments stay', () => {
    expect(changes(JSON_TEXT, (it) => it.create('Book', 'n'))).toEqual([
      '-\t\t{ "id": "c", "type": "Book", "attrs": { "name": "c" } } // last',
      '+\t\t{ "id": "c", "type": "Book", "attrs": { "name": "c" } }, // last',
      '+\t\t{ "id": "n", "type": "Book", "attrs": { "name": "n" } }',
    ]);
    expect(patched(JSON_TEXT, (it) => it.delete('c'))).toContain('"Book" }\n\t\t// last\n\t],');
  });

  test('a new node is spread over lines if the others are', () => {
    const model = { metamodel: 'lib', nodes: [{ id: 'a', type: 'Book', attrs: { name: 'a' } }], edges: [] };
    const spread = (it: unknown) => JSON.stringify(it, undefined, 4);
    const nodes = [...model.nodes, { id: 'n', type: 'Book', attrs: { name: 'n' } }];
    expect(patched(spread(model), (it) => it.create('Book', 'n'))).toBe(spread({ ...model, nodes }));
  });
});

test.each([
  ['XMI', XMI],
  ['XMI with CRLF', XMI.replaceAll('\n', '\r\n')],
  ['XMI in one line', XMI.replace(/\s*\n\s*/g, ' ')],
  ['JSON', JSON_TEXT],
  ['JSON in one line', JSON.stringify(read(JSON_TEXT))],
  ['JSON without edges', '{\n  "nodes": [{ "id": "all", "type": "Shelf" },]\n}'],
])('any edits to %s read back', (_, start) => {
  const step = fc.tuple(fc.nat(8), fc.nat(50), fc.nat(50), fc.boolean());
  const rounds = fc.array(fc.array(step, { maxLength: 6 }), { maxLength: 3 });
  const property = fc.property(rounds, (all) => {
    let [text, count] = [start, 0];
    for (const steps of all) {
      text = patched(text, (draft) => {
        for (const [kind, i, j, flag] of steps) {
          const ids = (shelves: boolean) =>
            draft.nodes
              .filter((it) => !it.attrs['xmi:href'] && (it.type === 'Shelf') === shelves)
              .map((it) => it.id);
          const [shelves, books, name] = [ids(true), ids(false), `n${count++}`];
          const [shelf, other] = [shelves[i % shelves.length], shelves[j % shelves.length]];
          const [book, cited] = [books[i % books.length], books[j % books.length]];
          if (kind === 0) draft.create('Shelf', name).link(shelf, 'shelves', name, flag);
          else if (kind === 1 || !book) draft.create('Book', name).link(shelf, 'books', name, flag);
          else if (kind === 2) draft.delete(flag && shelf !== shelves[0] ? shelf : book);
          else if (kind === 3) draft.link(other, i % 2 ? 'books' : 'archive', book, flag);
          else if (kind === 4) draft.link(book, 'cites', cited, flag);
          else if (kind === 5) draft.set(book, 'name', flag ? name : undefined);
          else if (kind === 6) draft.set(book, 'tags', flag ? ['y', `${name}\n <`] : undefined);
          else if (kind === 7) draft.node(book).type = flag ? 'Novel' : 'Book';
          else if (!draft.within(other).has(shelf)) draft.link(shelf, 'shelves', other, flag);
        }
      });
    }
  });
  fc.assert(property, { seed: 5, numRuns: 60 });
});
