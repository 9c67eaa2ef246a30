import { expect, test } from "vitest";
import { DEFAULT_SCENE } from "../../src/scene/parameters.ts";
import { FORMULA_PRESETS, PRESETS, presetOf, switchToPreset, withPreset } from "../../src/scene/presets.ts";
import { sceneWarning } from "../../src/scene/warnings.ts";
import { parseAssignment } from "../../src/timeline/format/parse-value.ts";

const NAMES = Object.keys(PRESETS);
const switched = (scene, name) => ({ ...scene, ...switchToPreset(scene, name) });
const sceneOf = (name) => ({ ...DEFAULT_SCENE, ...PRESETS[name] });

test("a menu's preset undoes the one before, and is recognised", () => {
  for (const from of NAMES) for (const to of NAMES) expect(switched(sceneOf(from), to)).toEqual(sceneOf(to));
  expect(NAMES.map((name) => presetOf(sceneOf(name)))).toEqual(NAMES);
});

test("a menu's preset keeps what the user has set", () => {
  const scene = { ...sceneOf("newton"), light: 0.9, rotation: 10 };
  expect(switched(scene, "quadratic")).toMatchObject({ escape: "radius", roots: 0, light: 0.9, rotation: 10 });
});

test("a released preset sets nothing that it did not set before", () => {
  const released = ["bailout", "c", "center", "flip", "formula", "iterations", "mode", "paletteScale", "zoom"];
  for (const preset of NAMES.slice(0, NAMES.indexOf("tricorn") + 1))
    expect(Object.keys(withPreset({ preset })).sort()).toEqual(released);
});

test("the formula knob leaves out what would draw nothing", () => {
  expect(FORMULA_PRESETS).toContain("phoenix");
  expect(FORMULA_PRESETS.filter((name) => /newton|nova|magnet|^lambda$/.test(name))).toEqual([]);
});

test("a preset's name is a turn of a hybrid, and an error's column counts the name as typed", () => {
  expect(parseAssignment("formula=quadratic; tricorn")).toEqual({ formula: "z^2 + c; conj(z)^2 + c" });
  expect(() => parseAssignment("formula=tricorn; z + zom")).toThrow(/14.*"zom"|"zom".*14/s);
});

test("Newton's method without convergence gets a warning, and no preset does", () => {
  const warningOf = (scene) => sceneWarning(scene, { width: 640, height: 360 }, "floats");
  expect(warningOf({ ...sceneOf("newton"), escape: "radius" })).toMatch(/"escape" to "converge"/);
  expect(NAMES.filter((name) => warningOf(sceneOf(name)))).toEqual([]);
});
