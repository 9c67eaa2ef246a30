import { expect, test } from "vitest";
import { toNv12 } from "../../src/cpu/nv12.ts";
import { FlashMeter, luminancesOf } from "../../src/export/plan/flashes.ts";

const SIZE = { width: 144, height: 72 };
const grey = (luminance) => Array(3).fill(255 * (1.055 * luminance ** (1 / 2.4) - 0.055));

/**
 * The intervals that flash in three seconds of a square wave between two colours. The wave fills a centred rectangle,
 * whose sides are `side` of the frame's, at the times for which `isOn` is true.
 */
function flashesOf(hertz, dark, bright, side = 1, isOn = () => true) {
  const meter = new FlashMeter();
  const frames = [dark, bright].map((color) => {
    const bytes = new Uint8ClampedArray(4 * SIZE.width * SIZE.height);
    for (let pixel = 0; pixel < bytes.length / 4; pixel++) {
      const away = Math.max(Math.abs((pixel % 144) + 0.5 - 72) / 72, Math.abs(Math.floor(pixel / 144) + 0.5 - 36) / 36);
      bytes.set(away < side ? color : dark, 4 * pixel);
    }
    return toNv12({ ...SIZE, bytes });
  });
  for (let frame = 0; frame < 180; frame++)
    meter.add(luminancesOf(frames[isOn(frame / 60) ? Math.floor((2 * hertz * frame) / 60) % 2 : 0], SIZE), frame / 60);
  return meter.intervals;
}

test.each([
  ["four a second", true, 4, grey(0.1), grey(0.9)],
  ["three a second", false, 3, grey(0.1), grey(0.9)],
  ["a change of 0.12", true, 10, grey(0.3), grey(0.42)],
  ["a change of 0.08", false, 10, grey(0.3), grey(0.38)],
  ["between two bright greys", false, 10, grey(0.82), grey(1)],
  ["black and red, which is dim in luma", true, 10, [0, 0, 0], [255, 0, 0]],
  ["black and blue", false, 10, [0, 0, 0], [0, 0, 255]],
  ["over 44% of a visual field", true, 10, grey(0.1), grey(0.9), 2 / 9],
  ["over 11% of a visual field", false, 10, grey(0.1), grey(0.9), 1 / 9],
])("%s is over the limit: %s", (_, isOver, ...wave) => {
  expect(flashesOf(...wave).length).toBe(Number(isOver));
});

test("the reported interval is where the flashing is", () => {
  const [[from, to]] = flashesOf(10, grey(0.1), grey(0.9), 1, (time) => time >= 1 && time < 2);
  expect([from > 0.95 && from < 1.2, to > 1.9 && to < 2.8]).toEqual([true, true]);
});

test("detail that changes out of step is not a flash", () => {
  const meter = new FlashMeter();
  for (let frame = 0; frame < 180; frame++) {
    // Each block of four pixels blinks at 3.75 a second, in one of sixteen phases, and only every other row of blocks does.
    const bytes = new Uint8ClampedArray(4 * SIZE.width * SIZE.height).map((_, at) => {
      const column = (at >> 4) % 36;
      const row = Math.floor(at / 4 / SIZE.width / 4);
      return row % 2 && (frame + column * 7 + row * 5) % 16 < 8 ? 220 : 40;
    });
    meter.add(luminancesOf(toNv12({ ...SIZE, bytes }), SIZE), frame / 60);
  }
  expect(meter.intervals).toEqual([]);
});
