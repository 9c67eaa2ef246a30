import type { Scene } from "../scene/parameters.ts";

/** For some parameters, the values without which an edit would show nothing. */
const IMPLIED_VALUES: Readonly<Record<string, Partial<Scene>>> = {
  exteriorFormula: { formulaColor: 1 },
  interiorColoring: { interiorShading: 1 },
  interiorFormula: { interiorShading: 1, interiorColoring: "formula" },
};

/** The values that a panel sets along with an edit. An amount that is already on stays as it is. */
export function valuesImpliedBy(name: string, current: (name: string) => unknown): Partial<Scene> {
  const isMissing = ([other, value]: [string, unknown]): boolean =>
    typeof value === "number" ? current(other) === 0 : current(other) !== value;
  return Object.fromEntries(Object.entries(IMPLIED_VALUES[name] ?? {}).filter(isMissing));
}
