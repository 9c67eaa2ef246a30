// The Web Worker's part in the tasks on a soundtrack. The page decodes and analyses the sound, and the Web Worker
// encodes it.
import type { Analysis } from "../../audio/analysis.ts";
import { deserialiseFailure } from "../../base/failure.ts";
import { loadSoundEncoder, recordSound, sampleRangeOf } from "../encode/sound-track.ts";
import { type Clip, hasSoundTrack } from "../plan/clip.ts";
import type { Sink } from "../plan/sink.ts";
import type { AnalyseTask, SoundReply, SoundRequest } from "./protocol.ts";

/** Encoding ahead takes a copy of the clip's samples, and saves a time that matters only in a short render. */
const MAX_SECONDS_ENCODED_AHEAD = 30;

function askPage(request: SoundRequest): Promise<SoundReply> {
  const { port1, port2 } = new MessageChannel();
  postMessage(request, { transfer: [port2] });
  return new Promise((resolve, reject) => {
    port1.onmessage = ({ data }: MessageEvent<SoundReply>) => {
      port1.close();
      if (data.failure) reject(deserialiseFailure(data.failure));
      else resolve(data);
    };
  });
}

/** The writes that make up the sound's file. They are held in memory until the command asks for that file. */
type Writes = Parameters<Sink["write"]>[];

let encodedAhead: Promise<Writes> | undefined;

async function encodeAhead(clip: Clip, file: string): Promise<Writes> {
  const asking = askPage({ type: "excerpt", file, range: sampleRangeOf(clip, 0, clip.frames) });
  const [{ sound = [] }] = await Promise.all([asking, loadSoundEncoder(clip)]);
  const writes: Writes = [];
  // The excerpt begins where the clip does, and already repeats if the timeline loops.
  const excerptClip = { ...clip, from: 0, timeline: { ...clip.timeline, loop: false } };
  await recordSound(excerptClip, sound, { write: async (...write) => void writes.push(write) });
  return writes;
}

/**
 * Has the page analyse a sound. Meanwhile, this thread encodes the upcoming clip's sound track if the clip is short.
 */
export async function analyseSound({ upcoming, ...task }: AnalyseTask): Promise<Analysis | undefined> {
  if (upcoming && hasSoundTrack(upcoming) && upcoming.frames / upcoming.fps <= MAX_SECONDS_ENCODED_AHEAD) {
    encodedAhead = encodeAhead(upcoming, task.file);
    // A failure to encode is thrown by `writeSound`.
    encodedAhead.catch(() => undefined);
  }
  return (await askPage(task)).analysis;
}

/** Writes a file with only the clip's sound. */
export async function writeSound(clip: Clip, file: string, sink: Sink): Promise<void> {
  const writes = await encodedAhead;
  encodedAhead = undefined;
  if (writes) for (const write of writes) await sink.write(...write);
  else await recordSound(clip, (await askPage({ type: "samples", file })).sound ?? [], sink);
}

export async function assertSoundDecodes(file: string): Promise<void> {
  await askPage({ type: "excerpt", file, range: { first: 0, length: 0, period: 1 } });
}

/** Frees the page's decoded samples. */
export function releaseSound(): void {
  void askPage({ type: "release" });
}
