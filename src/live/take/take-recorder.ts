import { signal } from "@preact/signals";
import { makeZip } from "client-zip";
import type { Sound } from "../../audio/sound.ts";
import { messageOf } from "../../base/failure.ts";
import { signalsUsedBy } from "../../timeline/evaluate/drivers.ts";
import { resolvePath } from "../../timeline/format/assets.ts";
import { download } from "../../ui/dom.ts";
import type { MixerState } from "../mixer-state.ts";
import type { LivePerformance } from "../performance.ts";
import { AudioRecorder } from "./audio-recorder.ts";
import { Take } from "./take.ts";

/** A timeline with all the files that it names. */
export interface SavedTake {
  readonly name: string;
  readonly text: string;
  readonly files: ReadonlyMap<string, Uint8Array<ArrayBuffer>>;
}

interface Recording {
  readonly take: Take;
  readonly name: string;
  startedAt?: number;
  audio?: AudioRecorder;
}

/** A folder so deep that no path leads out of it, and the files keep their places beside each other. */
function archivePaths(paths: readonly string[]): (path: string) => string {
  const depth = Math.max(0, ...paths.map((path) => /^(\.\.\/)*/.exec(path)?.[0].length ?? 0)) / 3;
  return (path) => resolvePath(`bank/${"in/".repeat(depth)}`, path.replace(/^([a-z]:)?\//i, ""));
}

/** Records a gig's takes, and downloads each as it ends. */
export class TakeRecorder {
  readonly latest = signal<SavedTake | undefined>(undefined);
  readonly #gig: LivePerformance;
  #recording: Recording | undefined;

  constructor(gig: LivePerformance) {
    this.#gig = gig;
  }

  /** Seconds into the take, of the frame that was last directed. */
  get time(): number | undefined {
    return this.#recording?.take.time;
  }

  get isRecording(): boolean {
    return this.#recording !== undefined;
  }

  set isRecording(records: boolean) {
    const recording = this.#recording;
    const { pads, notices } = this.#gig;
    if (records === this.isRecording) return;
    const signals = new Set(pads.peek().flatMap(({ timeline }) => (timeline ? signalsUsedBy(timeline) : [])));
    const name = `take-${new Date().toLocaleString("sv").replace(/\D/g, "-")}`;
    this.#recording = records ? { take: new Take([...signals]), name } : undefined;
    if (recording) notices.attempt(() => this.#save(recording));
  }

  addFrame(now: number, look: MixerState): void {
    if (!this.#recording) return;
    this.#recording.startedAt ??= now;
    this.#recording.take.add(now - this.#recording.startedAt, look);
  }

  addAudio(now: number, sound: Sound): void {
    if (this.#recording?.startedAt === undefined) return;
    this.#recording.audio ??= new AudioRecorder();
    this.#recording.audio.add(sound, now - this.#recording.startedAt);
  }

  async #save({ take, audio, name }: Recording): Promise<void> {
    const { pads, notices } = this.#gig;
    const used = pads.peek().flatMap(({ file, files }) => (take.files.includes(file) ? [...files] : []));
    const archivePathOf = archivePaths(used.map(([path]) => path));
    const files = new Map(used.map(([path, bytes]) => [archivePathOf(path), bytes]));
    const sound = await audio
      ?.finish()
      .catch((error: unknown) => notices.error(`The take is kept without its sound: ${messageOf(error)}`));
    if (sound) files.set("sound.ogg", sound);
    const text = take.text({ title: name, audio: sound && "sound.ogg" }, archivePathOf);
    this.latest.value = { name: "take.json", text, files };
    const entries = [["take.json", text] as const, ...files].map(([path, input]) => ({
      name: `${name}/${path}`,
      input,
    }));
    download(await new Response(makeZip(entries)).blob(), `${name}.zip`);
    notices.hint(`Saved ${name}.zip.`);
  }
}
