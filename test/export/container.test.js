import { EncodedPacket, EncodedVideoPacketSource, Output } from "mediabunny";
import { expect, test } from "vitest";
import { muxerOf, targetOf } from "../../src/export/encode/container.ts";
import { FORMATS } from "../../src/export/plan/formats.ts";

const PACKET_BYTES = 2 ** 23;

test.each(["webm", "mkv"])("the muxer of .%s holds nothing from before the last key frame", async (format) => {
  const container = FORMATS[format].browser;
  let written = 0;
  const write = async (bytes) => {
    written += bytes.length;
  };
  const output = new Output({ format: muxerOf(container), target: targetOf({ write }) });
  const source = new EncodedVideoPacketSource("vp8");
  output.addVideoTrack(source);
  await output.start();
  const decoderConfig = { codec: "vp8", codedWidth: 16, codedHeight: 16 };
  for (const frame of [0, 1, 2, 3])
    await source.add(new EncodedPacket(new Uint8Array(PACKET_BYTES), "key", frame / 4, 1 / 4), { decoderConfig });
  // The target holds back a little, to write it in one piece.
  await expect.poll(() => written, { timeout: 20_000 }).toBeGreaterThan(2 * PACKET_BYTES);
  await output.cancel();
});
