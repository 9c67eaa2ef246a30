// The page that the command opens in a headless browser. Tasks run in a Web Worker (main.ts), because a main thread
// encodes a PNG only when it is idle, and without frames to present it waits a second for that. The page itself only
// decodes and analyses the soundtrack, and draws SVG files: a Web Worker can decode neither, and can compile shaders
// during the analysis.
import { analyse } from "../../audio/analysis.ts";
import { decodeSound } from "../../audio/decode.ts";
import { excerpt, type Sound } from "../../audio/sound.ts";
import { serialiseFailure } from "../../base/failure.ts";
import { drawSvgsFor } from "../../titles/svg-for-workers.ts";
import type { SoundReply, SoundRequest, TaskOutcome } from "./protocol.ts";

/** The decoded sounds, by path. A sound is decoded once, for both its analysis and the clip's sound track. */
const sounds = new Map<string, Promise<Sound>>();

async function fetchSound(path: string): Promise<Sound> {
  const response = await fetch(`asset?${new URLSearchParams({ path })}`);
  return decodeSound(await response.arrayBuffer(), path);
}

function soundOf(path: string): Promise<Sound> {
  const sound = sounds.get(path) ?? fetchSound(path);
  sounds.set(path, sound);
  return sound;
}

const firstSound = new URLSearchParams(location.search).get("sound");
// A failure to decode is reported when the Web Worker asks for the sound.
if (firstSound) soundOf(firstSound).catch(() => undefined);

async function answer(request: SoundRequest): Promise<SoundReply> {
  if (request.type === "release") {
    sounds.clear();
    return {};
  }
  const sound = await soundOf(request.file);
  if (request.type === "excerpt") {
    const { first, length, period } = request.range;
    return { sound: sound.map((channel) => excerpt([channel], first, length, period)) };
  }
  if (request.type === "samples") {
    sounds.delete(request.file);
    return { sound };
  }
  // The analysis blocks this thread, so a waiting request for an excerpt is answered first.
  await new Promise((resolve) => setTimeout(resolve));
  return { analysis: analyse(sound, request.envelope, request) };
}

const worker = new Worker("/headless.js", { type: "module", name: location.origin + location.pathname });

drawSvgsFor(worker);
worker.addEventListener("message", async ({ data, ports: [port] }: MessageEvent<SoundRequest>) => {
  const reply = await answer(data).catch((error: unknown): SoundReply => ({ failure: serialiseFailure(error) }));
  port?.postMessage(reply, reply.sound?.map(({ buffer }) => buffer) ?? []);
});

// A Web Worker that cannot load, or that throws outside a task, posts no outcome. The command would wait for its
// timeout.
worker.addEventListener("error", ({ message }) => {
  const reason = `The browser could not finish: ${message || "its worker could not be loaded."}`;
  void fetch("outcome", { method: "POST", body: JSON.stringify({ failure: { reason } } satisfies TaskOutcome) });
});
