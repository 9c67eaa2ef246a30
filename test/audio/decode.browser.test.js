import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { SAMPLE_RATE } from "../../src/audio/sound.ts";
import { workspace } from "../support/command.js";
import { ffmpeg } from "../support/ffmpeg.js";
import { sharedScriptPage } from "../support/shared-browser.js";
import { tone } from "../support/sounds.js";

const { path } = workspace();
const SECONDS = 0.2;
/** Each channel has a tone of its own. The fourth is low, since lossy codecs filter the LFE channel. */
const TONES = [400, 600, 800, 100, 1000, 1200, 1400, 1600];
const LEVEL = 0.2;
const HALF_POWER = Math.SQRT1_2;

async function decode(bytes) {
  const page = await sharedScriptPage("test/support/input-page.js");
  return page.evaluate((base64) => window.decodeSound(base64), bytes.toString("base64"));
}

/** Has ffmpeg write one file for each list of output options, which ends in the file's name. */
function encode(layout, channels, outputs, rate = SAMPLE_RATE) {
  const interleaved = Float32Array.from(
    { length: SECONDS * rate * channels },
    (_, at) => LEVEL * tone(TONES[at % channels], Math.floor(at / channels) / rate),
  );
  writeFileSync(path("tones.raw"), interleaved);
  const input = ["-f", "f32le", "-ar", String(rate), "-ac", String(channels), "-channel_layout", layout];
  ffmpeg(...input, "-i", path("tones.raw"), ...outputs.flatMap((options) => options.with(-1, path(options.at(-1)))));
  return outputs.map((options) => readFileSync(path(options.at(-1))));
}

/** The gain of each channel's tone, over the middle half of the sound. */
function gainsIn(samples, channels) {
  const middle = samples.slice((SECONDS * SAMPLE_RATE) / 4, (3 * SECONDS * SAMPLE_RATE) / 4);
  return TONES.slice(0, channels).map((hertz) => {
    const along = (wave) =>
      middle.reduce((sum, sample, at) => sum + sample * wave((2 * Math.PI * hertz * at) / SAMPLE_RATE), 0);
    return (2 * Math.hypot(along(Math.sin), along(Math.cos))) / middle.length / LEVEL;
  });
}

async function expectGains(bytes, name, gains) {
  const sound = await decode(bytes);
  expect(
    sound.map((samples) => gainsIn(samples, gains[0].length)),
    name,
  ).toEqual(gains.map((side) => side.map((gain) => expect.closeTo(gain, 1))));
}

test("AIFF is read in each of its encodings, and resampled", async () => {
  const codecs = ["s8", "u8", "s16be", "s16le", "s24be", "s32be", "f32be", "f64be", "alaw", "mulaw"];
  const outputs = codecs.map((codec) => ["-c:a", `pcm_${codec}`, "-metadata", "title=odd", `${codec}.aiff`]);
  const files = encode("stereo", 2, outputs, 44_100);
  const piped = ffmpeg("-i", path("s16be.aiff"), "-f", "aiff", "-");
  for (const [index, bytes] of [...files, piped].entries())
    await expectGains(bytes, codecs[index] ?? "piped", [
      [1, 0],
      [0, 1],
    ]);
});

test("an AIFF file that is compressed or cut short says so", async () => {
  const [plain, compressed] = encode("mono", 1, [["a.aiff"], ["-c:a", "adpcm_ima_qt", "b.aiff"]]);
  await expect(decode(compressed)).rejects.toThrow('compressed as "ima4"');
  await expect(decode(plain.subarray(0, 30))).rejects.toThrow("cut short");
});

test.each([
  [
    "5.1",
    ["wav", "aiff", "flac", "ogg", "opus", "m4a"],
    [1, 0, HALF_POWER, 0, HALF_POWER, 0],
    [0, 1, HALF_POWER, 0, 0, HALF_POWER],
  ],
  [
    "7.1",
    ["wav", "flac"],
    [1, 0, HALF_POWER, 0, HALF_POWER, 0, HALF_POWER, 0],
    [0, 1, HALF_POWER, 0, 0, HALF_POWER, 0, HALF_POWER],
  ],
  ["quad", ["wav", "flac"], [1, 0, HALF_POWER, 0], [0, 1, 0, HALF_POWER]],
  ["4.0", ["wav"], [1, 0, HALF_POWER, 0.5], [0, 1, HALF_POWER, 0.5]],
  ["2.1", ["wav"], [1, 0, 0], [0, 1, 0]],
])("%s in %j is mixed down with the gains of BS.775", async (layout, extensions, left, right) => {
  const files = encode(
    layout,
    left.length,
    // At its usual quality, Vorbis lets the channels of 5.1 leak into each other.
    extensions.map((extension) => [...(extension === "ogg" ? ["-q:a", "10"] : []), `surround.${extension}`]),
  );
  for (const [index, bytes] of files.entries()) await expectGains(bytes, extensions[index], [left, right]);
});
