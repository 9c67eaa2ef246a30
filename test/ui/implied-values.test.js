import { expect, test } from "vitest";
import { DEFAULT_SCENE } from "../../src/scene/parameters.ts";
import { valuesImpliedBy } from "../../src/ui/implied-values.ts";

test.each([
  ["exteriorFormula", {}, { formulaColor: 1 }],
  ["exteriorFormula", { formulaColor: 0.3 }, {}],
  ["interiorFormula", {}, { interiorShading: 1, interiorColoring: "formula" }],
  ["interiorFormula", { interiorShading: 0.5, interiorColoring: "trap" }, { interiorColoring: "formula" }],
  ["formula", {}, {}],
])("an edit of %s in a scene with %j also sets %j", (name, values, implied) => {
  expect(valuesImpliedBy(name, (other) => ({ ...DEFAULT_SCENE, ...values })[other])).toEqual(implied);
});
