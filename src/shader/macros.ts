// GLSL has no function pointers or reflection, so features are joined to the fixed shaders by macros.
import type { Defines } from "./source.ts";

/** The CPU engine's preprocessor fails on a macro with parameters and no body, so an empty body is another, empty macro. */
function macro(head: string, statements: readonly string[]): Defines {
  return statements.length > 0 ? { [head]: statements.join(" ") } : { NOTHING: true, [head]: "NOTHING" };
}

/** Defines `NAME(parameters)` to call each function in turn with those parameters. Missing functions are left out. */
export function callsMacro(name: string, parameters: string, functions: readonly (string | undefined)[]): Defines {
  const calls = functions.flatMap((each) => (each ? [`${each}(${parameters});`] : []));
  return macro(`${name}(${parameters})`, calls);
}

/** Defines an X macro: `NAME(X)` expands to `X(…)` for each row of arguments. */
export function forEachMacro(name: string, rows: readonly (readonly (string | number)[])[]): Defines {
  const calls = rows.map((row) => `X(${row.join(", ")})`);
  return macro(`${name}(X)`, calls);
}
