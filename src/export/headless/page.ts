// The command's page. The work is done in a worker, because a main thread encodes a PNG only when it is idle, and without
// frames to draw it waits a second for that. Only the soundtrack is left for here: a worker cannot decode it, and the
// worker can compile shaders while it is analysed.
import { type Analysis, analyse } from "../../audio/analysis.ts";
import { decodeSound } from "../../audio/decode.ts";
import { excerpt, type SampleRange, type Sound } from "../../audio/sound.ts";
import { messageOf } from "../../base/failure.ts";
import type { ListenJob } from "../plan/job.ts";

/** What the worker may ask for. Each request comes with a port for its reply. */
export type SoundRequest =
  | ListenJob
  /** A copy of some samples. */
  | { readonly type: "excerpt"; readonly name: string; readonly span: SampleRange }
  /** All the samples, which the page then no longer has. */
  | { readonly type: "samples"; readonly name: string }
  | { readonly type: "forget" };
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

async function answer(request: SoundRequest): Promise<SoundReply> {
  if (request.type === "forget") {
    sounds.clear();
    return {};
  }
  const sound = await soundOf(request.name);
  if (request.type === "excerpt") {
    const { first, length, period } = request.span;
    return { sound: sound.map((channel) => excerpt([channel], first, length, period)) };
  }
  if (request.type === "samples") {
    sounds.delete(request.name);
    return { sound };
  }
  // The analysis keeps this thread busy, so an excerpt that was asked for is sent first.
  await new Promise((resolve) => setTimeout(resolve));
  return { analysis: analyse(sound, request.response, request) };
}

const worker = new Worker("/headless.js", { type: "module", name: location.origin + location.pathname });

worker.addEventListener("message", async ({ data, ports: [port] }: MessageEvent<SoundRequest>) => {
  const reply = await answer(data).catch((error: unknown): SoundReply => ({ failure: messageOf(error) }));
  port?.postMessage(reply, reply.sound?.map(({ buffer }) => buffer) ?? []);
});
