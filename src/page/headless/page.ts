// The command's page. The work is done in a worker, because a main thread encodes a PNG only when it is idle, and without
// frames to draw it waits a second for that. Only decoding sound is left for here.
import type { Sound } from "../../audio/sound.ts";
import { messageOf } from "../../base/failure.ts";
import { decodeSound } from "../../player/decode-sound.ts";

export type Decoded = { readonly sound: Sound } | { readonly failure: string };

const worker = new Worker("/headless.js", { type: "module", name: location.href });

worker.addEventListener("message", async ({ data: name }: MessageEvent<string>) => {
  try {
    const sound = await decodeSound(
      await (await fetch(`asset?${new URLSearchParams({ path: name })}`)).arrayBuffer(),
      name,
    );
    worker.postMessage(
      { sound } satisfies Decoded,
      sound.map(({ buffer }) => buffer),
    );
  } catch (error) {
    worker.postMessage({ failure: messageOf(error) } satisfies Decoded);
  }
});
