/** The text of each file under glsl/, by its path from the project's root. */
export type ShaderFiles = Readonly<Record<string, string>>;

/** `true` defines a name, `false` leaves it undefined, and anything else is its value. */
export type Defines = Readonly<Record<string, boolean | number | string>>;

/** A fragment shader, as plain JSON. */
export interface Shader {
  /** Under glsl/. */
  readonly files: readonly string[];
  readonly defines: Defines;
  /** The compiled formula, which a file includes as "(formula)". */
  readonly formula?: string;
}

export interface ShaderSource {
  readonly text: string;
  /** A compiler's `3:14` is line 14 of `files[3]`. */
  readonly files: readonly string[];
}

const HEADER = ["#version 300 es", "precision highp float;", "precision highp int;", "precision highp sampler2D;"];
const INCLUDE = /^#include "(.+)"$/;

/** A whole shader from files under glsl/. Each included file comes in once, whatever conditionals surround it. */
export function assembleShader({ files: entries, defines, formula }: Shader, texts: ShaderFiles): ShaderSource {
  const lines = [...HEADER];
  for (const [name, value] of Object.entries(defines)) {
    if (value !== false) lines.push(`#define ${name} ${value === true ? "" : value}`);
  }
  const files = ["(header)"];
  const include = (file: string): void => {
    if (files.includes(file)) return;
    const text = file === "(formula)" ? formula : texts[`/glsl/${file}`];
    if (text === undefined) throw new Error(`There is no shader file glsl/${file}.`);
    const index = files.push(file) - 1;
    lines.push(`#line 1 ${index}`);
    text.split(/\r?\n/).forEach((line, number) => {
      const included = INCLUDE.exec(line)?.[1];
      if (included) include(included);
      lines.push(included ? `#line ${number + 2} ${index}` : line);
    });
  };
  entries.forEach(include);
  return { text: lines.join("\n"), files };
}

/** Rewrites the positions in a compiler's log to name the files. */
export function locateErrors(log: string, { files }: ShaderSource): string {
  return log.replace(/\b(\d+):(\d+):/g, (whole, file: string, line: string) =>
    files[Number(file)] ? `glsl/${files[Number(file)]}:${line}:` : whole,
  );
}
