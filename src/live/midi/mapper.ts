import { clamp, mix } from "../../math/scalar.ts";
import type { Mapping } from "../../timeline/format/set.ts";
import type { ControlTarget } from "../targets.ts";

/** The upper four bits of a MIDI status byte. */
const STATUS = { noteOff: 0x8, noteOn: 0x9, controlChange: 0xb, pitchBend: 0xe };

export interface ControlMessage extends Pick<Mapping, "type" | "channel" | "number"> {
  /** The control's position or the note's velocity, from 0 to 1. A note-off is 0. */
  readonly level: number;
}

/** Parses a note, a control change or a pitch bend. Any other MIDI message gives undefined. */
export function parseControl(bytes: Uint8Array | readonly number[]): ControlMessage | undefined {
  const [status = 0, first = 0, second = 0] = bytes;
  const kind = status >> 4;
  const channel = (status & 15) + 1;
  if (kind === STATUS.noteOff || kind === STATUS.noteOn)
    return { type: "note", channel, number: first, level: kind === STATUS.noteOn ? second / 127 : 0 };
  if (kind === STATUS.controlChange) return { type: "cc", channel, number: first, level: second / 127 };
  return kind === STATUS.pitchBend ? { type: "bend", channel, level: (first + 128 * second) / 16_383 } : undefined;
}

export const matchesControl = (mapping: Mapping, { type, channel, number }: Omit<ControlMessage, "level">): boolean =>
  mapping.type === type && mapping.channel === channel && (type === "bend" || mapping.number === number);

/** The signed number of steps that an endless knob has turned, from the 7-bit value that it sent. */
function relativeSteps(mode: Mapping["mode"], value: number): number {
  if (mode === "relative-63") return value - 64;
  if (value < 64) return value;
  return mode === "relative-65" ? 64 - value : value - 128;
}

/** How near a knob must come to its target's value for soft takeover, as a share of the knob's travel. */
const TAKEOVER_TOLERANCE = 0.03;
/** The steps that an endless knob must turn to select the next option of a list. */
const STEPS_PER_OPTION = 4;

interface MappingState {
  /** The level in the control's last message. */
  level?: number;
  /** The value that the control is moving its target to. */
  goal?: number;
  /** The value that this mapping last gave its target. */
  lastSet?: number;
  isSmoothing?: boolean;
}

type Knob = Extract<ControlTarget, { type: "knob" }>;

/** Applies MIDI control messages to control targets, as a set's mappings say. */
export class MidiMapper {
  readonly #targetOf: (name: string) => ControlTarget;
  #states = new WeakMap<Mapping, MappingState>();

  constructor(targetOf: (name: string) => ControlTarget) {
    this.#targetOf = targetOf;
  }

  /** Forgets the controls' positions, since a controller may have been turned while it was unplugged. */
  reset(): void {
    this.#states = new WeakMap();
  }

  handle(control: ControlMessage, mappings: readonly Mapping[]): void {
    for (const mapping of mappings.filter((each) => matchesControl(each, control))) {
      const target = this.#targetOf(mapping.target);
      const state = this.#states.get(mapping) ?? {};
      const isDown = (level = 0): boolean => (control.type === "note" ? level > 0 : level >= 0.5);
      // Some buttons send only their presses, so a repeat of the same level is a press too.
      const isPress =
        isDown(control.level) && (!isDown(state.level) || control.level === state.level || control.type === "note");
      if (target.type === "knob") this.#turn(target, mapping, state, control.level);
      else if (target.type === "switch" && mapping.momentary) target.set(isDown(control.level));
      else if (isPress && target.type === "switch") target.set(!target.get());
      else if (isPress && target.type === "button") target.press();
      this.#states.set(mapping, Object.assign(state, { level: control.level }));
    }
  }

  /** Moves each smoothed target toward its goal, exponentially, for some seconds. */
  advance(seconds: number, mappings: readonly Mapping[]): void {
    for (const mapping of mappings) {
      const state = this.#states.get(mapping);
      const target = state?.isSmoothing ? this.#targetOf(mapping.target) : undefined;
      if (!state || target?.type !== "knob") continue;
      const { goal = 0, lastSet = goal } = state;
      const [from, to] = mapping.range ?? target.range;
      const next = mix(lastSet, goal, 1 - Math.exp(-seconds / (mapping.smoothing ?? 0)));
      state.isSmoothing = Math.abs(next - goal) > 1e-4 * Math.abs(to - from);
      state.lastSet = state.isSmoothing ? next : goal;
      target.set(state.lastSet);
    }
  }

  #turn(target: Knob, mapping: Mapping, state: MappingState, level: number): void {
    const { mode = "absolute", takeover, smoothing, type } = mapping;
    const [from, to] = mapping.range ?? target.range;
    const current = target.get();
    const tolerance = target.isStepped ? 0.5 : TAKEOVER_TOLERANCE * Math.abs(to - from);
    // This is false once something else has moved the target.
    const ownsValue = Math.abs(current - (state.lastSet ?? Number.NaN)) <= tolerance;
    if (type === "note") {
      if (level === 0 && !mapping.momentary) return;
      const isAtEnd = Math.abs((ownsValue ? (state.goal ?? current) : current) - to) <= tolerance;
      const next = target.isStepped && !mapping.range ? current + 1 : to;
      const toggled = isAtEnd ? from : next;
      state.goal = mapping.momentary ? mix(from, to, level) : toggled;
    } else if (mode === "absolute") {
      const position = mix(from, to, level);
      const previousPosition = mix(from, to, state.level ?? level);
      const crossesValue = (position - current) * (previousPosition - current) < 0;
      const reachesValue = crossesValue || Math.abs(position - current) <= tolerance;
      if (takeover && !ownsValue && !reachesValue) return;
      state.goal = position;
    } else {
      const step = target.isStepped ? 1 / STEPS_PER_OPTION : (to - from) / 127;
      const base = ownsValue ? (state.goal ?? current) : current;
      state.goal = clamp(
        base + step * relativeSteps(mode, Math.round(127 * level)),
        Math.min(from, to, current),
        Math.max(from, to, current),
      );
    }
    state.isSmoothing = Boolean(smoothing);
    if (!smoothing) {
      state.lastSet = state.goal;
      target.set(state.goal);
    } else if (!ownsValue) state.lastSet = current;
  }
}
