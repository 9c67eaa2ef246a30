// GLSL has no function pointers or reflection, so features are joined to the fixed shaders by macros.
import type { Defines } from "./source.ts";

/** Defines `NAME(parameters)` to call each function in turn with those parameters. Missing functions are left out. */
export function callsMacro(name: string, parameters: string, functions: readonly (string | undefined)[]): Defines {
  const calls = functions.flatMap((each) => (each ? [`${each}(${parameters});`] : []));
  return { [`${name}(${parameters})`]: calls.join(" ") };
}

/** Defines an X macro: `NAME(X)` expands to `X(…)` for each row of arguments. */
export function forEachMacro(name: string, rows: readonly (readonly (string | number)[])[]): Defines {
  return { [`${name}(X)`]: rows.map((row) => `X(${row.join(", ")})`).join(" ") };
}
