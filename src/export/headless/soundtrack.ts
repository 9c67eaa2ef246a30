// The worker's part in the jobs on a soundtrack, which its page decodes and analyses.
import type { Analysis } from "../../audio/analysis.ts";
import { Failure } from "../../base/failure.ts";
import { loadSoundEncoder, recordSound, spanOf } from "../encode/sound-track.ts";
import { type Clip, carriesSound } from "../plan/clip.ts";
import type { ListenJob } from "../plan/job.ts";
import type { Sink } from "../plan/sink.ts";
import type { SoundReply, SoundRequest } from "./page.ts";

/** Seconds. Encoding ahead takes a copy of the clip's samples, and saves a time that only a short render notices. */
const LONGEST_ENCODED_AHEAD = 30;

function askPage(request: SoundRequest): Promise<SoundReply> {
  const { port1, port2 } = new MessageChannel();
  postMessage(request, { transfer: [port2] });
  return new Promise((resolve, reject) => {
    port1.onmessage = ({ data }: MessageEvent<SoundReply>) => {
      port1.close();
      if (data.failure === undefined) resolve(data);
      else reject(new Failure(data.failure));
    };
  });
}

/** The writes that make the sound's file. They are held until the command has a place for it. */
type Writes = Parameters<Sink["write"]>[];

let encodedAhead: Promise<Writes> | undefined;

async function encodeAhead(clip: Clip, name: string): Promise<Writes> {
  const asking = askPage({ type: "excerpt", name, span: spanOf(clip, 0, clip.frames) });
  const [{ sound = [] }] = await Promise.all([asking, loadSoundEncoder(clip)]);
  const writes: Writes = [];
  // The excerpt begins where the clip does, and has its laps written out.
  const cut = { ...clip, from: 0, timeline: { ...clip.timeline, loop: false } };
  await recordSound(cut, sound, { write: async (...write) => void writes.push(write) });
  return writes;
}

/** While the page analyses the sound, a short upcoming clip's part of it is encoded here. */
export async function listen({ upcoming, ...job }: ListenJob): Promise<Analysis | undefined> {
  if (upcoming && carriesSound(upcoming) && upcoming.frames / upcoming.fps <= LONGEST_ENCODED_AHEAD) {
    encodedAhead = encodeAhead(upcoming, job.name);
    // A failure comes out in `writeSound`.
    encodedAhead.catch(() => undefined);
  }
  return (await askPage(job)).analysis;
}

/** Writes a file with only the clip's sound. */
export async function writeSound(clip: Clip, name: string, sink: Sink): Promise<void> {
  const writes = await encodedAhead;
  encodedAhead = undefined;
  if (writes) for (const write of writes) await sink.write(...write);
  else await recordSound(clip, (await askPage({ type: "samples", name })).sound ?? [], sink);
}

/** Frees the decoded samples. */
export function forgetSound(): void {
  void askPage({ type: "forget" });
}
