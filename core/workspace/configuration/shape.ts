import * as z from 'zod/mini';
import { InputError, type Place } from '../../errors';
import { member, parseJson, type Json } from '../../formats/json/syntax';
import { quoted, type Lines } from '../../formats/text/lines';
import { suggest } from '../../suggest';

const text = (error: string): z.ZodMiniString<string> => z.string({ error }).check(z.minLength(1, { error }));

export const ENTRY = z.strictObject(
  {
    name: z.optional(text('a text')),
    grammar: text('the path of a .tgg file, or the name of a built-in grammar'),
    source: z.optional(text('a path or a glob')),
    target: z.optional(text('a path')),
    exclude: z.optional(z.array(text('a path or a glob'), { error: 'a list of paths or globs' })),
    direction: z.optional(z.enum(['forward', 'backward'], { error: '"forward" or "backward"' })),
    options: z.optional(
      z.record(
        z.string(),
        z.union([z.string(), z.number(), z.boolean()], { error: 'a text, a number, true or false' }),
        { error: 'an object that gives values to options of the grammar' },
      ),
    ),
  },
  { error: 'an object such as { "grammar": "a2b.tgg", "source": "a.xmi" }' },
);

export const CONFIGURATION = z.strictObject(
  {
    $schema: z.optional(text('a text')),
    transformations: z.array(ENTRY, { error: 'a list' }),
  },
  { error: 'an object such as { "transformations": [] }' },
);

type Path = readonly PropertyKey[];

export interface CheckedConfiguration {
  readonly entries: readonly z.infer<typeof ENTRY>[];
  /** Where a value is written, or else the nearest one around it. */
  readonly placeOf: (...path: Path) => Place;
}

/** Parses the text of `mvtgg.json` and checks its shape. Throws at the first fault. */
export function checkShape(lines: Lines): CheckedConfiguration {
  const top = parseJson(lines);
  const placeOf = (...path: Path): Place => {
    const { start, end } = descend(top, path).json;
    return lines.place(start, end);
  };
  const { data, error } = CONFIGURATION.safeParse(plain(top));
  if (data) return { entries: data.transformations, placeOf };

  // A misspelt key also makes the right one missing, and explains it.
  const issue = error.issues.find(({ code }) => code === 'unrecognized_keys') ?? error.issues[0];
  const { json, found } = descend(top, issue.path);
  if (issue.code === 'unrecognized_keys') {
    const [key] = issue.keys;
    const { keyStart, start } = member(json, key)!;
    const known = Object.keys((issue.path.length === 0 ? CONFIGURATION : ENTRY).shape);
    throw new InputError(`There is no setting ${quoted(key)}.`, {
      place: lines.place(keyStart!, Math.min(start, keyStart! + key.length + 2)),
      hint: suggest(key, known),
    });
  }
  const key = issue.path.findLast((step) => typeof step === 'string');
  const isItem = typeof issue.path.at(-1) === 'number';
  const subject = key === undefined ? 'The file' : `${isItem ? 'Each item of ' : ''}${quoted(key)}`;
  const message = found ? `${subject} must be ${issue.message}.` : `${subject} is missing.`;
  const hint = found ? undefined : `It is ${issue.message}.`;
  throw new InputError(message, { place: placeOf(...issue.path), hint });
}

function descend(top: Json, path: Path): { json: Json; found: boolean } {
  let json = top;
  for (const step of path) {
    const next = typeof step === 'number' ? json.children?.[step] : member(json, String(step));
    if (!next) return { json, found: false };
    json = next;
  }
  return { json, found: true };
}

function plain({ kind, value, children = [] }: Json): unknown {
  if (kind === 'literal') return value;
  if (kind === 'array') return children.map(plain);
  return Object.fromEntries(children.map((child) => [child.key!, plain(child)]));
}
