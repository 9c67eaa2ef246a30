import { expect } from "vitest";
import { EACH_FRAME, ffmpeg, probe } from "./ffmpeg.js";
import { keys } from "./timelines.js";

export const FPS = 30000 / 1001;
export const FRAMES = 120;
export const OPTIONS = ["--fps", "30000/1001", "--samples", "1", "--size", "320x180", "--segment-frames", "15"];

/** A clip of several segments, with a title, an included file and a click each second. */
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

const digests = (file) =>
  String(ffmpeg("-i", file, "-an", ...EACH_FRAME, "-f", "framemd5", "-")).match(/[0-9a-f]{32}/g);

export function expectWhole(file) {
  const { stream, times } = probe(file);
  expect(Number(stream.nb_read_frames)).toBe(FRAMES);
  expect(times.toSorted((a, b) => a - b)).toEqual(
    Array.from({ length: FRAMES }, (_, frame) => expect.closeTo(frame / FPS, file.endsWith("webm") ? 2.9 : 5)),
  );
  expect(new Set(digests(file)).size).toBe(FRAMES);
  const sound = new Float32Array(
    new Uint8Array(ffmpeg("-i", file, "-vn", "-ac", "1", "-ar", "48000", "-f", "f32le", "-")).buffer,
  );
  for (const second of [0, 3])
    expect(sound.subarray(48_000 * second).findIndex((level) => Math.abs(level) > 0.3) / 48_000).toBeCloseTo(0.5, 1.5);
}

export function expectSame(file, whole) {
  expectWhole(file);
  expect(digests(file)).toEqual(digests(whole));
}
