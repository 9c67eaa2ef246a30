import { SAMPLE_RATE, type Sound } from "../audio/sound.ts";
import type { PlaybackSpan, TimeSource } from "./clock.ts";

/** Seconds that the audio thread needs, to begin on the very sample. */
const START_LEAD_SECONDS = 0.03;
/** Seconds that are heard at each move of a scrub. */
const SCRUB_SECONDS = 0.09;
/** After the user has pressed something. Firefox with no sound device neither starts nor fails. */
const START_TIMEOUT_MILLISECONDS = 1500;

/** Plays a soundtrack, and paces a clock by the sample that is being heard. */
export class AudioPlayback implements TimeSource {
  readonly #context = new AudioContext({ latencyHint: "playback" });
  readonly #sound: Sound;
  #buffer: AudioBuffer | undefined;
  #source: AudioBufferSourceNode | undefined;
  #outputTime = 0;
  #scrubbedAt = -Infinity;
  #hasOutput = true;
  #startTimeout: ReturnType<typeof setTimeout> | undefined;
  readonly #onOutput: (hasOutput: boolean) => void;

  /** `onOutput` is told if there turns out to be nothing to play through, and if there later is. */
  constructor(sound: Sound, onOutput: (hasOutput: boolean) => void) {
    this.#sound = sound;
    this.#onOutput = onOutput;
    this.#context.onstatechange = () => this.#isRunning && this.#reportOutput();
  }

  get #isRunning(): boolean {
    return this.#context.state === "running";
  }

  #resume(): void {
    // It fails if the context is closed first.
    this.#context.resume().catch(() => undefined);
  }

  #reportOutput(): void {
    if (this.#hasOutput === this.#isRunning) return;
    this.#hasOutput = this.#isRunning;
    this.#onOutput(this.#hasOutput);
  }

  /** The browser lets no sound out until the user has pressed something. The clock stands still meanwhile. */
  get isBlocked(): boolean {
    return this.#hasOutput && !this.#isRunning;
  }

  now(): number {
    const { contextTime = 0, performanceTime = 0 } = this.#context.getOutputTimestamp();
    // The stamp is of the sample at the output, so it allows for latency. It comes once a buffer, and jitters.
    if (this.#isRunning && performanceTime > 0)
      this.#outputTime = Math.max(
        this.#outputTime,
        Math.min(contextTime + (performance.now() - performanceTime) / 1000, this.#context.currentTime),
      );
    return this.#outputTime;
  }

  /** Asks the browser to let the sound out, which some grant only while they handle a click or a key. */
  unblock(): void {
    this.#resume();
    if (navigator.userActivation?.isActive && this.isBlocked)
      this.#startTimeout ??= setTimeout(() => this.#reportOutput(), START_TIMEOUT_MILLISECONDS);
  }

  start({ position, duration, loop }: PlaybackSpan): number {
    this.stop();
    this.unblock();
    const when = this.#context.currentTime + START_LEAD_SECONDS;
    this.#source = new AudioBufferSourceNode(this.#context, {
      buffer: this.#bufferOf(duration, loop !== undefined),
      ...(loop && { loop: true, loopStart: loop[0], loopEnd: loop[1] }),
    });
    this.#source.connect(this.#context.destination);
    this.#source.start(when, position);
    return when;
  }

  stop(): void {
    this.#source?.stop();
    this.#source = undefined;
  }

  /** A moment of the sound, for a playhead that is moved by hand. */
  playSnippet(position: number, duration: number): void {
    const context = this.#context;
    this.#resume();
    if (!this.#isRunning || context.currentTime < this.#scrubbedAt + SCRUB_SECONDS / 2) return;
    const now = context.currentTime;
    this.#scrubbedAt = now;
    const source = new AudioBufferSourceNode(context, { buffer: this.#bufferOf(duration, true) });
    const envelope = new GainNode(context, { gain: 0 });
    envelope.gain.setValueCurveAtTime([0, 1, 1, 1, 0], now, SCRUB_SECONDS);
    source.connect(envelope).connect(context.destination);
    source.start(now, position, SCRUB_SECONDS);
  }

  dispose(): void {
    clearTimeout(this.#startTimeout);
    void this.#context.close();
  }

  /** Cut to the show's length; and for a loop padded to it, so that the two come round together. */
  #bufferOf(duration: number, looping: boolean): AudioBuffer {
    const showLength = Math.max(Math.round(duration * SAMPLE_RATE), 1);
    const length = looping ? showLength : Math.min(showLength, this.#sound[0]?.length || 1);
    if (this.#buffer?.length === length) return this.#buffer;
    const buffer = new AudioBuffer({ length, numberOfChannels: this.#sound.length, sampleRate: SAMPLE_RATE });
    for (const [channel, samples] of this.#sound.entries()) buffer.copyToChannel(samples, channel);
    this.#buffer = buffer;
    return buffer;
  }
}
