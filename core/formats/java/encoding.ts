import { getOrCreate, remembered } from '../../lists';
import type { JavaSyntaxError, Member, Outline, Supertype, TypeKind, TypeOutline } from './outline';
import type { ParsedFile } from './parser';

// An outline travels between threads, and lies in the cache, as lines of JSON: one for the file, then one
// for each declaration, a type before its members. Most lines come again in other revisions of the file.
// A last line has the fingerprints.
type FileLine = [packageName: string, imports: readonly string[], types: number, error?: JavaSyntaxError];
type SupertypeRow = [name: string, key: string, keyword: Supertype['keyword'], text: string];
type Strings = readonly string[];
type MemberLine =
  | [is: 'constant', name: string, key: string]
  | [is: 'field', name: string, key: string, modifiers: number, text: string, names: Strings, many: number]
  | [is: 'method', name: string, key: string, modifiers: number, parameters: string, returns: string]
  | [
      is: 'type',
      name: string,
      key: string,
      modifiers: number,
      kind: TypeKind,
      typeParameters: string,
      variables: Strings,
      supertypes: SupertypeRow[],
      members: number,
    ];

/** Encodes outlines. The quick parse hands out one object for a member that comes again, which is written once. */
export class OutlineEncoder {
  private readonly lines = new WeakMap<Member, string>();
  private last?: { outline: Outline; text: string };

  encode({ outline, fingerprints }: ParsedFile): string {
    if (this.last?.outline !== outline) this.last = { outline, text: this.textOf(outline) };
    return `${this.last.text}\n${JSON.stringify(fingerprints)}`;
  }

  private textOf({ package: packageName, imports, types, syntaxError }: Outline): string {
    const head: FileLine = syntaxError
      ? [packageName, imports, types.length, syntaxError]
      : [packageName, imports, types.length];
    const lines = [JSON.stringify(head)];
    const add = (member: Member): void => {
      let line = this.lines.get(member);
      if (line === undefined) this.lines.set(member, (line = JSON.stringify(lineOf(member))));
      lines.push(line);
      if (member.is === 'type') member.members.forEach(add);
    };
    types.forEach(add);
    return lines.join('\n');
  }
}

function lineOf(member: Member): MemberLine {
  const { name, key } = member;
  switch (member.is) {
    case 'constant':
      return ['constant', name, key];
    case 'field':
      return ['field', name, key, member.modifiers, member.text, member.candidates, member.manyFrom];
    case 'method':
      return ['method', name, key, member.modifiers, member.parameters, member.returns];
    case 'type': {
      const { modifiers, kind, typeParameters, variables, members } = member;
      const supertypes = member.supertypes.map((of): SupertypeRow => [of.name, of.key, of.keyword, of.text]);
      return ['type', name, key, modifiers, kind, typeParameters, variables, supertypes, members.length];
    }
  }
}

/** Decodes outlines so that equal texts, members and outlines are one object. It holds them all, so do not keep it. */
export class OutlineDecoder {
  private readonly members = new Map<string, Member>();
  private readonly texts = new Map<string, string>();
  private readonly lists = new Map<string, Strings>();

  decode(encoded: string): ParsedFile {
    const cut = encoded.lastIndexOf('\n');
    return {
      outline: this.outline(encoded.slice(0, cut)),
      fingerprints: JSON.parse(encoded.slice(cut)) as string,
    };
  }

  private readonly outline = remembered((encoded: string): Outline => {
    const lines = encoded.split('\n').reverse();
    const [packageName, imports, count, syntaxError] = JSON.parse(lines.pop()!) as FileLine;
    const types = this.take(lines, count) as TypeOutline[];
    return { package: this.text(packageName), imports: this.list(imports), types, syntaxError };
  });

  /** Takes members from the end of the reversed lines. */
  private take(lines: string[], count: number): Member[] {
    const members = new Array<Member>(count);
    for (let i = 0; i < count; i++) {
      const line = lines.pop()!;
      let member = this.members.get(line);
      if (!member) {
        member = this.member(JSON.parse(line) as MemberLine, lines);
        if (member.is !== 'type') this.members.set(line, member);
      }
      members[i] = member;
    }
    return members;
  }

  private member(line: MemberLine, rest: string[]): Member {
    const [name, key] = [this.text(line[1]), this.text(line[2])];
    switch (line[0]) {
      case 'constant':
        return { is: 'constant', name, key };
      case 'field': {
        const [, , , modifiers, text, names, manyFrom] = line;
        return {
          is: 'field',
          name,
          key,
          modifiers,
          text: this.text(text),
          candidates: this.list(names),
          manyFrom,
        };
      }
      case 'method': {
        const [parameters, returns] = [this.text(line[4]), this.text(line[5])];
        const signature = this.text(key.slice(1, key.lastIndexOf(')') + 1));
        return { is: 'method', name, key, modifiers: line[3], parameters, returns, signature };
      }
      case 'type': {
        const [, , , modifiers, kind, typeParameters, variables, supertypes, count] = line;
        return {
          is: 'type',
          name,
          key,
          modifiers,
          kind,
          typeParameters,
          variables: this.list(variables),
          supertypes: supertypes.map((row) => this.supertype(row)),
          members: this.take(rest, count),
        };
      }
    }
  }

  private supertype([name, key, keyword, text]: SupertypeRow): Supertype {
    return { name: this.text(name), key: this.text(key), keyword, text: this.text(text) };
  }

  private text(text: string): string {
    return getOrCreate(this.texts, text, (first) => first);
  }

  private list(items: Strings): Strings {
    const key = `${items.length} ${items.join()}`;
    return getOrCreate(this.lists, key, () => items.map((item) => this.text(item)));
  }
}
