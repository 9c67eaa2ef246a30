import { signal } from "@preact/signals";
import { TaskQueue } from "../base/task-queue.ts";
import type { FrameSource, SourceFrame } from "../player/frame-source.ts";
import type { OutputSettings } from "../player/render/real-time-renderer.ts";
import type { Scene } from "../scene/parameters.ts";
import { type ReadAsset, resolvePath } from "../timeline/format/assets.ts";
import type { LiveSet, Mapping } from "../timeline/format/set.ts";
import type { Timeline } from "../timeline/model/timeline.ts";
import { NO_TITLE_ASSETS } from "../titles/assets.ts";
import { titleWarnings } from "../titles/warnings.ts";
import type { Notices } from "../ui/notices.ts";
import { AudioInput } from "./audio/input.ts";
import { loadBank, type Pad, titleAssetsOf } from "./bank.ts";
import type { Deck } from "./deck.ts";

import { Mixer } from "./mixer.ts";
import { frameOf, type MixerState } from "./mixer-state.ts";
import { TakeRecorder } from "./take/take-recorder.ts";
import { warmUpTimelinesOf } from "./warm-up.ts";

const DEFAULT_BPM = 120;
/** Seconds between two estimates of the audio input's tempo. */
const TEMPO_PERIOD = 2;

/** A set while it is played: its bank, its mixer, the audio input and the takes. It supplies a player's frames. */
export class LivePerformance implements FrameSource {
  /** The set as its file would have it. */
  readonly set;
  readonly pads = signal<readonly Pad[]>([]);
  readonly mixer: Mixer;
  readonly takes: TakeRecorder;
  readonly audioInput: AudioInput;
  titleAssets = NO_TITLE_ASSETS;
  warmUpTimelines: readonly Timeline[] = [];
  /** In a follower page, this gives the desk's mixer state, which is shown in place of the page's own. */
  remoteState: ((now: number) => MixerState | undefined) | undefined;
  readonly #readAsset: ReadAsset;
  readonly #notices: Notices;
  readonly #bankLoads = new TaskQueue();
  /** The bank's pads, and any removed pad that a frozen picture still shows. */
  #showablePads: readonly Pad[] = [];
  #tempoEstimatedAt = 0;

  constructor(set: LiveSet, readAsset: ReadAsset, notices: Notices) {
    this.set = signal(set);
    this.#readAsset = readAsset;
    this.#notices = notices;
    this.mixer = new Mixer(set.bpm ?? DEFAULT_BPM, (pad) => this.pads.peek()[pad]);
    this.mixer.quantize = set.quantize ?? "now";
    this.takes = new TakeRecorder(notices);
    const onLoss = (): void => notices.error("The sound input has gone. Plug it in, and press Listen.");
    this.audioInput = new AudioInput((sound, endedAt) => this.takes.addAudio(endedAt, sound), onLoss);
  }

  /** @deprecated An alias of `mixer`, for scripts. */
  get rig(): Mixer {
    return this.mixer;
  }

  /** The present, in seconds, on the clock that the mixer and the metronome use. */
  get now(): number {
    return performance.now() / 1000;
  }

  get mappings(): readonly Mapping[] {
    return this.set.peek().mappings ?? [];
  }

  get outputSettings(): OutputSettings {
    const { size, fps, limiter = true } = this.set.peek();
    return { size: size && { width: size[0], height: size[1] }, fps, limitsFlashes: limiter };
  }

  get time(): number {
    return this.mixer.timeOn(this.mixer.onAir);
  }

  get playing(): boolean {
    return !this.mixer.onAir.isHeld;
  }

  play(): void {
    this.mixer.onAir.isHeld = false;
  }

  pause(): void {
    this.mixer.onAir.isHeld = true;
  }

  seek(time: number): void {
    this.mixer.onAir.seek(time);
  }

  /** Changes fields of the set. A `bank` among them has the bank's files read again. */
  changeSet(fields: Partial<LiveSet>): void {
    this.set.value = { ...this.set.peek(), ...fields };
    this.mixer.quantize = this.set.peek().quantize ?? "now";
    if ("bank" in fields) this.#notices.attempt(() => this.loadBank());
    else if ("mappings" in fields) this.#planWarmUps();
  }

  /** Removes one of `pads` from the set. The pads lag behind the set while the bank loads, so the file is checked. */
  removePad(index: number): void {
    const { bank } = this.set.peek();
    const files = bank.map((path) => resolvePath("", path));
    const file = this.pads.peek()[index]?.file ?? "";
    const entry = files[index] === file ? index : files.indexOf(file);
    if (entry >= 0) this.changeSet({ bank: bank.toSpliced(entry, 1) });
  }

  /** Reads the files of the set's bank. The decks play on meanwhile. */
  loadBank(): Promise<void> {
    return this.#bankLoads.run(async () =>
      this.#setPads(await loadBank(this.set.peek().bank, this.#readAsset, this.pads.peek())),
    );
  }

  launch(deck: Deck, padIndex: number): void {
    const pad = this.pads.peek()[padIndex];
    if (pad?.error) this.#notices.error(pad.error);
    if (pad?.timeline) this.mixer.launch(deck, padIndex, this.now);
  }

  /** Advances the mixer to `now`, in seconds, and adds the resulting state to a take that is being recorded. */
  advanceTo(now: number, held: Partial<Scene>): MixerState {
    this.#followAudioTempo(now);
    const state = this.mixer.advanceTo(now, held, this.audioInput.signals);
    this.takes.addFrame(now, state, this.#showablePads);
    return state;
  }

  frameAt(milliseconds: number, held: Partial<Scene>): SourceFrame | undefined {
    const now = milliseconds / 1000;
    const state = this.remoteState?.(now) ?? this.advanceTo(now, held);
    const timelineOf = (file: string): Timeline | undefined =>
      this.#showablePads.find((pad) => pad.file === file)?.timeline;
    // Film grain changes with the time that is passed here, and must stand still when the decks do.
    const isMoving = state.decks.some(({ rate }) => rate !== 0);
    return frameOf(state, timelineOf, isMoving ? now : 0);
  }

  #followAudioTempo(now: number): void {
    const { metronome } = this.mixer;
    const isListening = metronome.source === "audio" && this.audioInput.isOn;
    if (!isListening || now <= this.#tempoEstimatedAt + TEMPO_PERIOD) return;
    const tempo = this.audioInput.analyser.tempo();
    if (tempo) metronome.followAudio(tempo.bpm, now + tempo.beatOffset, now);
    this.#tempoEstimatedAt = now;
  }

  #setPads(pads: readonly Pad[]): void {
    const before = this.pads.peek();
    const indexOf = (file: string | undefined): number => pads.findIndex((pad) => pad.file === file);
    this.mixer.renumberPads((oldIndex) => indexOf(before[oldIndex]?.file));
    const { shownFiles } = this.mixer;
    const removedButShown = this.#showablePads.filter(({ file }) => indexOf(file) < 0 && shownFiles.includes(file));
    this.#showablePads = [...pads, ...removedButShown];
    this.pads.value = pads;
    this.titleAssets = titleAssetsOf(this.#showablePads);
    this.#planWarmUps();
    const errors = pads.flatMap(({ error }) => error ?? []);
    const warnings = pads.flatMap(({ timeline, titleAssets }) =>
      timeline && !before.some((pad) => pad.timeline === timeline) ? titleWarnings(timeline, titleAssets) : [],
    );
    if (errors.length > 0) this.#notices.error(errors.join("\n"));
    else if (warnings.length > 0) this.#notices.warn(warnings.join("\n"));
    else if (before.some(({ error }) => error)) this.#notices.clearError();
    if (this.mixer.decks.every(({ pad }) => pad === undefined)) this.#startDecks(pads);
  }

  #planWarmUps(): void {
    const timelines = this.pads.peek().flatMap(({ timeline }) => timeline ?? []);
    this.warmUpTimelines = warmUpTimelinesOf(timelines, this.mappings);
  }

  /** Puts the first two playable pads on the empty decks, and starts the beat. */
  #startDecks(pads: readonly Pad[]): void {
    const playable = pads.flatMap(({ timeline }, index) => (timeline ? [index] : []));
    for (const [index, deck] of this.mixer.decks.entries()) deck.pad = playable[index] ?? playable[0];
    const { metronome, onAir } = this.mixer;
    metronome.setBpm(this.set.peek().bpm ?? this.mixer.timelineOn(onAir)?.bpm ?? DEFAULT_BPM, this.now);
    metronome.resync(this.now);
  }
}
