import fc from "fast-check";
import { expect, test } from "vitest";
import { analyse, DEFAULT_ENVELOPE } from "../../src/audio/analysis.ts";
import { soundVariablesAt } from "../../src/audio/signals.ts";
import { sceneAt } from "../../src/timeline/evaluate/scene-at.ts";
import { click, struck, synthesise, tone } from "../support/sounds.js";
import { keys, timelineOf } from "../support/timelines.js";

const signalsOf = (samples, envelope = DEFAULT_ENVELOPE) => {
  const analysis = analyse([samples].flat(), envelope);
  return (time) => Object.fromEntries(soundVariablesAt(analysis, time));
};

test.each([1, 0.01])("each band follows its own tone, at a volume of %d", (volume) => {
  const at = signalsOf(synthesise(6, (t) => volume * tone([60, 1000, 10_000][Math.floor(t / 2)], t)));
  for (const [index, band] of ["bass", "mid", "treble"].entries()) {
    const { bass, mid, treble, level } = at(2 * index + 1.5);
    const { [band]: own, ...others } = { bass, mid, treble };
    expect(Math.min(own, level)).toBeGreaterThan(0.85);
    expect(Math.max(...Object.values(others))).toBeLessThan(0.1);
  }
});

test("attack and release are in seconds, and a total is the area under its signal", () => {
  const at = signalsOf(
    synthesise(6, (t) => (t > 1 && t < 4 ? tone(1000, t) : 0)),
    { attack: 0.2, release: 0.4 },
  );
  expect(at(1.2).mid).toBeCloseTo(1 - 1 / Math.E, 1);
  expect(at(4.4).mid).toBeCloseTo(1 / Math.E, 1);
  expect(at(100)).toMatchObject({ mid: 0, midTotal: expect.closeTo(3 - 0.2 + 0.4, 1) });
});

test("silence is 0, and channels in opposite phase do not cancel", () => {
  expect(new Set(Object.values(signalsOf(new Float32Array(48_000))(0.5)))).toEqual(new Set([0]));
  expect(signalsOf([1, -1].map((sign) => synthesise(1, (t) => sign * tone(60, t))))(0.5).bass).toBeGreaterThan(0.9);
});

test("hit rises within 10 ms of each click, and a steady tone gives a hit only at its start", () => {
  const at = signalsOf(synthesise(4, struck(0.3, 0.5, click)));
  for (let time = 0.3; time < 4; time += 0.5)
    expect([at(time - 0.015).hit < 0.1, at(time + 0.01).hit > 0.8]).toEqual([true, true]);
  expect(signalsOf(synthesise(3, (t) => tone(55, t)))(2).hitTotal).toBeLessThan(0.2);
});

test("the tempo and the first beat of a drum pattern are found", () => {
  const property = fc.property(
    fc.integer({ min: 900, max: 1600 }),
    fc.integer({ min: 0, max: 900 }),
    (tenths, milliseconds) => {
      const bpm = tenths / 10;
      const first = milliseconds / 1000;
      const kick = struck(first, 60 / bpm, (t) => Math.exp(-14 * t) * tone(55 + 40 * Math.exp(-30 * t), t));
      const hat = struck(first + 30 / bpm, 60 / bpm, (t) => 0.3 * Math.exp(-80 * t) * tone(9000, t));
      const { tempo } = analyse([synthesise(12, (t) => kick(t) + hat(t) + 0.1 * tone(440, t))], DEFAULT_ENVELOPE);
      expect(Math.abs(tempo.bpm - bpm)).toBeLessThan(0.15);
      expect(Math.abs(tempo.beatOffset - first)).toBeLessThan(0.016);
    },
  );
  fc.assert(property, { numRuns: 12 });
});

test("beats count from the beat offset, in keys and in drivers", () => {
  const timeline = timelineOf({
    bpm: 120,
    beatOffset: 0.25,
    tracks: { p: keys(["0b", 0, "step"], ["2b", 1]) },
    drivers: { q: "beat" },
  });
  expect([1.24, 1.25].map((time) => sceneAt(timeline, time))).toMatchObject([{ p: 0 }, { p: 1, q: 2 }]);
});

test("a signal without a soundtrack is refused", () => {
  expect(() => timelineOf({ drivers: { p: "1 + BassTotal" } })).toThrow(/1:48: "bassTotal" needs a soundtrack/);
});
