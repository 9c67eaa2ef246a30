import { expect, test } from "vitest";
import { shadingUniforms } from "../../src/passes/shade.ts";
import { DEFAULT_SCENE } from "../../src/scene/parameters.ts";

test("the two palettes of a crossfade are each baked once, though they take turns in every frame", () => {
  const tableOf = (palette) => shadingUniforms({ ...DEFAULT_SCENE, palette }, { width: 16, height: 9 }).palette;
  const ember = tableOf("ember");
  const glacier = tableOf("glacier");
  expect(glacier).not.toBe(ember);
  expect(tableOf("ember")).toBe(ember);
  expect(tableOf("glacier")).toBe(glacier);
});
