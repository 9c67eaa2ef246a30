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
  ["mkv", "h264", "browser-video", true],
  ["jpg", undefined, "image-sequence", true],
  ["webp", undefined, "image-sequence", true],
  ["gif", undefined, "gif", false],
  ["png", undefined, "image-sequence", false],
  ["y4m", undefined, "y4m", false],
])("by default .%s has the codec %s, and is encoded as %s", (format, ...expected) => {
  expect([codecOf({ format }), encodingOf({ format }).kind, hasRateControl({ format })]).toEqual(expected);
});

test("a transparent clip has the format's first codec with alpha", () => {
  const codecs = ["mkv", "webm", "mov"].map((format) => codecOf({ format, transparent: "interior" }));
  expect(codecs).toEqual(["vp9", "vp9", "prores"]);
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
  [{ format: "png", codec: "av1" }, "AV1 goes in .mp4, .webm or .mkv, and not in .png."],
  [{ format: "webm", codec: "hevc" }, "HEVC goes in .mp4, .mkv or .mov, and not in .webm."],
  [{ format: "gif", transparent: "interior" }, "GIF has no transparency"],
  [{ format: "jpg", transparent: "interior" }, "JPEG has no transparency here. Use .webm, .mkv, .png, .webp or .mov."],
  [{ format: "webm", codec: "av1", transparent: "interior" }, "AV1 has no transparency here. Use --codec vp9."],
  [{ format: "mov", codec: "hapq", transparent: "interior" }, "Use --codec prores, prores4444 or hap."],
  [{ format: "webp", size: { width: 8, height: 16_384 } }, "WebP goes up to 16383 pixels a side"],
  [{ format: "jpeg", size: { width: 16_385, height: 16_384 } }, "JPEG goes up to as many pixels as 16384x16384"],
  [{ format: "y4m", size: { width: 8192, height: 4322 } }, "8192x4322 is too large"],
  [{ format: "mov", codec: "hap", size: { width: 62, height: 36 } }, "multiples of 4. Use 64x36."],
])("%j is refused", (request, message) => {
  expect(() => assertEncodable({ size, ...request })).toThrow(message);
});
