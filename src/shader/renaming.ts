// GLSL has no namespaces, so code that a shader needs several times, with other uniforms and defines, is copied and renamed.

/** A declaration that begins its line: a uniform, a constant, a struct, a macro or a function. */
const DECLARATION = /^(?:(?:uniform|const) \w+ (\w+)|(?:struct|#define) (\w+)|\w+ (\w+)\()/;

/** What a name is called in a copy of some code. Copy 0 is the original. */
export const nameInCopy = (name: string, copy: number): string => (copy > 0 ? `copy${copy}_${name}` : name);

/** A table of uniforms, defines or the like, with the names that they have in a copy. */
export function keysInCopy<Value>(table: Readonly<Record<string, Value>>, copy: number): Record<string, Value> {
  return Object.fromEntries(Object.entries(table).map(([name, value]) => [nameInCopy(name, copy), value]));
}

export interface Renaming {
  readonly copy: number;
  /** The defines that the code tests, and that differ from one copy to another. */
  readonly switches: readonly string[];
  /** New names for members of structs. Other members keep theirs. */
  readonly members: Readonly<Record<string, string>>;
}

/** Renames all that some lines declare, and their switches and members. */
export function renamedLines(lines: readonly string[], { copy, switches, members }: Renaming): string[] {
  const declared = lines.flatMap((line) => DECLARATION.exec(line)?.slice(1) ?? []);
  const names = new Set([...declared, ...switches]);
  const newMembers = new Map(Object.entries(members));
  const rename = (_: string, dot: string, word: string): string => {
    if (dot) return dot + (newMembers.get(word) ?? word);
    return names.has(word) ? nameInCopy(word, copy) : word;
  };
  return lines.map((line) => line.replace(/(\.?)(\w+)/g, rename));
}
