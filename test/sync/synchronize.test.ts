import { describe, expect, test } from 'vitest';
import { synchronize } from '../../core/sync';
import type { Side } from '../../core/grammar/grammar';
import { families, familiesIn, Pair, personsIn, type Script } from './families';
import { outline } from './outline';
import { compile, GRAMMAR, schemas, shop } from './schemas';

const lines = (pair: Pair, side: Side) => outline(pair.state[side], pair.grammar[side]);
const messages = (pair: Pair, script: Script) => pair.attempt(script).conflicts.map(({ message }) => message);

describe.each(['edits', 'files'] as const)('through %s', (mode) => {
  const march = () =>
    new Pair(mode)
      .source((it) => it.families('March m:Abby d:Meg d:Jo', 'Brooke'))
      .target((it) => it.set('March, Jo', 'birthday', '1846'));
  const annotated = (grammar = schemas) =>
    shop(mode, grammar).sync({
      source: (it) => it.set('total', 'doc', 'net').add('Order', 'methods', 'Method', 'pay'),
      target: (it) =>
        it
          .set('total', 'comment', 'cents')
          .link(it.add('t_Order', 'indexes', 'Index', 'byTotal'), 'on', 'total'),
    });

  describe('a change on one side', () => {
    test('a class that is renamed and moved keeps its table, with all that is in it', () => {
      const pair = annotated().source((it) => it.move('Order', 'people', 'classes').rename('Order', 'Sale'));
      expect(lines(pair, 'target')).toEqual([
        'Column shop/people/t_Customer/email',
        'Column shop/people/t_Sale/total comment=cents',
        'Index shop/people/t_Sale/byTotal on>total',
        'Key shop/people/t_Sale/buyer_id refers>t_Customer',
        'Schema shop',
        'Schema shop/people',
        'Table shop/people/t_Customer',
        'Table shop/people/t_Sale',
      ]);
    });

    test('a table that is renamed and moved keeps its class', () => {
      const pair = annotated().target((it) =>
        it.move('t_Order', 'people', 'tables').rename('t_Order', 't_Sale'),
      );
      expect(lines(pair, 'source')).toContain('Method shop/people/Sale/pay');
      expect(lines(pair, 'source')).toContain('Field shop/people/Sale/total doc=net');
    });

    test('an element that an earlier rule now translates keeps its counterpart, there and back', () => {
      const pair = annotated();
      const before = lines(pair, 'target');
      pair.source((it) => it.link('total', 'type', 'Customer'));
      expect(lines(pair, 'target')).toContain('Key shop/t_Order/total_id comment=cents refers>t_Customer');
      expect(lines(pair, 'target')).toContain('Index shop/t_Order/byTotal on>total_id');
      expect(
        lines(
          pair.source((it) => it.link('total', 'type', 'Customer', 'deleteEdge')),
          'target',
        ),
      ).toEqual(before);
    });

    test('an earlier rule takes over even if its context is new, which without a state is only doubtful', () => {
      const pair = shop(mode);
      const { target } = pair.state;
      pair.source((it) => it.link('total', 'type', it.add('/', 'classes', 'Class', 'Money')));
      expect(lines(pair, 'target')).toContain('Key shop/t_Order/total_id refers>t_Money');
      expect(synchronize(schemas, { source: pair.state.source, target })).toMatchObject({ doubtful: 1 });
    });

    test('an element that the grammar now leaves out loses its counterpart, and is named', () => {
      const result = annotated().attempt({ source: (it) => it.set('email', 'transient', true) });
      expect(result).toMatchObject({
        changes: [{ side: 'target', kind: 'deleted', message: "Deleted Column 'email'" }],
        untranslated: [{ message: "No rule translates Field 'email', which stays as it is." }],
      });
    });

    test('a target element that a condition now leaves out does not take its source with it unasked', () => {
      const text = GRAMMAR.replace('rule Plain extends Field {', '$& where !startsWith(column.name, "_")');
      const script = { target: (it) => it.rename('total', '_total') };
      const pair = annotated(compile(text));
      expect(pair.attempt(script).conflicts).toMatchObject([{ kind: 'untranslatable' }]);
      expect(lines(pair.sync(script, { prefer: 'source' }), 'source')).toContain(
        'Field shop/Order/total doc=net',
      );
      expect(annotated(compile(`${text} ignore target Column`)).attempt(script)).toMatchObject({
        changes: [{ message: "Deleted Field 'total'" }],
      });
    });

    test('an element with a new name and new values is known by what refers to it', () => {
      const pair = annotated().target((it) => it.set('total', 'comment', 'euros').rename('total', 'sum'));
      expect(lines(pair, 'source')).toContain('Field shop/Order/sum doc=net');
    });

    test('a reference that no rule translates stays, and is named', () => {
      const key = (it) => it.link(it.add('t_Order', 'columns', 'Key', 'next'), 'refers', 't_Order');
      expect(shop(mode).attempt({ target: key })).toMatchObject({
        untranslated: [
          {
            message: "No rule translates Table 't_Order' in the refers of Key 'next', which stays as it is.",
          },
        ],
      });
    });

    test('the order of lists stays, and new elements go last', () => {
      const pair = march().target((it) => it.move('March, Abby', '/', 'persons'));
      pair.source((it) => it.members('March', 'd:Amy', 'f:Bob').rename('Meg', 'Margaret'));
      expect(pair.persons).toEqual([
        'F March, Margaret',
        'F March, Jo *1846',
        'F March, Abby',
        'M March, Bob',
        'F March, Amy',
      ]);
    });

    test('a family outlasts the member who founded it', () => {
      const pair = new Pair(mode).target((it) => it.persons('M Bhaer, Fritz', 'M Bhaer, Rob'));
      expect(pair.target((it) => it.delete('Bhaer, Fritz')).families).toEqual(['Bhaer s:Rob']);
    });

    test('a name that no rule can take apart is a conflict, and not a deletion', () => {
      const [pair, script] = [march(), { target: (it) => it.rename('March, Jo', 'March Jo') }];
      expect(pair.attempt(script).conflicts).toMatchObject([
        { kind: 'untranslatable', choices: ['source', 'target'] },
      ]);
      expect(march().sync(script, { prefer: 'source' }).persons).toEqual(pair.persons);
      expect(pair.sync(script, { prefer: 'target' }).families).toEqual(['March m:Abby d:Meg', 'Brooke']);
    });
  });

  describe('changes on both sides', () => {
    test('each may change its own part of one value', () => {
      const pair = march().sync({
        source: (it) => it.rename('March', 'Alcott'),
        target: (it) => it.rename('March, Jo', 'March, Louisa'),
      });
      expect(pair.families[0]).toBe('Alcott m:Abby d:Meg d:Louisa');
      expect(pair.persons[2]).toBe('F Alcott, Louisa *1846');
    });

    test('one may move what the other renames', () => {
      const pair = march().sync({
        source: (it) => it.move('Jo', 'Brooke', 'mother'),
        target: (it) => it.rename('March, Jo', 'March, Josy'),
      });
      expect(pair.persons[2]).toBe('F Brooke, Josy *1846');
    });

    test('what is added to a container that the other side moves stays in it', () => {
      const pair = shop(mode).source((it) => it.add('/', 'packages', 'Package', 'old'));
      pair.sync({
        source: (it) => it.add('people', 'packages', 'Package', 'staff'),
        target: (it) => it.move('people', 'old', 'schemas'),
      });
      expect(lines(pair, 'target')).toContain('Schema shop/old/people/staff');
    });

    test('a new element waits for the context that its rule needs, while the other side moves that', () => {
      const pair = shop(mode).sync({
        source: (it) => it.link(it.add('Order', 'fields', 'Field', 'payer'), 'type', 'Customer'),
        target: (it) => it.move('t_Customer', '/', 'tables'),
      });
      expect(lines(pair, 'target')).toContain('Key shop/t_Order/payer_id refers>t_Customer');
    });

    test('the same change is no conflict', () => {
      const result = march().attempt({
        source: (it) => it.move('Jo', 'Brooke', 'mother'),
        target: (it) => it.rename('March, Jo', 'Brooke, Jo'),
      });
      expect(result).toMatchObject({ conflicts: [], changes: [] });
    });

    test('a clash names the element and both values', () => {
      expect(
        messages(march(), {
          source: (it) => it.rename('Jo', 'Josy'),
          target: (it) => it.rename('March, Jo', 'March, Louisa'),
        }),
      ).toEqual([
        `FamilyMember 'Jo' was changed on both sides: the source sets the name of FamilyMember 'Jo' to "Josy", ` +
          `and the target sets the name of Female 'March, Jo' to "March, Louisa".`,
      ]);
    });

    test('the loser of a clash keeps what does not clash, and each conflict has its own choice', () => {
      const pair = shop(mode);
      const script = {
        source: (it) => it.rename('total', 'sum').rename('email', 'mail'),
        target: (it) => it.set('total', 'notNull', true).rename('total', 'totals').rename('email', 'address'),
      };
      const { id } = pair.attempt(script).conflicts.find(({ subject }) => subject === "Field 'email'")!;
      expect(pair.attempt(script, { choices: { [id]: 'target' } }).conflicts).toHaveLength(1);
      pair.sync(script, { choices: { [id]: 'target' }, prefer: 'source' });
      expect(lines(pair, 'source')).toEqual(
        expect.arrayContaining(['Field shop/Order/sum required=true', 'Field shop/people/Customer/address']),
      );
    });

    test.each([
      [
        'an unmapped value',
        (it) => it.set('buyer_id', 'comment', 'x'),
        `sets the comment of Key 'buyer_id' to "x"`,
      ],
      [
        'an unmapped element',
        (it) => it.add('t_Order', 'indexes', 'Index', 'i'),
        "adds Index 'i' to the indexes of Table 't_Order'",
      ],
      [
        'a mapped element',
        (it) => it.add('t_Order', 'columns', 'Column', 'c'),
        "adds Column 'c' to the columns of Table 't_Order'",
      ],
      [
        'a use',
        (it) => it.link('t_Customer', 'inherits', 't_Order'),
        "adds Table 't_Order' to the inherits of Table 't_Customer'",
      ],
    ])('a deletion does not take %s that is new', (_, target, change) => {
      const [pair, script] = [annotated(), { source: (it) => it.delete('Order'), target }];
      expect(messages(pair, script)).toEqual([
        `Table 't_Order' would lose new edits: the source deletes Class 'Order', and the target ${change}.`,
      ]);
      const kept = annotated().sync(script, { prefer: 'target' });
      expect(lines(kept, 'source')).toEqual(lines(annotated().target(target), 'source'));
      expect(lines(pair.sync(script, { prefer: 'source' }), 'target').join()).not.toContain('t_Order');
    });

    test('a deletion takes old unmapped data without asking', () => {
      expect(
        lines(
          annotated().source((it) => it.delete('Order')),
          'target',
        ).join(),
      ).not.toContain('byTotal');
    });

    test('another type does not take a new value that it cannot hold', () => {
      const script = {
        source: (it) => it.link('buyer', 'type', 'Customer', 'deleteEdge'),
        target: (it) => it.set('buyer_id', 'onDelete', 'cascade'),
      };
      expect(shop(mode).attempt(script).conflicts).toMatchObject([
        { kind: 'deletion', subject: "Key 'buyer_id'" },
      ]);
      expect(lines(shop(mode).sync(script, { prefer: 'target' }), 'source')).toContain(
        'Field shop/Order/buyer type>Customer',
      );
    });

    test('namesakes that are new on both sides are one element', () => {
      const script = {
        source: (it) => it.add('Order', 'fields', 'Field', { name: 'date', required: true }),
        target: (it) => it.add('t_Order', 'columns', 'Column', 'date'),
      };
      expect(messages(shop(mode), script)).toEqual([
        "Field 'date' differs between the two sides: the source asks for notNull = true, and the target has notNull = false.",
      ]);
      expect(lines(shop(mode).sync(script, { prefer: 'target' }), 'source')).toContain(
        'Field shop/Order/date',
      );
      expect(lines(shop(mode).sync(script, { prefer: 'source' }), 'target')).toContain(
        'Column shop/t_Order/date notNull=true',
      );
    });
  });

  test('a grammar of one direction refuses edits of what it maps in the target, and keeps others', () => {
    const pair = annotated(compile(`forward ${GRAMMAR}`));
    const script = { target: (it) => it.rename('total', 'sum') };
    expect(pair.attempt(script, { prefer: 'target' }).conflicts).toMatchObject([
      { kind: 'one-way', choices: ['source'] },
    ]);
    expect(lines(pair.sync(script, { prefer: 'source' }), 'target')).toContain(
      'Column shop/t_Order/total comment=cents',
    );
  });

  test('a changed option or grammar is carried out in place', () => {
    const pair = annotated().sync({}, { options: { prefix: 'T' } });
    expect(lines(pair, 'target')).toContain('Column shop/TOrder/total comment=cents');
    const { state } = pair;
    const grammar = compile(
      GRAMMAR.replaceAll('table: Table', 'own: Table')
        .replace(/\btable\b(?!s)/g, 'own')
        .replace('rule Plain', 'rule Value'),
    );
    const result = synchronize(grammar, { ...state, state });
    expect(outline(result.state!.target, grammar.target)).toEqual(lines(annotated(), 'target'));
  });
});

describe('without a state', () => {
  const models = (families: string[], persons: string[]) => {
    const pair = new Pair('edits');
    return {
      source: pair.editor('source').families(...families).model,
      target: pair.editor('target').persons(...persons).model,
    };
  };

  test('a consistent pair stays, whatever the options', () => {
    const pair = models(['A s:X s:X', 'A f:X', 'B'], ['M A, X', 'M A, X', 'M A, X']);
    expect(synchronize(families, { ...pair, options: { preferExistingFamily: false } })).toMatchObject({
      changes: [],
    });
  });

  test('what only one side has is added to the other', () => {
    const { source, target } = synchronize(families, models(['A f:X s:Y'], ['M A, Z', 'M A, Y'])).state!;
    expect([familiesIn(source), personsIn(target)]).toEqual([
      ['A f:X s:Y s:Z'],
      ['M A, Z', 'M A, Y', 'M A, X'],
    ]);
  });

  test('containers of one name are told apart by their contents', () => {
    const pair = shop('edits').source((it) =>
      it.add(it.add('/', 'classes', 'Class', 'Order'), 'fields', 'Field', 'date'),
    );
    const { source, target } = pair.target((it) => it.move('t_Order', '/', 'tables')).state;
    expect(synchronize(schemas, { source, target })).toMatchObject({ changes: [] });
  });

  test('namesakes without contents are told apart by what refers to them', () => {
    const pair = shop('edits').source((it) => {
      it.add('/', 'classes', 'Class', 'Base');
      it.link('Order', 'parents', it.add('/', 'classes', 'Class', 'Base'));
    });
    const { source, target } = pair.target((it) => it.move('t_Base', '/', 'tables')).state;
    expect(synchronize(schemas, { source, target })).toMatchObject({ changes: [] });
  });

  test('the two roots are one element even if their names differ', () => {
    const pair = shop('edits');
    const models = { source: pair.state.source, target: pair.editor('target').rename('shop', 'store').model };
    expect(synchronize(schemas, models).conflicts).toMatchObject([{ kind: 'mismatch' }]);
    expect(synchronize(schemas, { ...models, prefer: 'target' })).toMatchObject({
      changes: [{ message: `Set the name of Package 'shop' to "store"` }],
    });
  });

  test('a missing source needs a grammar that runs backward', () => {
    const { target } = shop('edits').state;
    expect(() => synchronize(compile(`forward ${GRAMMAR}`), { target })).toThrow('cannot run backward');
  });
});

test('values that only one direction computes follow their inputs', () => {
  const grammar = compile(
    GRAMMAR.replace(
      'where table.name == prefix + cls.name',
      'forward where table.name == upper(cls.name)\nbackward where cls.name == lower(table.name)\ndefault table.comment = "of " + cls.name',
    ),
  );
  const pair = shop('edits', grammar).target((it) =>
    it.set('CUSTOMER', 'comment', 'mine').add('/', 'tables', 'Table', 'Item'),
  );
  expect(synchronize(grammar, { source: pair.state.source, target: pair.state.target })).toMatchObject({
    changes: [],
  });
  pair.source((it) => it.rename('Order', 'Sale').rename('Customer', 'Buyer'));
  expect(lines(pair, 'target').filter((line) => line.startsWith('Table'))).toEqual([
    'Table shop/Item',
    'Table shop/SALE comment=of Sale',
    'Table shop/people/BUYER comment=mine',
  ]);
});
