import { expect, test } from "vitest";
import { downmix } from "../../src/audio/downmix.ts";

test.each([3, 6, 8, 16])("%d channels at full scale are turned down as a whole, and do not clip", (count) => {
  const stereo = downmix(Array.from({ length: count }, () => Float32Array.of(1, -0.5)));
  expect(stereo.map((channel) => [...channel])).toEqual([
    [1, -0.5],
    [1, -0.5],
  ]);
});
