import { signal } from "@preact/signals";
import { LiveAnalyser } from "../../audio/live-analyser.ts";
import { SAMPLE_RATE, type Sound } from "../../audio/sound.ts";
import { Failure } from "../../base/failure.ts";
import type { AudioSignals } from "../../timeline/evaluate/drivers.ts";
import worklet from "./worklet.ts?worker&url";

/** Turns off the browser's speech processing, which would pump the music and take out its bass. */
const UNPROCESSED = { echoCancellation: false, noiseSuppression: false, autoGainControl: false, voiceIsolation: false };

/** The share by which a sound card's clock may run slower than the system's. */
const MAX_CLOCK_DRIFT = 0.002;

async function requestStream(deviceId: string | undefined): Promise<MediaStream> {
  if (!navigator.mediaDevices?.getUserMedia || !globalThis.AudioWorkletNode)
    throw new Failure("This browser gives the page no sound input. Open the page over HTTPS, or from localhost.");
  const audio = { ...UNPROCESSED, channelCount: { ideal: 2 }, ...(deviceId && { deviceId: { exact: deviceId } }) };
  return navigator.mediaDevices.getUserMedia({ audio }).catch((error: Error) => {
    throw new Failure(
      `The sound input cannot be opened (${error.message || error.name}). Plug it in, and allow it for this page.`,
    );
  });
}

/** A microphone or a line input, analysed as it arrives. */
export class AudioInput {
  readonly devices = signal<readonly MediaDeviceInfo[]>([]);
  /** The device in use. Undefined while the input is off. */
  readonly deviceId = signal<string | undefined>(undefined);
  readonly analyser = new LiveAnalyser();
  readonly #onSound: (sound: Sound, endedAt: number) => void;
  readonly #onLoss: () => void;
  /** Aborting this frees the stream that is in use. */
  #connection: AbortController | undefined;
  /** Counts calls of `open` and `close`, so that an `open` can tell that a later call has overtaken it. */
  #requestCount = 0;

  /**
   * `onSound` gets each block of samples, with the time of its end in seconds of `performance.now()`. `onLoss` is called
   * when the device is unplugged or fails.
   */
  constructor(onSound: (sound: Sound, endedAt: number) => void, onLoss: () => void) {
    this.#onSound = onSound;
    this.#onLoss = onLoss;
  }

  get isOn(): boolean {
    return this.#connection !== undefined;
  }

  /** The present audio signals. While the input is off there are only the running totals, which stand still. */
  get signals(): AudioSignals {
    const all = Object.entries(this.analyser.signals);
    return Object.fromEntries(this.isOn ? all : all.filter(([name]) => name.endsWith("Total")));
  }

  /** Opens a device, or the default one, in place of any that is in use. The browser may ask the user for permission. */
  async open(deviceId?: string): Promise<void> {
    const request = ++this.#requestCount;
    const stream = await requestStream(deviceId);
    const connection = new AbortController();
    try {
      await this.#connect(stream, connection.signal);
      if (request !== this.#requestCount) return;
      this.#connection?.abort();
      this.#connection = connection;
    } finally {
      // A stream that failed or was overtaken must be stopped, or the microphone would stay on.
      if (this.#connection !== connection) connection.abort();
    }
    this.deviceId.value = stream.getAudioTracks()[0]?.getSettings().deviceId ?? "";
    await this.#listDevices();
  }

  /** Turns the input off, and cancels an `open` that is under way. */
  close(): void {
    this.#requestCount++;
    this.#connection?.abort();
    this.#connection = undefined;
    this.deviceId.value = undefined;
  }

  /** Feeds a stream to the worklet, until `signal` aborts and stops the stream. */
  async #connect(stream: MediaStream, signal: AbortSignal): Promise<void> {
    const onLoss = (): void => {
      this.close();
      this.#onLoss();
    };
    for (const track of stream.getTracks()) {
      signal.addEventListener("abort", () => track.stop());
      track.addEventListener("ended", onLoss, { signal });
    }
    const context = new AudioContext({ sampleRate: SAMPLE_RATE });
    signal.addEventListener("abort", () => void context.close());
    await context.audioWorklet.addModule(worklet);
    const node = new AudioWorkletNode(context, "blocks", { channelCount: 2, channelCountMode: "explicit" });
    node.addEventListener("processorerror", onLoss, { signal });
    let endedAt = Infinity;
    node.port.onmessage = ({ data }: MessageEvent<Sound>) => {
      if (signal.aborted) return;
      // A busy page gets blocks late and in bunches, so a block's time is counted on from the block that came soonest.
      const longestDuration = ((1 + MAX_CLOCK_DRIFT) * (data[0]?.length ?? 0)) / SAMPLE_RATE;
      endedAt = Math.min(endedAt + longestDuration, performance.now() / 1000);
      this.analyser.process(data);
      this.#onSound(data, endedAt);
    };
    // The worklet writes no output, so the input does not reach the speakers.
    context.createMediaStreamSource(stream).connect(node).connect(context.destination);
    navigator.mediaDevices.addEventListener("devicechange", () => void this.#listDevices(), { signal });
  }

  async #listDevices(): Promise<void> {
    const devices = await navigator.mediaDevices.enumerateDevices();
    this.devices.value = devices.filter(({ kind }) => kind === "audioinput");
  }
}
