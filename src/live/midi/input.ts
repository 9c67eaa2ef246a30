import { signal } from "@preact/signals";
import { Failure } from "../../base/failure.ts";
import type { Mapping } from "../../timeline/format/set.ts";
import type { LivePerformance } from "../performance.ts";
import type { ControlTarget } from "../targets.ts";
import { type ControlMessage, MidiMapper, matchesControl, parseControl } from "./mapper.ts";

const SONG_POSITION = 0xf2;
const CLOCK = 0xf8;
const START = 0xfa;

/**
 * The MIDI controllers of a performance: their messages, MIDI clock and MIDI learn. A mapping names no device, so any
 * port will do, before and after it is replugged.
 */
export class MidiInput {
  /** The names of the connected inputs. Undefined until MIDI is turned on. */
  readonly devices = signal<readonly string[] | undefined>(undefined);
  readonly isLearning = signal(false);
  /** The target that MIDI learn will map next, or whose mapping the panel shows. */
  readonly selectedTarget = signal<string | undefined>(undefined);
  /** Whether the next control that moves will be mapped to `selectedTarget`. */
  readonly awaitsControl = signal(false);
  readonly #mapper: MidiMapper;
  readonly #live: LivePerformance;
  #access: MIDIAccess | undefined;
  #isDisconnected = false;
  #advancedTo = 0;

  constructor(live: LivePerformance, targetOf: (name: string) => ControlTarget) {
    this.#live = live;
    this.#mapper = new MidiMapper(targetOf);
  }

  /** Turns MIDI on. The browser may ask the user for permission. */
  async connect(): Promise<void> {
    if (this.#access) return;
    if (!navigator.requestMIDIAccess)
      throw new Failure("This browser has no MIDI. Use Chrome, Edge or Firefox, over HTTPS or from localhost.");
    const access = await navigator.requestMIDIAccess().catch((error: Error) => {
      throw new Failure(`MIDI cannot be used (${error.message}). Allow it in the browser's settings for this page.`);
    });
    // While the browser was asking, the desk may have closed or another call may have connected.
    if (this.#isDisconnected || this.#access) return;
    const listen = (): void => {
      const inputs = [...access.inputs.values()].filter(({ state }) => state === "connected");
      for (const input of inputs)
        input.onmidimessage = ({ data, timeStamp }) => data && this.#receive(data, timeStamp / 1000);
      this.devices.value = inputs.map(({ name }) => name ?? "A controller");
      this.#mapper.reset();
    };
    this.#access = access;
    access.onstatechange = listen;
    listen();
  }

  /** Turns MIDI off for good. */
  disconnect(): void {
    this.#isDisconnected = true;
    if (!this.#access) return;
    this.#access.onstatechange = null;
    for (const input of this.#access.inputs.values()) input.onmidimessage = null;
  }

  /** Moves the smoothed knobs on to `now`, in seconds. Call before each frame. */
  advanceTo(now: number): void {
    this.#mapper.advance(Math.max(now - this.#advancedTo, 1e-6), this.#live.mappings);
    this.#advancedTo = now;
  }

  learn(target: string): void {
    this.selectedTarget.value = target;
    this.awaitsControl.value = true;
  }

  #receive(bytes: Uint8Array, time: number): void {
    const { metronome } = this.#live.mixer;
    const [status, low = 0, high = 0] = bytes;
    const control = parseControl(bytes);
    // A song position is a 14-bit count of sixteenth notes.
    if (status === CLOCK) metronome.tick(time);
    else if (status === START) metronome.locate(0);
    else if (status === SONG_POSITION) metronome.locate((low + 128 * high) / 4);
    if (!control) return;
    const target = this.isLearning.peek() && this.awaitsControl.peek() && this.selectedTarget.peek();
    if (!target) this.#mapper.handle(control, this.#live.mappings);
    else if (control.type !== "note" || control.level > 0) this.#assign(target, control);
  }

  #assign(target: string, { level: _, ...control }: ControlMessage): void {
    const mapping: Mapping = { target, ...control };
    const others = this.#live.mappings.filter((other) => other.target !== target && !matchesControl(other, control));
    this.#live.changeSet({ mappings: [...others, mapping] });
    this.awaitsControl.value = false;
  }
}
