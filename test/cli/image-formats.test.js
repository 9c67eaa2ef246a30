import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { writeFileAt } from "../../src/cli/output/file.ts";
import { COPY_IMAGE } from "../../src/cli/output/image-formats.ts";
import { withSeekable } from "../../src/cli/seekable.ts";
import { embed, embeddedIn } from "../../src/timeline/format/embedded.ts";
import { workspace } from "../support/command.js";
import { decodeRgba, ffmpeg } from "../support/ffmpeg.js";

const { path } = workspace();
const encoders = String(ffmpeg("-encoders"));
/** It needs three JPEG comments. */
const TITLE = "Ünï".repeat(12_001);
const EMBEDDED = embed(JSON.stringify({ version: 1, duration: 1, title: TITLE }), () => undefined, {});

const open = (bytes) =>
  embeddedIn({ size: bytes.length, read: async (start, end) => bytes.subarray(start, end) }, "picture", undefined);

test.for([
  ["plain.jpg", "image/jpeg", "mjpeg", []],
  ["lossy.webp", "image/webp", "libwebp", ["-pix_fmt", "yuv420p"]],
  ["lossless.webp", "image/webp", "libwebp", ["-lossless", "1", "-pix_fmt", "bgra"]],
  ["extended.webp", "image/webp", "libwebp", ["-pix_fmt", "yuva420p"]],
])(
  "%s is cut out of a segment, keeps its pixels and carries a long timeline",
  async ([name, type, codec, options], { skip }) => {
    skip(!encoders.includes(codec), "this ffmpeg lacks the codec");
    const source = "testsrc=size=37x21,format=rgba,colorchannelmixer=aa=0.5";
    ffmpeg("-f", "lavfi", "-i", source, "-frames:v", "1", "-c:v", codec, ...options, path(name));
    const image = readFileSync(path(name));
    writeFileSync(path("segment"), Buffer.concat([image, image, image]));
    const copyPath = path(`copy-${name}`);
    await withSeekable(path("segment"), (segment) =>
      writeFileAt(copyPath, copyPath, async (file) =>
        expect(await COPY_IMAGE[type](segment, image.length, file, EMBEDDED)).toBe(2 * image.length),
      ),
    );
    expect(decodeRgba(copyPath, 37, 21)).toEqual(decodeRgba(path(name), 37, 21));
    const copy = readFileSync(copyPath);
    expect(JSON.parse((await open(copy)).text).title).toBe(TITLE);
    for (const bytes of [image, ...[13, 25, 70_000].map((length) => copy.subarray(0, length))])
      await expect(open(bytes)).rejects.toThrow("carries no timeline");
  },
);
