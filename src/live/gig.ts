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
import { loadBank, type Pad, titleAssetsOf } from "./bank.ts";
import type { Deck } from "./deck.ts";
import { type Directed, frameOf, type Look } from "./look.ts";
import { MidiDesk } from "./midi/desk.ts";
import { repertoireOf } from "./repertoire.ts";
import { Rig } from "./rig.ts";
import { SoundInput } from "./sound/input.ts";
import { Takes } from "./take/takes.ts";

const USUAL_BPM = 120;
/** Seconds between two looks at the input's tempo. */
const TEMPO_PERIOD = 2;

/** A set while it is played. It directs the player. */
export class Gig implements FrameSource {
  readonly player: Player;
  readonly notices: Notices;
  readonly set;
  readonly pads = signal<readonly Pad[]>([]);
  readonly rig: Rig;
  readonly midi = new MidiDesk(this);
  readonly takes = new Takes(this);
  readonly input: SoundInput;
  titleAssets = NO_TITLE_ASSETS;
  repertoire: readonly Timeline[] = [];
  /** Where there is one, it is shown in place of the rig's own. */
  followed: ((now: number) => Look | undefined) | undefined;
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
    this.rig = new Rig(set.bpm ?? USUAL_BPM, (pad) => this.pads.peek()[pad]);
    this.rig.quantize = set.quantize ?? "now";
    const onLoss = (): void => notices.error("The sound input has gone. Plug it in, and press Listen.");
    this.input = new SoundInput((sound, endedAt) => this.takes.hear(endedAt, sound), onLoss);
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
    return this.rig.timeOn(this.rig.onAir);
  }

  get playing(): boolean {
    return !this.rig.onAir.isHeld;
  }

  play(): void {
    this.rig.onAir.isHeld = false;
  }

  pause(): void {
    this.rig.onAir.isHeld = true;
  }

  seek(time: number): void {
    this.rig.onAir.seek(time);
  }

  change(fields: Partial<LiveSet>): void {
    this.set.value = { ...this.set.peek(), ...fields };
    this.rig.quantize = this.set.peek().quantize ?? "now";
    if ("bank" in fields) this.notices.attempt(() => this.load());
    else if ("mappings" in fields) this.#plan();
  }

  /** Reads the bank, again if its files have changed. The show goes on meanwhile. */
  load(): Promise<void> {
    const loading = this.#loading.then(async () => {
      const before = this.pads.peek();
      const { rig } = this;
      const pads = await loadBank(this.set.peek().bank, this.#readAsset, before);
      for (const deck of rig.decks) {
        const place = pads.findIndex(({ file }) => file === before[deck.pad ?? -1]?.file);
        deck.pad = place < 0 ? undefined : place;
      }
      this.pads.value = pads;
      this.titleAssets = titleAssetsOf(pads);
      this.#plan();
      const faults = pads.flatMap(({ fault }) => fault ?? []);
      if (faults.length > 0) this.notices.error(faults.join("\n"));
      else if (before.some(({ fault }) => fault)) this.notices.clearError();
      if (rig.decks.every(({ pad }) => pad === undefined)) this.#begin(pads);
    });
    this.#loading = loading.catch(() => undefined);
    return loading;
  }

  launch(deck: Deck, place: number): void {
    const pad = this.pads.peek()[place];
    if (pad?.fault) this.notices.error(pad.fault);
    if (pad?.timeline) this.rig.launch(deck, place, this.now);
  }

  /** Moves everything on to a time. */
  lookAt(now: number): Look {
    const { rig, input } = this;
    this.midi.mapper.advance(Math.max(now - this.#moved, 1e-6), this.mappings);
    this.#moved = now;
    if (
      rig.metronome.source === "sound" &&
      input.deviceId.peek() !== undefined &&
      now > this.#tempoTaken + TEMPO_PERIOD
    ) {
      const tempo = input.listener.tempo();
      if (tempo) rig.metronome.hear(tempo.bpm, now + tempo.beatOffset, now);
      this.#tempoTaken = now;
    }
    const { held, scene } = this.player;
    if (held !== this.#ready && this.player.isReadyFor({ ...scene, ...held })) this.#ready = held;
    const look = rig.lookAt(now, this.#ready, input.heard);
    this.takes.see(now, look);
    return look;
  }

  direct(milliseconds: number): Directed | undefined {
    const now = milliseconds / 1000;
    const look = this.followed?.(now) ?? this.lookAt(now);
    const timelineOf = (file: string): Timeline | undefined =>
      this.pads.peek().find((pad) => pad.file === file)?.timeline;
    // Grain moves with the clock.
    return frameOf(look, timelineOf, look.decks.some(({ rate }) => rate !== 0) ? now : 0);
  }

  #plan(): void {
    this.repertoire = repertoireOf(
      this.pads.peek().flatMap(({ timeline }) => timeline ?? []),
      this.mappings,
    );
  }

  #begin(pads: readonly Pad[]): void {
    const playable = pads.flatMap(({ timeline }, place) => (timeline ? [place] : []));
    for (const [index, deck] of this.rig.decks.entries()) deck.pad = playable[index] ?? playable[0];
    const { metronome, onAir } = this.rig;
    metronome.setBpm(this.set.peek().bpm ?? this.rig.timelineOn(onAir)?.bpm ?? USUAL_BPM, this.now);
    metronome.resync(this.now);
  }
}
