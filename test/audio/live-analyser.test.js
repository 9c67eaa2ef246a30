import { expect, test } from "vitest";
import { analyse, DEFAULT_ENVELOPE } from "../../src/audio/analysis.ts";
import { HOP } from "../../src/audio/bands.ts";
import { LiveAnalyser } from "../../src/audio/live-analyser.ts";
import { struck, synthesise, tone } from "../support/sounds.js";

const kick = struck(0.2, 60 / 126, (t) => Math.exp(-14 * t) * tone(60, t));
const hat = struck(0.2 + 30 / 126, 60 / 126, (t) => 0.3 * Math.exp(-60 * t) * tone(9000, t));

function analyseLive(samples) {
  const analyser = new LiveAnalyser();
  const history = Array.from({ length: samples.length / HOP }, (_, hop) => {
    analyser.process([samples.subarray(hop * HOP, (hop + 1) * HOP)]);
    return { ...analyser.signals };
  });
  return { analyser, history };
}

test.each([0.8, 0.04])("at a level of %d, live sound gives the signals that its file would, and the tempo", (gain) => {
  const samples = synthesise(12, (t) => gain * (kick(t) + hat(t)));
  const { analyser, history } = analyseLive(samples);
  const { signals } = analyse([samples], DEFAULT_ENVELOPE);
  for (const name of ["bass", "treble", "level", "hit"]) {
    // Live analysis cannot look ahead, so its signals are two hops late.
    const errors = history.slice(400).map((now, at) => Math.abs(now[name] - signals[name][at + 398]));
    expect(errors.reduce((a, b) => a + b) / errors.length, name).toBeLessThan(0.08);
  }
  const { bpm, beatOffset } = analyser.tempo();
  const beats = ((12 + beatOffset - 0.2) * 126) / 60;
  expect([bpm, beats - Math.round(beats)]).toEqual([expect.closeTo(126, 0), expect.closeTo(0, 1)]);
});

test("the hum of a quiet room is not raised to fill the range", () => {
  const { history } = analyseLive(synthesise(2, (t) => 1e-4 * tone(50, t)));
  expect(Math.max(...history.flatMap(({ bass, hit }) => [bass, hit]))).toBeLessThan(0.05);
});
