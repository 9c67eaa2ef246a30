import { expect, test } from "vitest";
import { CODECS } from "../../src/export/plan/codecs.ts";
import {
  assertEncodable,
  codecOf,
  encodingOf,
  extensionsOfCodec,
  FORMATS,
  hasRateControl,
  rawPixelsOf,
} from "../../src/export/plan/formats.ts";

const size = { width: 64, height: 36 };

test.each([
  ["mp4", "h264", "browser-video", true],
  ["webm", "vp9", "browser-video", true],
  ["mov", "prores", "ffmpeg-video", false],
  ["gif", undefined, "gif", false],
  ["png", undefined, "image-sequence", false],
  ["y4m", undefined, "y4m", false],
])("by default .%s has the codec %s, and is encoded as %s", (format, ...expected) => {
  expect([codecOf({ format }), encodingOf({ format }).kind, hasRateControl({ format })]).toEqual(expected);
});

test("every codec has a format, and every format has a container for each of its codecs", () => {
  expect(Object.keys(CODECS).filter((codec) => extensionsOfCodec(codec).length === 0)).toEqual([]);
  for (const [format, { codecs = [] }] of Object.entries(FORMATS))
    for (const codec of codecs) expect(encodingOf({ format, codec }).codec).toBe(CODECS[codec]);
});

test.each([
  [{ format: "mp4" }, undefined],
  [{ format: "mp4", codec: "x264" }, "nv12"],
  [{ format: "mov" }, "rgba16"],
  [{ format: "y4m" }, "nv12"],
  [{ format: "png" }, undefined],
  [{ format: "png", transparent: "interior" }, "rgba8"],
  [{ format: "png", size: { width: 8193, height: 1 } }, "rgba8"],
])("for %j the browser hands over raw pixels as %s", (request, pixels) => {
  expect(rawPixelsOf({ size, ...request })).toBe(pixels);
});

test.each([
  [{ format: "png", codec: "av1" }, "AV1 goes in .mp4 or .webm, and not in .png."],
  [{ format: "webm", codec: "hevc" }, "HEVC goes in .mp4 or .mov, and not in .webm."],
  [{ format: "gif", transparent: "interior" }, "GIF has no transparency"],
  [{ format: "y4m", size: { width: 8192, height: 4322 } }, "8192x4322 is too large"],
  [{ format: "mov", codec: "hap", size: { width: 62, height: 36 } }, "multiples of 4. Use 64x36."],
])("%j is refused", (request, message) => {
  expect(() => assertEncodable({ size, ...request })).toThrow(message);
});
