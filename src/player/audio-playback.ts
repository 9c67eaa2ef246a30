import { SAMPLE_RATE, type Sound } from "../audio/sound.ts";
import type { PlaybackSpan, TimeSource } from "./clock.ts";

/** How far ahead playback is scheduled, which the audio thread needs to start on the exact sample. */
const START_LEAD_SECONDS = 0.03;
/** The length of the snippet that plays at each move of a scrub. */
const SCRUB_SECONDS = 0.09;
/**
 * How long after a click or a key the context may take to start. Without a sound device, Firefox neither starts it nor
 * fails.
 */
const START_TIMEOUT_MILLISECONDS = 1500;
/** More than any loudspeaker lags, even a wireless one. */
const MAX_LATENCY_SECONDS = 3;
/** A true timestamp may lie ahead by a buffer or so. */
const MAX_TIMESTAMP_LEAD_MILLISECONDS = 100;

/** Plays a soundtrack, and gives a clock the time of the sample that is leaving the speakers. */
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

  /** `onOutput` is called with false if there turns out to be no audio output, and with true if one appears later. */
  constructor(sound: Sound, onOutput: (hasOutput: boolean) => void) {
    this.#sound = sound;
    this.#onOutput = onOutput;
    this.#context.onstatechange = () => this.#isRunning && this.#reportOutput();
  }

  get #isRunning(): boolean {
    return this.#context.state === "running";
  }

  #resume(): void {
    // `resume` rejects if the context is closed first.
    this.#context.resume().catch(() => undefined);
  }

  #reportOutput(): void {
    if (this.#hasOutput === this.#isRunning) return;
    this.#hasOutput = this.#isRunning;
    this.#onOutput(this.#hasOutput);
  }

  /** Whether the browser is blocking sound until the user clicks or presses a key. The clock stands still meanwhile. */
  get isBlocked(): boolean {
    return this.#hasOutput && !this.#isRunning;
  }

  /** The browser's own timestamp, or an estimate where the browser has none or gives one that cannot be right. */
  #outputTimestamp(): AudioTimestamp {
    const { currentTime, outputLatency = 0 } = this.#context;
    const timestamp = this.#context.getOutputTimestamp?.();
    const now = performance.now();
    const isStale = currentTime - (timestamp?.contextTime ?? -Infinity) > MAX_LATENCY_SECONDS;
    // WebKitGTK's `performanceTime` runs at twice the speed of the page's clock, which would hold the show still.
    const isInFuture = (timestamp?.performanceTime ?? 0) > now + MAX_TIMESTAMP_LEAD_MILLISECONDS;
    return isStale || isInFuture ? { contextTime: currentTime - outputLatency, performanceTime: now } : timestamp;
  }

  now(): number {
    const { contextTime = 0, performanceTime = 0 } = this.#outputTimestamp();
    // The timestamp is that of the sample at the output, so it allows for latency. It is updated once per buffer and
    // jitters, so it is extrapolated and never allowed to run backward.
    if (this.#isRunning && performanceTime > 0)
      this.#outputTime = Math.max(
        this.#outputTime,
        Math.min(contextTime + (performance.now() - performanceTime) / 1000, this.#context.currentTime),
      );
    return this.#outputTime;
  }

  /** Asks the browser to allow sound. Some browsers agree only while they are handling a click or a key. */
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

  /** Plays a short snippet of the sound at `position`, as feedback for scrubbing. Both arguments are in seconds. */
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

  /**
   * The sound, cut to the show's duration. For a loop it is also padded to that duration, so that both wrap together.
   */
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
