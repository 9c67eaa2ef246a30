import { clamp, mix } from "../../math/scalar.ts";
import type { Mapping } from "../../timeline/format/set.ts";
import type { Target } from "../targets.ts";

export interface Control extends Pick<Mapping, "type" | "channel" | "number"> {
  /** From 0 to 1. A note that ends is 0. */
  readonly level: number;
}

/** Undefined for what is no knob, key or wheel. */
export function controlOf([status = 0, first = 0, second = 0]: Uint8Array | readonly number[]): Control | undefined {
  const kind = status >> 4;
  const channel = (status & 15) + 1;
  if (kind === 0x8 || kind === 0x9)
    return { type: "note", channel, number: first, level: kind === 0x9 ? second / 127 : 0 };
  if (kind === 0xb) return { type: "cc", channel, number: first, level: second / 127 };
  return kind === 0xe ? { type: "bend", channel, level: (first + 128 * second) / 16_383 } : undefined;
}

export const isOf = (mapping: Mapping, { type, channel, number }: Omit<Control, "level">): boolean =>
  mapping.type === type && mapping.channel === channel && (type === "bend" || mapping.number === number);

function stepsOf(mode: Mapping["mode"], value: number): number {
  if (mode === "relative-63") return value - 64;
  if (value < 64) return value;
  return mode === "relative-65" ? 64 - value : value - 128;
}

/** Of a knob's travel: how near it must come to the value, to take it over. */
const REACH = 0.03;
/** Steps of an endless knob for one option of a list. */
const STEPS_PER_OPTION = 4;

interface State {
  level?: number;
  /** Where it is taking the target, and the value that it last gave. */
  goal?: number;
  given?: number;
  isGliding?: boolean;
}

type Knob = Extract<Target, { type: "knob" }>;

/** Moves targets as their mappings say. */
export class Mapper {
  readonly #targetOf: (name: string) => Target;
  #states = new WeakMap<Mapping, State>();

  constructor(targetOf: (name: string) => Target) {
    this.#targetOf = targetOf;
  }

  /** A controller that comes back may have been turned meanwhile. */
  forget(): void {
    this.#states = new WeakMap();
  }

  take(control: Control, mappings: readonly Mapping[]): void {
    for (const mapping of mappings.filter((each) => isOf(each, control))) {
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
      const target = state?.isGliding ? this.#targetOf(mapping.target) : undefined;
      if (!state || target?.type !== "knob") continue;
      const { goal = 0, given = goal } = state;
      const [from, to] = mapping.range ?? target.range;
      const next = mix(given, goal, 1 - Math.exp(-seconds / (mapping.smoothing ?? 0)));
      state.isGliding = Math.abs(next - goal) > 1e-4 * Math.abs(to - from);
      state.given = state.isGliding ? next : goal;
      target.set(state.given);
    }
  }

  #turn(target: Knob, mapping: Mapping, state: State, level: number): void {
    const { mode = "absolute", takeover, smoothing, type } = mapping;
    const [from, to] = mapping.range ?? target.range;
    const now = target.get();
    const slack = target.isStepped ? 0.5 : REACH * Math.abs(to - from);
    const isInCharge = Math.abs(now - (state.given ?? Number.NaN)) <= slack;
    if (type === "note") {
      if (level === 0 && !mapping.momentary) return;
      const isAtEnd = Math.abs((isInCharge ? (state.goal ?? now) : now) - to) <= slack;
      const next = target.isStepped && !mapping.range ? now + 1 : to;
      state.goal = mapping.momentary ? mix(from, to, level) : isAtEnd ? from : next;
    } else if (mode === "absolute") {
      const wanted = mix(from, to, level);
      const before = mix(from, to, state.level ?? level);
      const reaches = Math.abs(wanted - now) <= slack || (wanted - now) * (before - now) < 0;
      if (takeover && !isInCharge && !reaches) return;
      state.goal = wanted;
    } else {
      const step = target.isStepped ? 1 / STEPS_PER_OPTION : (to - from) / 127;
      const base = isInCharge ? (state.goal ?? now) : now;
      state.goal = clamp(
        base + step * stepsOf(mode, Math.round(127 * level)),
        Math.min(from, to, now),
        Math.max(from, to, now),
      );
    }
    state.isGliding = Boolean(smoothing);
    state.given = !smoothing ? state.goal : isInCharge ? state.given : now;
    if (!smoothing) target.set(state.goal);
  }
}
