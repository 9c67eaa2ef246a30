import { clamp, mix } from "../../math/scalar.ts";
import type { Mapping } from "../../timeline/format/set.ts";
import type { ControlTarget } from "../targets.ts";

export interface ControlMessage extends Pick<Mapping, "type" | "channel" | "number"> {
  /** From 0 to 1. A note that ends is 0. */
  readonly level: number;
}

/** Undefined for what is no knob, key or wheel. */
export function parseControl([status = 0, first = 0, second = 0]: Uint8Array | readonly number[]):
  | ControlMessage
  | undefined {
  const kind = status >> 4;
  const channel = (status & 15) + 1;
  if (kind === 0x8 || kind === 0x9)
    return { type: "note", channel, number: first, level: kind === 0x9 ? second / 127 : 0 };
  if (kind === 0xb) return { type: "cc", channel, number: first, level: second / 127 };
  return kind === 0xe ? { type: "bend", channel, level: (first + 128 * second) / 16_383 } : undefined;
}

export const matchesControl = (mapping: Mapping, { type, channel, number }: Omit<ControlMessage, "level">): boolean =>
  mapping.type === type && mapping.channel === channel && (type === "bend" || mapping.number === number);

function stepsOf(mode: Mapping["mode"], value: number): number {
  if (mode === "relative-63") return value - 64;
  if (value < 64) return value;
  return mode === "relative-65" ? 64 - value : value - 128;
}

/** Of a knob's travel: how near it must come to the value, to take it over. */
const TAKEOVER_TOLERANCE = 0.03;
/** Steps of an endless knob for one option of a list. */
const STEPS_PER_OPTION = 4;

interface MappingState {
  level?: number;
  /** Where it is taking the target, and the value that it last gave. */
  goal?: number;
  lastSet?: number;
  isSmoothing?: boolean;
}

type Knob = Extract<ControlTarget, { type: "knob" }>;

/** Moves targets as their mappings say. */
export class MidiMapper {
  readonly #targetOf: (name: string) => ControlTarget;
  #states = new WeakMap<Mapping, MappingState>();

  constructor(targetOf: (name: string) => ControlTarget) {
    this.#targetOf = targetOf;
  }

  /** A controller that comes back may have been turned meanwhile. */
  reset(): void {
    this.#states = new WeakMap();
  }

  handle(control: ControlMessage, mappings: readonly Mapping[]): void {
    for (const mapping of mappings.filter((each) => matchesControl(each, control))) {
      const target = this.#targetOf(mapping.target);
      const state = this.#states.get(mapping) ?? {};
      const isDown = (level = 0): boolean => (control.type === "note" ? level > 0 : level >= 0.5);
      // Some buttons send only their presses.
      const isPress =
        isDown(control.level) && (!isDown(state.level) || control.level === state.level || control.type === "note");
      if (target.type === "knob") this.#turn(target, mapping, state, control.level);
      else if (target.type === "switch" && mapping.momentary) target.set(isDown(control.level));
      else if (isPress && target.type === "switch") target.set(!target.get());
      else if (isPress && target.type === "button") target.press();
      this.#states.set(mapping, Object.assign(state, { level: control.level }));
    }
  }

  /** Moves what is smoothed. */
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
    const ownsValue = Math.abs(current - (state.lastSet ?? Number.NaN)) <= tolerance;
    if (type === "note") {
      if (level === 0 && !mapping.momentary) return;
      const isAtEnd = Math.abs((ownsValue ? (state.goal ?? current) : current) - to) <= tolerance;
      const next = target.isStepped && !mapping.range ? current + 1 : to;
      state.goal = mapping.momentary ? mix(from, to, level) : isAtEnd ? from : next;
    } else if (mode === "absolute") {
      const position = mix(from, to, level);
      const previousPosition = mix(from, to, state.level ?? level);
      const reaches =
        Math.abs(position - current) <= tolerance || (position - current) * (previousPosition - current) < 0;
      if (takeover && !ownsValue && !reaches) return;
      state.goal = position;
    } else {
      const step = target.isStepped ? 1 / STEPS_PER_OPTION : (to - from) / 127;
      const base = ownsValue ? (state.goal ?? current) : current;
      state.goal = clamp(
        base + step * stepsOf(mode, Math.round(127 * level)),
        Math.min(from, to, current),
        Math.max(from, to, current),
      );
    }
    state.isSmoothing = Boolean(smoothing);
    state.lastSet = !smoothing ? state.goal : ownsValue ? state.lastSet : current;
    if (!smoothing) target.set(state.goal);
  }
}
