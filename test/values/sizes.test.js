import { expect, test } from "vitest";
import { sizeOption } from "../../src/cli/options.ts";
import { readSet } from "../../src/timeline/format/set.ts";

test.each([
  ["1080p", 1920, 1080],
  ["720P", 1280, 720],
  ["4k", 3840, 2160],
  ["8K", 7680, 4320],
  ["Full HD", 1920, 1080],
  ["DCI-4K", 4096, 2160],
  ["vertical", 1080, 1920],
  ["640X360", 640, 360],
  [" 640 × 360 ", 640, 360],
])("%j is %d by %d, on the command line and in a set", (text, width, height) => {
  expect(sizeOption().parseArg(text)).toEqual({ width, height });
  expect(readSet(JSON.stringify({ version: 1, bank: [], size: text }), "").size).toEqual([width, height]);
});

test.each(["1080", "16:9", "0x5", "40000x5", "constructor", "4 k 8"])(
  "%j is refused, and the names are listed",
  (text) => expect(() => sizeOption().parseArg(text)).toThrow(/WIDTHxHEIGHT.*1080p.*4k/),
);
