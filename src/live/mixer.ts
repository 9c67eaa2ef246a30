import { clamp, modulo } from "../math/scalar.ts";
import type { Scene } from "../scene/parameters.ts";
import type { AudioSignals } from "../timeline/evaluate/drivers.ts";
import type { QUANTIZE_MODES } from "../timeline/format/set.ts";
import type { Timeline } from "../timeline/model/timeline.ts";
import { Deck } from "./deck.ts";
import { BEATS_PER_BAR, Metronome } from "./metronome.ts";
import type { MixerState } from "./mixer-state.ts";

/** What the mixer needs of a pad. There is no timeline if the pad's file could never be read. */
export interface PadClip {
  readonly file: string;
  readonly timeline: Timeline | undefined;
}

/** A launch that comes less than this many beats late was meant for the beat just past, and starts at once. */
const LATE_LAUNCH_BEATS = 0.12;

/** Two decks, a crossfader and a metronome. The mixer is told the time, in seconds, and knows nothing of the page. */
export class Mixer {
  readonly decks = [new Deck(), new Deck()] as const;
  readonly metronome: Metronome;
  quantize: (typeof QUANTIZE_MODES)[number] = "now";
  isBlack = false;
  isFrozen = false;
  readonly #padAt: (pad: number) => PadClip | undefined;
  #mix = 0;
  /** The crossfader position that an automatic fade is heading for. */
  #fadingTo: number | undefined;
  #time: number | undefined;
  #beat = 0;
  #lastState: MixerState | undefined;

  constructor(bpm: number, padAt: (pad: number) => PadClip | undefined) {
    this.metronome = new Metronome(bpm);
    this.#padAt = padAt;
  }

  get mix(): number {
    return this.#mix;
  }

  set mix(mix: number) {
    this.#mix = clamp(mix, 0, 1);
    this.#fadingTo = undefined;
  }

  /** The deck that has the larger share of the picture. */
  get onAir(): Deck {
    return this.decks[this.#mix > 0.5 ? 1 : 0];
  }

  get offAir(): Deck {
    return this.decks[this.#mix > 0.5 ? 0 : 1];
  }

  /** The files in the last state. While the picture is frozen, they may no longer be on the decks. */
  get shownFiles(): string[] {
    return this.#lastState?.decks.map(({ file }) => file) ?? [];
  }

  /** Call when the bank has changed. `newIndexOf` gives a pad's new index, or −1 for a pad that has been removed. */
  renumberPads(newIndexOf: (pad: number) => number): void {
    const renumber = (pad: number | undefined): number | undefined => {
      const index = pad === undefined ? -1 : newIndexOf(pad);
      return index < 0 ? undefined : index;
    };
    for (const deck of this.decks) {
      deck.pad = renumber(deck.pad);
      deck.queuedPad = renumber(deck.queuedPad);
    }
  }

  timelineOn({ pad }: Deck): Timeline | undefined {
    return pad === undefined ? undefined : this.#padAt(pad)?.timeline;
  }

  /** A deck's position within its timeline, in seconds. */
  timeOn(deck: Deck): number {
    return modulo(deck.playhead, this.timelineOn(deck)?.duration ?? 1);
  }

  /** The grid on which launches start, in beats, or 0 if they start at once. */
  get #quantum(): number {
    return { now: 0, beat: 1, bar: BEATS_PER_BAR }[this.quantize];
  }

  /** Queues a pad on a deck, to start at the next line of the launch grid. */
  launch(deck: Deck, pad: number, now: number): void {
    const beatsLate = this.#quantum && modulo(this.metronome.beatAt(now), this.#quantum);
    deck.queuedPad = pad;
    if (beatsLate < LATE_LAUNCH_BEATS) this.#startQueued(deck, beatsLate);
  }

  /** Fades to the other deck over a bar. A second call during the fade turns it back. */
  autofade(): void {
    this.#fadingTo = 1 - (this.#fadingTo ?? Math.round(this.#mix - 1e-9));
  }

  /** Advances the decks, the queued launches and the automatic fade to `now`, and returns the state to be shown. */
  advanceTo(now: number, held: Partial<Scene>, signals: AudioSignals): MixerState {
    const seconds = Math.max(now - (this.#time ?? now), 0);
    const beat = this.metronome.beatAt(now);
    const { bpm } = this.metronome;
    const quantum = this.#quantum;
    const isOnQuantum = !quantum || Math.floor(beat / quantum) > Math.floor(this.#beat / quantum);
    this.#time = Math.max(now, this.#time ?? now);
    this.#beat = beat;
    for (const deck of this.decks) {
      const timeline = this.timelineOn(deck);
      if (timeline) deck.advance(timeline, seconds, bpm, beat);
      if (isOnQuantum) this.#startQueued(deck, quantum && modulo(beat, quantum));
    }
    if (this.#fadingTo !== undefined) {
      const maxStep = (seconds * bpm) / 60 / BEATS_PER_BAR;
      this.#mix += clamp(this.#fadingTo - this.#mix, -maxStep, maxStep);
      if (Math.abs(this.#mix - this.#fadingTo) < 1e-9) this.mix = this.#fadingTo;
    }
    const frozen = this.isFrozen && this.#lastState;
    this.#lastState = frozen
      ? { ...frozen, decks: frozen.decks.map((deck) => ({ ...deck, rate: 0 })) }
      : this.#currentState(held, signals);
    // The decks run on behind a frozen picture, so the playheads jump when the freeze ends.
    if (frozen) this.decks[0].seekCount++;
    return this.isBlack ? { ...this.#lastState, decks: [], held: {} } : this.#lastState;
  }

  #startQueued(deck: Deck, beatsLate: number): void {
    const timeline = deck.queuedPad === undefined ? undefined : this.#padAt(deck.queuedPad)?.timeline;
    if (timeline) {
      deck.pad = deck.queuedPad;
      deck.seek(timeline.beatOffset + (beatsLate * 60) / (timeline.bpm ?? this.metronome.bpm));
    }
    deck.queuedPad = undefined;
  }

  /** The state of the decks as they are. An empty deck leaves the whole picture to the other. */
  #currentState(held: Partial<Scene>, signals: AudioSignals): MixerState {
    const decks = this.decks.flatMap(({ pad, playhead, rate }) => {
      const { file, timeline } = this.#padAt(pad ?? -1) ?? {};
      return file && timeline ? [{ file, playhead, rate }] : [];
    });
    return {
      decks,
      mix: decks.length > 1 ? this.#mix : 0,
      held,
      signals,
      seekCount: this.decks[0].seekCount + this.decks[1].seekCount,
    };
  }
}
