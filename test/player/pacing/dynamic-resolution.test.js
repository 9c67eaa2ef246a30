import { describe, expect, test } from "vitest";
import { DynamicResolution } from "../../../src/player/pacing/dynamic-resolution.ts";
import { LIMITS } from "../../../src/player/render/limits.ts";

const SCREEN = { width: 1920, height: 1080 };
const PIXELS = SCREEN.width * SCREEN.height;
const GPU = LIMITS.gpu.resolution;
const SOFTWARE = LIMITS.software.resolution;

/**
 * Plays on a simulated display and GPU. `shotAt` gives the shot at a time: its `name`, its milliseconds at `full` size,
 * its `fixed` milliseconds at any size, and the `untimed` milliseconds that timer queries miss. Each returned frame has
 * the refresh at which it was shown, and the gap since the frame before.
 */
function simulate({ hertz, hasTimer, seconds, shotAt, limits = GPU }) {
  const resolution = new DynamicResolution(limits);
  const refresh = 1000 / hertz;
  const inFlight = [];
  const frames = [];
  let busyUntil = 0;
  let random = 1;
  for (let tick = 0; tick < seconds * hertz; tick++) {
    const now = tick * refresh;
    resolution.pacer.noteTick(now);
    while (inFlight[0]?.doneAt <= now) {
      const { frame, gpuTime } = inFlight.shift();
      resolution.complete(frame, now, hasTimer ? gpuTime : undefined);
    }
    if (!resolution.mayDraw(now, inFlight.length)) continue;
    const { name = "shot", full, fixed = 0.3, untimed = 0.4 } = shotAt(now / 1000);
    const frame = resolution.begin(now, { shots: [name], fullSize: SCREEN });
    random = (random * 16807) % 2147483647;
    const noise = 0.97 + (0.06 * random) / 2147483647;
    const gpuTime = (fixed + (full * frame.size.width * frame.size.height) / PIXELS) * noise;
    busyUntil = Math.max(busyUntil, now) + gpuTime + untimed;
    inFlight.push({ frame, gpuTime, doneAt: busyUntil });
    // A frame is shown at the first refresh after it is done, and no sooner than its turn.
    const shownAt = Math.max(Math.ceil(busyUntil / refresh), tick + Math.round(frame.period / refresh));
    const refreshes = shownAt - (frames.at(-1)?.shownAt ?? 0);
    frames.push({ time: now / 1000, width: frame.size.width, shownAt, refreshes, gap: refreshes * refresh });
  }
  return frames;
}

const between = (frames, from, to = Infinity) => frames.filter(({ time }) => time >= from && time < to);
const median = (frames, name) => frames.map((frame) => frame[name]).sort((a, b) => a - b)[frames.length >> 1];
const shareOf = (frames, isCounted) => frames.filter(isCounted).length / frames.length;
const resizes = (frames) => frames.filter(({ width }, index) => index > 0 && width !== frames[index - 1].width).length;
/** The width at which a frame takes exactly this long. */
const widthFor = (milliseconds, full) => SCREEN.width * Math.sqrt(milliseconds / full);

const DISPLAYS = [
  { hertz: 60, refreshes: 1 },
  { hertz: 120, refreshes: 2 },
  { hertz: 144, refreshes: 2 },
];

describe.each(DISPLAYS.flatMap((display) => [true, false].map((hasTimer) => ({ ...display, hasTimer }))))(
  "at $hertz Hz, with timer queries: $hasTimer",
  ({ hertz, refreshes, hasTimer }) => {
    const period = (1000 * refreshes) / hertz;
    const play = (seconds, shotAt) => simulate({ hertz, hasTimer, seconds, shotAt });
    const isDoubled = (frame) => frame.refreshes > refreshes;

    test.each([20, 25, 47, 80, 300])("a steady shot of %d ms locks to the display, and uses its time", (full) => {
      const frames = between(
        play(40, () => ({ full })),
        2,
      );
      expect(median(frames, "refreshes")).toBe(refreshes);
      expect(shareOf(frames, isDoubled)).toBeLessThan(0.02);
      expect(median(frames, "width")).toBeGreaterThan(0.85 * widthFor(period, full));
      expect(resizes(between(frames, 10))).toBeLessThanOrEqual(8);
    });

    test.each([
      ["another shot", 2, "expensive"],
      ["another shot", 5, "expensive"],
      ["a key in the same shot", 2, "shot"],
      ["a key in the same shot", 5, "shot"],
    ])("a cut to %s that costs %d times as much settles within a quarter of a second", (_, factor, name) => {
      const frames = play(12, (time) => (time < 10 ? { full: 30 } : { name, full: 30 * factor }));
      expect(between(frames, 10.25, 11).filter(isDoubled)).toEqual([]);
      expect(median(between(frames, 10.25, 11), "width")).toBeGreaterThan(0.7 * widthFor(period, 30 * factor));
    });

    test("on the second pass of a loop, no cut has a slow frame", () => {
      const frames = play(16, (time) =>
        time % 8 < 4 ? { name: "cheap", full: 30 } : { name: "expensive", full: 150 },
      );
      expect(between(frames, 12, 12.5).filter(isDoubled)).toEqual([]);
      expect(median(between(frames, 8, 8.2), "width")).toBeGreaterThan(0.6 * widthFor(period, 30));
    });

    test("one slow frame costs no resolution", () => {
      const frames = play(11, (time) => ({ full: 40, fixed: time >= 10 && time < 10 + period / 1000 ? 120 : 0.3 }));
      expect(Math.min(...between(frames, 10).map(({ width }) => width))).toBeGreaterThan(0.8 * widthFor(period, 40));
    });

    test("a fast machine gets every pixel at every refresh", () => {
      expect(play(10, () => ({ full: 2 })).at(-1)).toMatchObject({ width: 1920, refreshes: 1 });
    });

    test("at the lowest resolution, the frame rate drops to the display's rate divided by an integer", () => {
      const frames = play(40, () => ({ full: 900 }));
      expect(Math.min(...frames.map(({ width }) => width))).toBeGreaterThanOrEqual(320);
      const usual = median(frames, "refreshes");
      expect(usual).toBe(Math.ceil(0.0257 * hertz));
      expect(shareOf(between(frames, 2), (frame) => frame.refreshes !== usual)).toBeLessThan(0.05);
    });

    test.each(["fixed", "untimed"])("resolution is not given up for a cost that is %s", (kind) => {
      const frames = play(40, () => ({ full: 2, [kind]: 24 }));
      expect(shareOf(frames, ({ width }) => width < 900)).toBeLessThan(0.1);
    });
  },
);

test("a browser that draws only 30 frames a second still gets every pixel", () => {
  const frames = simulate({ hertz: 30, hasTimer: false, seconds: 10, shotAt: () => ({ full: 2 }) });
  expect(frames.at(-1)).toMatchObject({ width: 1920, refreshes: 1 });
});

test.each([true, false])("a software renderer is kept busy at just over 24 frames a second (timer: %s)", (hasTimer) => {
  const shotAt = () => ({ full: 400, untimed: 5 });
  const frames = between(simulate({ hertz: 60, hasTimer, seconds: 42, shotAt, limits: SOFTWARE }), 2);
  expect(frames.length / 40).toBeGreaterThan(25);
  expect(Math.max(...frames.map(({ gap }) => gap))).toBeLessThan(80);
  expect(median(frames, "width")).toBeGreaterThan(0.9 * widthFor(33, 400));
});
