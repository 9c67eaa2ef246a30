// A clip of several segments, and the checks that its segments were joined correctly.
import { expect } from "vitest";
import { decodeMono, EACH_FRAME, ffmpeg, probe } from "./ffmpeg.js";
import { keys } from "./timelines.js";

const FPS = 30000 / 1001;
const SAMPLE_RATE = 48_000;
const FRAMES = 120;
/** The options of `render` that cut the clip into eight segments. */
export const OPTIONS = ["--fps", "30000/1001", "--samples", "1", "--size", "320x180", "--segment-frames", "15"];

/** Writes the clip's timeline into a workspace, with a title, an included file and a click each second. Returns its name. */
export function longClip({ path, timeline }) {
  ffmpeg("-f", "lavfi", "-i", "aevalsrc=0.8*exp(-300*mod(t+0.5\\,1))*sin(12566*t):d=5:s=48000", path("clicks.wav"));
  const file = timeline("inner.json", {
    duration: 5,
    scene: { c: [0.4, 0.4], iterations: 90_000 },
    tracks: { rotation: keys([0, 0, "linear"], [4, 170]) },
  });
  return timeline("long.json", {
    duration: FRAMES / FPS,
    audio: "clicks.wav",
    drivers: { paletteOffset: "hit/4" },
    shots: [{ t: 0, file }],
    titles: [{ text: "Long" }],
  });
}

const frameHashes = (file) =>
  String(ffmpeg("-i", file, "-an", ...EACH_FRAME, "-f", "framemd5", "-")).match(/[0-9a-f]{32}/g);

/** Checks that every frame is there once and on time, and that the clicks are on time. */
export function expectComplete(file) {
  const { stream, times } = probe(file);
  expect(Number(stream.nb_read_frames)).toBe(FRAMES);
  expect(times.toSorted((a, b) => a - b)).toEqual(
    Array.from({ length: FRAMES }, (_, frame) => expect.closeTo(frame / FPS, /(webm|mkv)$/.test(file) ? 2.9 : 5)),
  );
  expect(new Set(frameHashes(file)).size).toBe(FRAMES);
  const sound = decodeMono(file, SAMPLE_RATE);
  for (const second of [0, 3]) {
    const clickSample = sound.subarray(SAMPLE_RATE * second).findIndex((level) => Math.abs(level) > 0.3);
    expect(clickSample / SAMPLE_RATE).toBeCloseTo(0.5, 1.5);
  }
}

/** Checks that a clip is complete, and has the frames of a render that was never interrupted. */
export function expectSameFrames(file, uninterrupted) {
  expectComplete(file);
  expect(frameHashes(file)).toEqual(frameHashes(uninterrupted));
}
