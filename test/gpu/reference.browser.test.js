import { describe, expect, test } from "vitest";
import { openLab } from "../support/engines.js";
import { fractionCorrect, REFERENCE_CASES, referenceCase } from "../support/reference.js";
import { timelineOf } from "../support/timelines.js";

describe.each(["auto", "swiftshader", "cpu"])("on %s", (engine) => {
  const lab = openLab(engine);

  test.each(REFERENCE_CASES)("%s matches arbitrary precision", async (name) => {
    const reference = referenceCase(name);
    const [width, height] = reference.size;
    const values = await lab("measure", timelineOf(reference.timeline).scene, { width, height }, reference.data);
    expect(fractionCorrect(reference, values)).toBeGreaterThanOrEqual(0.98);
  });
});
