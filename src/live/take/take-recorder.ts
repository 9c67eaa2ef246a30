import { signal } from "@preact/signals";
import { makeZip } from "client-zip";
import type { Sound } from "../../audio/sound.ts";
import { messageOf } from "../../base/failure.ts";
import { signalsUsedBy } from "../../timeline/evaluate/drivers.ts";
import { resolvePath } from "../../timeline/format/assets.ts";
import { download } from "../../ui/files.ts";
import type { Notices } from "../../ui/notices.ts";
import type { Pad } from "../bank.ts";
import type { MixerState } from "../mixer-state.ts";
import { AudioRecorder } from "./audio-recorder.ts";
import { Take } from "./take.ts";

/** A finished take: a timeline, with all the files that it names. */
export interface SavedTake {
  readonly name: string;
  readonly text: string;
  readonly files: ReadonlyMap<string, Uint8Array<ArrayBuffer>>;
}

interface Recording {
  readonly take: Take;
  readonly name: string;
  /** The pads that the take shows, by file. They are kept here because a pad may leave the bank before the take ends. */
  readonly shownPads: Map<string, Pad>;
  /** The pads whose audio signals the take was last told to record. */
  pads?: readonly Pad[];
  /** The time of the first frame, in seconds. */
  startedAt?: number;
  audio?: AudioRecorder;
}

/**
 * Gives each file's path in a take's archive. The files go into a folder so deep that no `../` leads out of it, so
 * their relative paths to each other still hold.
 */
function archivePaths(paths: readonly string[]): (path: string) => string {
  const depth = Math.max(0, ...paths.map((path) => /^(\.\.\/)*/.exec(path)?.[0].length ?? 0)) / "../".length;
  return (path) => resolvePath(`bank/${"in/".repeat(depth)}`, path.replace(/^([a-z]:)?\//i, ""));
}

function newRecording(): Recording {
  // The Swedish locale writes local time in ISO order.
  const timestamp = new Date().toLocaleString("sv").replace(/\D/g, "-");
  return { take: new Take(), name: `take-${timestamp}`, shownPads: new Map() };
}

/** Records the takes of a performance, and downloads each as a zip archive when it ends. */
export class TakeRecorder {
  readonly latest = signal<SavedTake | undefined>(undefined);
  readonly #notices: Notices;
  #recording: Recording | undefined;

  constructor(notices: Notices) {
    this.#notices = notices;
  }

  /** The time in the take of the last frame that was recorded, in seconds. */
  get time(): number | undefined {
    return this.#recording?.take.time;
  }

  get isRecording(): boolean {
    return this.#recording !== undefined;
  }

  set isRecording(records: boolean) {
    if (records === this.isRecording) return;
    const finished = this.#recording;
    this.#recording = records ? newRecording() : undefined;
    if (finished) this.#notices.attempt(() => this.#save(finished));
  }

  /** Call in every frame, with the time in seconds. `pads` has the files that the state names. */
  addFrame(now: number, state: MixerState, pads: readonly Pad[]): void {
    const recording = this.#recording;
    if (!recording) return;
    const { take, shownPads } = recording;
    if (pads !== recording.pads)
      take.recordSignals(pads.flatMap(({ timeline }) => (timeline ? signalsUsedBy(timeline) : [])));
    recording.pads = pads;
    for (const pad of pads) if (state.decks.some(({ file }) => file === pad.file)) shownPads.set(pad.file, pad);
    recording.startedAt ??= now;
    take.add(now - recording.startedAt, state);
  }

  /** Call with each block of the audio input, and the time of its end in seconds. */
  addAudio(endedAt: number, sound: Sound): void {
    if (this.#recording?.startedAt === undefined) return;
    this.#recording.audio ??= new AudioRecorder();
    this.#recording.audio.add(sound, endedAt - this.#recording.startedAt);
  }

  async #save({ take, audio, name, shownPads }: Recording): Promise<void> {
    const notices = this.#notices;
    const used = [...shownPads.values()].flatMap(({ files }) => [...files]);
    const archivePathOf = archivePaths(used.map(([path]) => path));
    const files = new Map(used.map(([path, bytes]) => [archivePathOf(path), bytes]));
    const sound = await audio
      ?.finish()
      .catch((error: unknown) => notices.error(`The take is kept without its sound: ${messageOf(error)}`));
    if (audio && sound) files.set(audio.fileName, sound);
    const text = take.text({ title: name, audio: sound && audio?.fileName }, archivePathOf);
    this.latest.value = { name: "take.json", text, files };
    const entries = [["take.json", text] as const, ...files].map(([path, input]) => ({
      name: `${name}/${path}`,
      input,
    }));
    download(await new Response(makeZip(entries)).blob(), `${name}.zip`);
    notices.hint(`Saved ${name}.zip.`);
  }
}
