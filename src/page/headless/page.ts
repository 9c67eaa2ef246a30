// The command's page. The work is done in a worker, because a main thread encodes a PNG only when it is idle, and without
// frames to draw it waits a second for that. Only the soundtrack is left for here: a worker cannot decode it, and the
// worker can compile shaders while it is analysed.
import { type Analysis, analyse } from "../../audio/analysis.ts";
import type { Sound } from "../../audio/sound.ts";
import { messageOf } from "../../base/failure.ts";
import type { ListenJob } from "../../capture/job.ts";
import { decodeSound } from "../../player/decode-sound.ts";

/** The worker asks for a sound's analysis or its samples, or tells that it needs no more of it. */
export type SoundRequest =
  ListenJob | { readonly type: "samples"; readonly name: string } | { readonly type: "forget" };
export type SoundReply = { readonly analysis?: Analysis; readonly sound?: Sound; readonly failure?: string };

/** By file name. A sound is decoded once, for both its analysis and the clip's sound track. */
const sounds = new Map<string, Promise<Sound>>();

function soundOf(name: string): Promise<Sound> {
  const sound =
    sounds.get(name) ??
    fetch(`asset?${new URLSearchParams({ path: name })}`).then(async (file) =>
      decodeSound(await file.arrayBuffer(), name),
    );
  sounds.set(name, sound);
  return sound;
}

const firstSound = new URLSearchParams(location.search).get("sound");
// A failure is told when the worker asks.
if (firstSound) soundOf(firstSound).catch(() => undefined);

const worker = new Worker("/headless.js", { type: "module", name: location.origin + location.pathname });
const reply = (message: SoundReply, transfer: Transferable[] = []): void => worker.postMessage(message, transfer);

worker.addEventListener("message", async ({ data: request }: MessageEvent<SoundRequest>) => {
  if (request.type === "forget") return sounds.clear();
  try {
    const sound = await soundOf(request.name);
    if (request.type === "listen") return reply({ analysis: analyse(sound, request.response, request) });
    sounds.delete(request.name);
    reply(
      { sound },
      sound.map(({ buffer }) => buffer),
    );
  } catch (error) {
    reply({ failure: messageOf(error) });
  }
});
