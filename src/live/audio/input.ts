import { signal } from "@preact/signals";
import { LiveAnalyser } from "../../audio/live-analyser.ts";
import { SAMPLE_RATE, type Sound } from "../../audio/sound.ts";
import { Failure } from "../../base/failure.ts";
import type { AudioSignals } from "../../timeline/evaluate/drivers.ts";
import worklet from "./worklet.ts?worker&url";

/** Made for speech, these would pump the music and take out its bass. */
const UNPROCESSED = { echoCancellation: false, noiseSuppression: false, autoGainControl: false, voiceIsolation: false };

/** By which a sound card's clock may run slow. */
const MOST_DRIFT = 0.002;

/** A microphone or a line input. */
export class AudioInput {
  readonly devices = signal<readonly MediaDeviceInfo[]>([]);
  /** Undefined while it is off. */
  readonly deviceId = signal<string | undefined>(undefined);
  readonly listener = new LiveAnalyser();
  readonly #onSound: (sound: Sound, endedAt: number) => void;
  readonly #onLoss: () => void;
  #close: (() => void) | undefined;

  constructor(onSound: (sound: Sound, endedAt: number) => void, onLoss: () => void) {
    this.#onSound = onSound;
    this.#onLoss = onLoss;
  }

  /** While it is off, the totals stand still. */
  get signals(): AudioSignals {
    const all = Object.entries(this.listener.signals);
    return Object.fromEntries(this.#close ? all : all.filter(([name]) => name.endsWith("Total")));
  }

  /** The browser may ask the user. */
  async open(wanted?: string): Promise<void> {
    const audio = { ...UNPROCESSED, channelCount: { ideal: 2 }, ...(wanted && { deviceId: { exact: wanted } }) };
    const stream = await navigator.mediaDevices.getUserMedia({ audio }).catch((error: Error) => {
      throw new Failure(
        `The sound input cannot be opened (${error.message || error.name}). Plug it in, and allow it for this page.`,
      );
    });
    const context = new AudioContext({ sampleRate: SAMPLE_RATE });
    await context.audioWorklet.addModule(worklet);
    const node = new AudioWorkletNode(context, "blocks", { channelCount: 2, channelCountMode: "explicit" });
    let endedAt = Infinity;
    node.port.onmessage = ({ data }: MessageEvent<Sound>) => {
      // A busy page gets blocks late and in bunches, so their times go by those that came soonest.
      endedAt = Math.min(endedAt + ((1 + MOST_DRIFT) * (data[0]?.length ?? 0)) / SAMPLE_RATE, performance.now() / 1000);
      this.listener.process(data);
      this.#onSound(data, endedAt);
    };
    // It writes no output, so nothing is heard.
    context.createMediaStreamSource(stream).connect(node).connect(context.destination);
    this.close();
    const [track] = stream.getAudioTracks();
    const list = async (): Promise<void> => {
      this.devices.value = (await navigator.mediaDevices.enumerateDevices()).filter(
        ({ kind }) => kind === "audioinput",
      );
    };
    this.#close = () => {
      node.port.onmessage = null;
      navigator.mediaDevices.ondevicechange = null;
      track?.stop();
      void context.close();
    };
    track?.addEventListener("ended", () => {
      this.close();
      this.#onLoss();
    });
    navigator.mediaDevices.ondevicechange = list;
    this.deviceId.value = track?.getSettings().deviceId ?? "";
    await list();
  }

  close(): void {
    this.#close?.();
    this.#close = undefined;
    this.deviceId.value = undefined;
  }
}
