import fc from 'fast-check';

// So few names that they hide, repeat and inherit from each other all the time.
const simpleName = fc.constantFrom('A', 'B', 'C', 'List', 'q');
const packageName = fc.constantFrom('p', 'p', 'p.q', '');
const typeName = fc.oneof(
  { weight: 4, arbitrary: simpleName },
  fc.tuple(simpleName, simpleName).map((names) => names.join('.')),
  fc.tuple(fc.constantFrom('p', 'p.q'), simpleName).map((names) => names.join('.')),
);
const modifier = fc.constantFrom('', 'public ', 'public ', 'private ');
const joined = (part: fc.Arbitrary<string>, maxLength: number, separator = '\n') =>
  fc.array(part, { maxLength }).map((parts) => parts.join(separator));

const field = fc
  .tuple(modifier, typeName, fc.constantFrom('$', '$', '$[]', 'List<$>'), fc.constantFrom('f', 'g', 'h'))
  .map(([visibility, name, shape, field]) => `${visibility}${shape.replace('$', name)} ${field};`);
const method = fc
  .tuple(simpleName, fc.constantFrom(';', '{}', '{ run("}"); }'))
  .map(([name, body]) => `void m(${name} x)${body}`);

function type(depth: number): fc.Arbitrary<string> {
  const member = depth === 0 ? field : fc.oneof(field, field, method, type(depth - 1), type(depth - 1));
  const keyword = fc.constantFrom('class', 'interface');
  return fc
    .tuple(
      modifier,
      keyword,
      simpleName,
      fc.constantFrom('', '', '', '<C>'),
      joined(typeName, 2, ', '),
      joined(member, 3),
    )
    .map(([visibility, kind, name, variables, supertypes, members]) => {
      const clause = supertypes && `${kind === 'class' ? 'implements' : 'extends'} ${supertypes}`;
      return `${visibility}${kind} ${name}${variables} ${clause} {\n${members}\n}`;
    });
}

const anImport = fc
  .tuple(
    fc.constantFrom('', '', 'static '),
    fc.constantFrom('p', 'p.q', 'p.A', 'p.B'),
    fc.oneof(simpleName, fc.constant('*')),
  )
  .map(([kind, source, name]) => `import ${kind}${source}.${name};`);

export const soundFile = fc
  .tuple(packageName, joined(anImport, 2), type(2), joined(type(1), 1))
  .map(([name, ...rest]) => [name && `package ${name};`, ...rest].join('\n'));

/** A file with a stretch cut out or replaced. */
export const damagedFile = fc
  .tuple(soundFile, fc.nat(), fc.nat(6), fc.constantFrom('', '{', '}', '(', ';', '"', '/*', '= ', 'class '))
  .map(
    ([text, at, length, put]) =>
      text.slice(0, at % text.length) + put + text.slice((at % text.length) + length),
  );

const path = fc.constantFrom(
  'x/p/A.java',
  'x/p/B.java',
  'x/p/q/A.java',
  'y/z/p/A.java',
  'y/z/p/B.java',
  'y/C.java',
);
const content = fc.oneof({ weight: 8, arbitrary: soundFile }, damagedFile, {
  weight: 2,
  arbitrary: fc.constant(undefined),
});

/** Commits, each with a number that picks its parent. */
export const commits = fc.array(
  fc.record({ parent: fc.nat(2), changes: fc.dictionary(path, content, { minKeys: 1, maxKeys: 3 }) }),
  { minLength: 4, maxLength: 10 },
);
