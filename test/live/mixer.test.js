import fc from "fast-check";
import { expect, test } from "vitest";
import { Metronome } from "../../src/live/metronome.ts";
import { Mixer } from "../../src/live/mixer.ts";
import { frameOf } from "../../src/live/mixer-state.ts";
import { KeyReducer } from "../../src/live/take/key-reducer.ts";
import { Take } from "../../src/live/take/take.ts";
import { compositionAt } from "../../src/timeline/evaluate/composition.ts";
import { numberAt } from "../../src/timeline/evaluate/interpolate.ts";
import { readBankClip, readTimeline } from "../../src/timeline/format/read.ts";
import { keys } from "../support/timelines.js";

const FILES = new Map(
  Object.entries({
    "beats.json": { duration: "8b", bpm: 120, loop: true, drivers: { rotation: "10 beat", zoom: "2 + bass" } },
    "seconds.json": { duration: 3, scene: { palette: "neon" }, tracks: { rotation: keys([0, 0, "linear"], [3, 30]) } },
  }).map(([name, fields]) => [name, JSON.stringify({ version: 1, ...fields })]),
);
const PADS = [...FILES.keys()].map((file) => ({ file, timeline: readBankClip(file, "set.json", FILES) }));

function mixerAt(bpm) {
  const mixer = new Mixer(bpm, (pad) => PADS[pad]);
  let frame = 0;
  const run = (seconds, each = () => {}) => {
    for (const end = frame + Math.round(60 * seconds); frame < end; ) each(mixer.advanceTo(++frame / 60, {}, {}));
  };
  mixer.advanceTo(0, {}, {});
  return { mixer, run, now: () => frame / 60, deck: mixer.decks[0] };
}

test.each([
  ["now", 0.7],
  ["beat", 1],
  ["bar", 2],
])("a launch on %s begins at %d s", (quantize, start) => {
  const { mixer, run, now, deck } = mixerAt(120);
  mixer.quantize = quantize;
  run(0.7);
  mixer.launch(deck, 1, now());
  run(1.8);
  expect(deck.playhead).toBeCloseTo(2.5 - start, 6);
});

test("a timeline in beats follows a new tempo and a resync without a jump, and one in seconds does not follow", () => {
  const { mixer, run, now, deck } = mixerAt(120);
  mixer.launch(deck, 0, 0);
  mixer.launch(mixer.decks[1], 1, 0);
  run(1.3);
  mixer.metronome.setBpm(150, now());
  mixer.metronome.resync(now());
  let before = deck.playhead;
  run(4, () => {
    expect(Math.abs((deck.playhead - before) / (1.25 / 60) - 1)).toBeLessThan(0.2501);
    before = deck.playhead;
  });
  const beats = 2 * deck.playhead;
  expect(beats).toBeCloseTo(Math.round(beats), 3);
  expect(mixer.decks[1].playhead).toBeCloseTo(5.3, 6);
});

test("speed, reverse, hold, the automatic fade, freeze and blackout", () => {
  const { mixer, run, now, deck } = mixerAt(120);
  for (const each of mixer.decks) mixer.launch(each, 1, 0);
  Object.assign(deck, { speed: 2, isReversed: true });
  mixer.decks[1].isHeld = true;
  mixer.autofade();
  run(1);
  expect([mixer.timeOn(deck), mixer.decks[1].playhead, mixer.mix]).toEqual([expect.closeTo(1), 0, expect.closeTo(0.5)]);
  mixer.isFrozen = true;
  run(1.5, (state) => expect([state.mix, state.decks[0].playhead]).toEqual([expect.closeTo(0.5), expect.closeTo(-2)]));
  mixer.isBlack = true;
  expect([mixer.mix, frameOf(mixer.advanceTo(now(), {}, {}), () => undefined, 0).composition.scene.fade]).toEqual([
    1, 1,
  ]);
});

test("taps and a jittery MIDI clock give the tempo and the beat", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 60, max: 190 }),
      fc.array(fc.integer({ min: -2, max: 2 }), { minLength: 97, maxLength: 97 }),
      (bpm, jitter) => {
        const tapped = new Metronome(100);
        const clocked = new Metronome(100);
        for (let beat = 0; beat < 6; beat++) tapped.tap(7.1 + (beat * 60) / bpm + jitter[beat] / 1000);
        clocked.follow("midi");
        clocked.locate(0);
        for (const [tick, late] of jitter.entries()) clocked.tick(7.1 + (tick * 2.5) / bpm + late / 1000);
        expect(Math.max(Math.abs(tapped.bpm - bpm), Math.abs(clocked.bpm - bpm))).toBeLessThan(1);
        const beat = tapped.beatAt(7.1 + 360 / bpm);
        expect([beat - Math.round(beat), clocked.beatAt(7.1 + 240 / bpm)]).toEqual([
          expect.closeTo(0, 1),
          expect.closeTo(4, 1),
        ]);
      },
    ),
  );
});

test("reduced keys pass within the tolerance of every sample, and a straight line takes two", () => {
  const reduce = (values) => {
    const reducer = new KeyReducer(0.05);
    for (const [t, value] of values.entries()) reducer.add({ t, value, components: [value] });
    return reducer.keys;
  };
  expect(reduce(Array.from({ length: 500 }, (_, at) => at / 7))).toHaveLength(2);
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, maxLength: 200, size: "max" }), (steps) => {
      let sum = 0;
      const values = steps.map((step) => (sum += step / 100));
      const track = reduce(values);
      for (const [t, value] of values.entries()) expect(Math.abs(numberAt(track, t) - value)).toBeLessThan(0.05001);
    }),
  );
});

test("whatever is played, its take gives the frames that were shown", () => {
  const moves = fc.array(fc.tuple(fc.nat(9), fc.integer({ min: 0, max: 100 }), fc.integer({ min: 1, max: 12 })), {
    minLength: 1,
    maxLength: 14,
    size: "max",
  });
  fc.assert(
    fc.property(moves, (played) => {
      const { mixer } = mixerAt(133);
      const take = new Take();
      take.recordSignals(["bass"]);
      const shown = [];
      let held = {};
      let now = 0;
      for (const [kind, amount, frames] of [[0, 0, 1], ...played]) {
        const deck = mixer.decks[amount % 2];
        const share = amount / 100;
        const hold = (values) => {
          held = values;
        };
        [
          () => mixer.launch(deck, frames % 2, now),
          () => Object.assign(mixer, { mix: share }),
          () => mixer.autofade(),
          () => Object.assign(deck, { speed: 3 * share, isReversed: frames > 8 }),
          () => hold({ ...held, rotation: amount }),
          () => hold({ ...held, c: [share, 0.5], palette: amount % 2 ? "gold" : ["red", "blue"] }),
          () => hold({ ...held, zoom: 1 + amount, center: [share, 0], iterations: amount % 3 ? 9 + amount : "auto" }),
          () => hold({}),
          () => Object.assign(mixer, { isFrozen: !mixer.isFrozen }),
          () => Object.assign(mixer, { isBlack: !mixer.isBlack }),
        ][kind]();
        for (let frame = 0; frame < frames; frame++, now += 0.025) {
          const state = mixer.advanceTo(now, held, { bass: Math.abs(Math.sin(9 * now)) });
          take.add(now, state);
          shown.push([
            take.time,
            state,
            frameOf(state, (file) => PADS.find((pad) => pad.file === file).timeline, now).composition,
          ]);
        }
      }
      const timeline = readTimeline(take.text({}, String), "take.json", FILES);
      for (const [time, state, live] of shown) {
        const recorded = compositionAt(timeline, time);
        // Within a tolerance of the crossfader's middle, or of a playhead's wrap, either side is right.
        if (
          Math.abs(state.mix - 0.5) < 0.003 ||
          state.decks.some(({ playhead }) => Math.abs(playhead - Math.round(playhead)) < 0.002 && playhead !== 0)
        )
          continue;
        const { rotation, zoom, c, center, ...exact } = live.scene;
        expect(recorded.scene).toMatchObject({ ...exact, c: c.map((part) => expect.closeTo(part, 3)), center });
        expect(Math.abs(recorded.scene.rotation - rotation)).toBeLessThan(0.1);
        expect(recorded.scene.zoom / zoom).toBeCloseTo(1, 2);
        expect(recorded.shots.blend?.progress ?? 1).toBeCloseTo(live.shots.blend?.progress ?? 1, 2);
      }
    }),
    { numRuns: 100 },
  );
});
