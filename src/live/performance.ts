import { signal } from "@preact/signals";
import type { FrameSource } from "../player/frame-source.ts";
import type { Player } from "../player/player.ts";
import type { OutputSettings } from "../player/render/real-time-renderer.ts";
import type { Scene } from "../scene/parameters.ts";
import type { ReadAsset } from "../timeline/format/assets.ts";
import type { LiveSet, Mapping } from "../timeline/format/set.ts";
import type { Timeline } from "../timeline/model/timeline.ts";
import { NO_TITLE_ASSETS } from "../titles/assets.ts";
import type { Notices } from "../ui/notices.ts";
import { AudioInput } from "./audio/input.ts";
import { loadBank, type Pad, titleAssetsOf } from "./bank.ts";
import type { Deck } from "./deck.ts";
import { MidiInput } from "./midi/input.ts";
import { Mixer } from "./mixer.ts";
import { type Directed, frameOf, type MixerState } from "./mixer-state.ts";
import { TakeRecorder } from "./take/take-recorder.ts";
import { warmUpTimelinesOf } from "./warm-up.ts";

const DEFAULT_BPM = 120;
/** Seconds between two looks at the input's tempo. */
const TEMPO_PERIOD = 2;

/** A set while it is played. It directs the player. */
export class LivePerformance implements FrameSource {
  readonly player: Player;
  readonly notices: Notices;
  readonly set;
  readonly pads = signal<readonly Pad[]>([]);
  readonly mixer: Mixer;
  readonly midi = new MidiInput(this);
  readonly takes = new TakeRecorder(this);
  readonly audioInput: AudioInput;
  titleAssets = NO_TITLE_ASSETS;
  warmUpTimelines: readonly Timeline[] = [];
  /** Where there is one, it is shown in place of the rig's own. */
  remoteState: ((now: number) => MixerState | undefined) | undefined;
  readonly #readAsset: ReadAsset;
  /** The held values that can be drawn. They wait for a new program, so that the picture does not. */
  #ready: Partial<Scene> = {};
  #moved = 0;
  #tempoTaken = 0;
  #loading: Promise<unknown> = Promise.resolve();

  constructor(set: LiveSet, readAsset: ReadAsset, player: Player, notices: Notices) {
    this.player = player;
    this.notices = notices;
    this.set = signal(set);
    this.#readAsset = readAsset;
    this.mixer = new Mixer(set.bpm ?? DEFAULT_BPM, (pad) => this.pads.peek()[pad]);
    this.mixer.quantize = set.quantize ?? "now";
    const onLoss = (): void => notices.error("The sound input has gone. Plug it in, and press Listen.");
    this.audioInput = new AudioInput((sound, endedAt) => this.takes.addAudio(endedAt, sound), onLoss);
  }

  /** @deprecated Scripts know `mixer` by this name. */
  get rig(): Mixer {
    return this.mixer;
  }

  /** Seconds. */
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

  changeSet(fields: Partial<LiveSet>): void {
    this.set.value = { ...this.set.peek(), ...fields };
    this.mixer.quantize = this.set.peek().quantize ?? "now";
    if ("bank" in fields) this.notices.attempt(() => this.loadBank());
    else if ("mappings" in fields) this.#plan();
  }

  /** Reads the bank, again if its files have changed. The show goes on meanwhile. */
  loadBank(): Promise<void> {
    const loading = this.#loading.then(async () => {
      const before = this.pads.peek();
      const { mixer } = this;
      const pads = await loadBank(this.set.peek().bank, this.#readAsset, before);
      for (const deck of mixer.decks) {
        const place = pads.findIndex(({ file }) => file === before[deck.pad ?? -1]?.file);
        deck.pad = place < 0 ? undefined : place;
      }
      this.pads.value = pads;
      this.titleAssets = titleAssetsOf(pads);
      this.#plan();
      const faults = pads.flatMap(({ error }) => error ?? []);
      if (faults.length > 0) this.notices.error(faults.join("\n"));
      else if (before.some(({ error }) => error)) this.notices.clearError();
      if (mixer.decks.every(({ pad }) => pad === undefined)) this.#begin(pads);
    });
    this.#loading = loading.catch(() => undefined);
    return loading;
  }

  launch(deck: Deck, place: number): void {
    const pad = this.pads.peek()[place];
    if (pad?.error) this.notices.error(pad.error);
    if (pad?.timeline) this.mixer.launch(deck, place, this.now);
  }

  /** Moves everything on to a time. */
  advanceTo(now: number): MixerState {
    const { mixer, audioInput } = this;
    this.midi.mapper.advance(Math.max(now - this.#moved, 1e-6), this.mappings);
    this.#moved = now;
    if (
      mixer.metronome.source === "sound" &&
      audioInput.deviceId.peek() !== undefined &&
      now > this.#tempoTaken + TEMPO_PERIOD
    ) {
      const tempo = audioInput.listener.tempo();
      if (tempo) mixer.metronome.followAudio(tempo.bpm, now + tempo.beatOffset, now);
      this.#tempoTaken = now;
    }
    const { held, scene } = this.player;
    if (held !== this.#ready && this.player.isReadyFor({ ...scene, ...held })) this.#ready = held;
    const state = mixer.advanceTo(now, this.#ready, audioInput.signals);
    this.takes.addFrame(now, state);
    return state;
  }

  frameAt(milliseconds: number): Directed | undefined {
    const now = milliseconds / 1000;
    const state = this.remoteState?.(now) ?? this.advanceTo(now);
    const timelineOf = (file: string): Timeline | undefined =>
      this.pads.peek().find((pad) => pad.file === file)?.timeline;
    // Grain moves with the clock.
    return frameOf(state, timelineOf, state.decks.some(({ rate }) => rate !== 0) ? now : 0);
  }

  #plan(): void {
    this.warmUpTimelines = warmUpTimelinesOf(
      this.pads.peek().flatMap(({ timeline }) => timeline ?? []),
      this.mappings,
    );
  }

  #begin(pads: readonly Pad[]): void {
    const playable = pads.flatMap(({ timeline }, place) => (timeline ? [place] : []));
    for (const [index, deck] of this.mixer.decks.entries()) deck.pad = playable[index] ?? playable[0];
    const { metronome, onAir } = this.mixer;
    metronome.setBpm(this.set.peek().bpm ?? this.mixer.timelineOn(onAir)?.bpm ?? DEFAULT_BPM, this.now);
    metronome.resync(this.now);
  }
}
