import { signal } from "@preact/signals";
import { Failure } from "../../base/failure.ts";
import type { Mapping } from "../../timeline/format/set.ts";
import { targetOf } from "../actions.ts";
import type { LivePerformance } from "../performance.ts";
import { type ControlMessage, MidiMapper, matchesControl, parseControl } from "./mapper.ts";

const SONG_POSITION = 0xf2;
const CLOCK = 0xf8;
const START = 0xfa;

/** A gig's controllers. A mapping names no device, so any port will do, before and after it is replugged. */
export class MidiInput {
  /** Undefined until MIDI is turned on. */
  readonly devices = signal<readonly string[] | undefined>(undefined);
  readonly isLearning = signal(false);
  /** The target that the next control to move will get, or whose mapping is shown. */
  readonly selectedTarget = signal<string | undefined>(undefined);
  readonly awaitsControl = signal(false);
  readonly mapper: MidiMapper;
  readonly #gig: LivePerformance;
  #access: MIDIAccess | undefined;

  constructor(gig: LivePerformance) {
    this.#gig = gig;
    this.mapper = new MidiMapper((name) => targetOf(gig, name));
  }

  /** The browser may ask the user. */
  async connect(): Promise<void> {
    if (this.#access) return;
    if (!navigator.requestMIDIAccess) throw new Failure("This browser has no MIDI. Use Chrome, Edge or Firefox.");
    const access = await navigator.requestMIDIAccess().catch((error: Error) => {
      throw new Failure(`MIDI cannot be used (${error.message}). Allow it in the browser's settings for this page.`);
    });
    const listen = (): void => {
      const inputs = [...access.inputs.values()].filter(({ state }) => state === "connected");
      for (const input of inputs)
        input.onmidimessage = ({ data, timeStamp }) => data && this.#receive(data, timeStamp / 1000);
      this.devices.value = inputs.map(({ name }) => name ?? "A controller");
      this.mapper.reset();
    };
    this.#access = access;
    access.onstatechange = listen;
    listen();
  }

  disconnect(): void {
    if (!this.#access) return;
    this.#access.onstatechange = null;
    for (const input of this.#access.inputs.values()) input.onmidimessage = null;
  }

  learn(target: string): void {
    this.selectedTarget.value = target;
    this.awaitsControl.value = true;
  }

  #receive(bytes: Uint8Array, time: number): void {
    const { metronome } = this.#gig.mixer;
    const [status, low = 0, high = 0] = bytes;
    const control = parseControl(bytes);
    if (status === CLOCK) metronome.tick(time);
    else if (status === START) metronome.locate(0);
    else if (status === SONG_POSITION) metronome.locate((low + 128 * high) / 4);
    if (!control) return;
    const target = this.isLearning.peek() && this.awaitsControl.peek() && this.selectedTarget.peek();
    if (!target) this.mapper.handle(control, this.#gig.mappings);
    else if (control.type !== "note" || control.level > 0) this.#assign(target, control);
  }

  #assign(target: string, { level: _, ...control }: ControlMessage): void {
    const mapping: Mapping = { target, ...control };
    const others = this.#gig.mappings.filter((other) => other.target !== target && !matchesControl(other, control));
    this.#gig.changeSet({ mappings: [...others, mapping] });
    this.awaitsControl.value = false;
  }
}
