// Escapement's own Ogg decoder against ffmpeg's. test/page/missing-apis.browser.test.js has it in a page.
import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { oggAsWav } from "../../src/audio/ogg.ts";
import { workspace } from "../support/command.js";
import { largestDifference } from "../support/compare.js";
import { ffmpeg } from "../support/ffmpeg.js";

const { path } = workspace();
const bytesOf = (name) => new Uint8Array(readFileSync(path(name))).buffer;
const samplesOf = (name, ...options) =>
  new Float32Array(new Uint8Array(ffmpeg(...options, "-i", path(name), "-f", "f32le", "-")).buffer);

/** Writes a file in which each channel has a tone of its own, and returns its number of samples. */
function encode(name, codec, channels, rate) {
  const tones = [400, 600, 800, 100, 1000, 1200].slice(0, channels).map((hertz) => `0.2*sin(2*PI*${hertz}*t)`);
  ffmpeg("-f", "lavfi", "-i", `aevalsrc=${tones.join("|")}:s=${rate}`, "-t", "1.25", "-c:a", codec, path(name));
  return 1.25 * rate * channels;
}

test.each([
  ["libopus", 1, 48_000],
  ["libopus", 2, 48_000],
  ["libopus", 6, 48_000],
  ["libvorbis", 2, 44_100],
  ["libvorbis", 6, 48_000],
])("%s with %i channels at %i Hz decodes to the samples of the reference decoder", async (codec, channels, rate) => {
  const length = encode("in.ogg", codec, channels, rate);
  writeFileSync(path("out.wav"), Buffer.from(await oggAsWav(bytesOf("in.ogg"))));
  const actual = samplesOf("out.wav");
  const expected = samplesOf("in.ogg", ...(codec === "libopus" ? ["-c:a", codec] : []));
  expect(actual.length).toBe(length);
  const common = Math.min(length, expected.length);
  expect(largestDifference(actual.subarray(0, common), expected.subarray(0, common))).toBeLessThan(1e-3);
});

test("an Ogg file with another codec, or cut short, is refused", async () => {
  encode("flac.ogg", "flac", 1, 48_000);
  await expect(oggAsWav(bytesOf("flac.ogg"))).rejects.toThrow("neither Opus nor Vorbis");
  await expect(oggAsWav(bytesOf("flac.ogg").slice(0, 20))).rejects.toThrow();
});
