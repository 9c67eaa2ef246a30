import { clamp, modulo } from "../math/scalar.ts";
import type { Scene } from "../scene/parameters.ts";
import type { AudioSignals } from "../timeline/evaluate/drivers.ts";
import type { QUANTIZE_MODES } from "../timeline/format/set.ts";
import type { Timeline } from "../timeline/model/timeline.ts";
import { Deck } from "./deck.ts";
import type { Look } from "./look.ts";
import { BEATS_PER_BAR, Metronome } from "./metronome.ts";

/** What the rig needs of a pad. It has no timeline while its file is broken. */
export interface Playable {
  readonly file: string;
  readonly timeline: Timeline | undefined;
}

/** A launch that comes this many beats late was meant for the beat just gone. */
const GRACE = 0.12;

/** Two decks, a crossfader and the beat. It is told the time, in seconds, and knows nothing of the page. */
export class Rig {
  readonly decks = [new Deck(), new Deck()] as const;
  readonly metronome: Metronome;
  quantize: (typeof QUANTIZE_MODES)[number] = "now";
  isBlack = false;
  isFrozen = false;
  readonly #padAt: (pad: number) => Playable | undefined;
  #mix = 0;
  /** Where an automatic fade is going. */
  #fadingTo: number | undefined;
  #time: number | undefined;
  #beat = 0;
  #shown: Look | undefined;

  constructor(bpm: number, padAt: (pad: number) => Playable | undefined) {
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

  /** The deck of which more is seen. */
  get onAir(): Deck {
    return this.decks[this.#mix > 0.5 ? 1 : 0];
  }

  get offAir(): Deck {
    return this.decks[this.#mix > 0.5 ? 0 : 1];
  }

  timelineOn({ pad }: Deck): Timeline | undefined {
    return pad === undefined ? undefined : this.#padAt(pad)?.timeline;
  }

  /** Where a deck is in its timeline. */
  timeOn(deck: Deck): number {
    return modulo(deck.playhead, this.timelineOn(deck)?.duration ?? 1);
  }

  get #quantum(): number {
    return { now: 0, beat: 1, bar: BEATS_PER_BAR }[this.quantize];
  }

  launch(deck: Deck, pad: number, now: number): void {
    const late = this.#quantum && modulo(this.metronome.beatAt(now), this.#quantum);
    deck.waiting = pad;
    if (late < GRACE) this.#start(deck, late);
  }

  /** To the other deck, over a bar. Asked again on the way, it turns back. */
  autofade(): void {
    this.#fadingTo = 1 - (this.#fadingTo ?? Math.round(this.#mix - 1e-9));
  }

  /** Moves everything on to a time. */
  lookAt(now: number, held: Partial<Scene>, heard: AudioSignals): Look {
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
      if (isOnQuantum) this.#start(deck, quantum && modulo(beat, quantum));
    }
    if (this.#fadingTo !== undefined) {
      const stride = (seconds * bpm) / 60 / BEATS_PER_BAR;
      this.#mix += clamp(this.#fadingTo - this.#mix, -stride, stride);
      if (Math.abs(this.#mix - this.#fadingTo) < 1e-9) this.mix = this.#fadingTo;
    }
    const frozen = this.isFrozen && this.#shown;
    this.#shown = frozen
      ? { ...frozen, decks: frozen.decks.map((deck) => ({ ...deck, rate: 0 })) }
      : this.#look(held, heard);
    if (frozen) this.decks[0].cuts++;
    return this.isBlack ? { ...this.#shown, decks: [], held: {} } : this.#shown;
  }

  #start(deck: Deck, beatsLate: number): void {
    const timeline = deck.waiting === undefined ? undefined : this.#padAt(deck.waiting)?.timeline;
    if (timeline) {
      deck.pad = deck.waiting;
      deck.seek(timeline.beatOffset + (beatsLate * 60) / (timeline.bpm ?? this.metronome.bpm));
    }
    deck.waiting = undefined;
  }

  /** An empty deck leaves the picture to the other. */
  #look(held: Partial<Scene>, heard: AudioSignals): Look {
    const decks = this.decks.flatMap(({ pad, playhead, rate }) => {
      const { file, timeline } = this.#padAt(pad ?? -1) ?? {};
      return file && timeline ? [{ file, playhead, rate }] : [];
    });
    return { decks, mix: decks.length > 1 ? this.#mix : 0, held, heard, cuts: this.decks[0].cuts + this.decks[1].cuts };
  }
}
