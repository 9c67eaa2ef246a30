import { expect, test } from "vitest";
import { Overrides } from "../../src/player/overrides.ts";

test("values are held and released by name, and releasing what is not held reports no change", () => {
  const changes = [];
  const overrides = new Overrides((values) => changes.push(values));
  overrides.hold({ zoom: 2, rotation: 5 });
  overrides.hold({ zoom: 3 });
  overrides.release(["rotation", "bloom"]);
  overrides.release(["bloom"]);
  overrides.release();
  overrides.release();
  expect(changes).toEqual([{ zoom: 2, rotation: 5 }, { zoom: 3, rotation: 5 }, { zoom: 3 }, {}]);
});
