// GLSL has no namespaces, so code that a shader needs several times, with other uniforms and defines, is copied and renamed.

/** A declaration that begins its line: a uniform, a constant, a struct, a macro or a function. */
const DECLARATION = /^(?:(?:uniform|const) \w+ (\w+)|(?:struct|#define) (\w+)|\w+ (\w+)\()/;

/** What a name is called in a copy of some code. Copy 0 is the original. */
export const nameInCopy = (name: string, copy: number): string => (copy > 0 ? `copy${copy}_${name}` : name);

/** A table of uniforms, defines or the like, with the names that they have in a copy. */
export function keysInCopy<Value>(table: Readonly<Record<string, Value>>, copy: number): Record<string, Value> {
  return Object.fromEntries(Object.entries(table).map(([name, value]) => [nameInCopy(name, copy), value]));
}

/** Renames all that some lines declare, and the `switches` that they test. Members of structs keep their names. */
export function renamedLines(lines: readonly string[], copy: number, switches: readonly string[]): string[] {
  const declared = lines.flatMap((line) => DECLARATION.exec(line)?.slice(1) ?? []);
  const names = new Set([...declared, ...switches]);
  return lines.map((line) =>
    line.replace(/(?<![.\w])\w+/g, (word) => (names.has(word) ? nameInCopy(word, copy) : word)),
  );
}
