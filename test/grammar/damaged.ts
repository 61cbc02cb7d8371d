import fc from 'fast-check';
import java2uml from '../../core/formats/java/java2uml.tgg';
import { pairing, SKETCH } from './grammars';

const ORIGINALS = [
  SKETCH,
  java2uml.slice(0, java2uml.indexOf('rule EnumConstant')),
  pairing(
    `where b.s == a.s + "-" + a.i && matches(a.s, "(\\w+)*x") default a.t = on ? b.t : "x"
     forward forbid when on source { a -next-> c: A where c.f > 1.5 } require { d: B }`,
    'option on = true prefer first R constraint C on source "{a.s}" { a: A -next-> c: A allow a == c }',
  ),
];

const piece = fc.oneof(
  fc.constantFrom(
    ...'{ } ( ) " ++ <-> == . , : /* // \r \n \\ \0 - ! ? rule abstract extends source forbid __proto__ constructor'.split(
      ' ',
    ),
  ),
  fc.string({ unit: 'binary', maxLength: 3 }),
);

/** A sound grammar in which words and symbols were deleted, replaced, copied or cut off. */
export const damaged = fc
  .tuple(
    fc.constantFrom(...ORIGINALS),
    fc.array(fc.tuple(fc.nat(4), fc.nat(), fc.nat(), piece), { minLength: 1, maxLength: 3 }),
  )
  .map(([text, edits]) => {
    const parts = text.match(/\s*(\w+|\+\+|<->|==|\S)/g)!;
    for (const [kind, first, second, inserted] of edits) {
      const at = first % parts.length;
      const other = parts[second % parts.length];
      if (kind === 0) parts[at] = '';
      else if (kind === 1) parts[at] = other;
      else if (kind === 2) parts[at] += ` ${inserted}`;
      else if (kind === 3) parts[at] += other;
      else parts.fill('', at, at + (second % 40));
    }
    return parts.join('');
  });
