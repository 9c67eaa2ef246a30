import { lastAtOrBefore } from "../../base/lists.ts";
import { clamp, modulo } from "../../math/scalar.ts";
import { FOOTAGE_PARAMETERS } from "../../scene/shot-parameters.ts";
import type { Footage, Scope, Shot, Timeline } from "../model/timeline.ts";
import { numberAt } from "./interpolate.ts";
import type { Timing } from "./key-interval.ts";

/** A scope that contributes to the picture, with its local time. */
export interface ActiveScope {
  readonly scope: Scope;
  readonly time: number;
  /** Local seconds per second of the outermost timeline. */
  readonly rate: number;
}

/**
 * Seconds of tolerance at a cut. A frame's time is a quotient and a shot's start is a product, so rounding may put the
 * frame that is on a cut just before the cut.
 */
const CUT_TOLERANCE = 1e-9;

/**
 * A shot's local time. It is rounded, or a frame that is on one of the shot's keys might miss the key by a rounding
 * error.
 */
const localTime = (start: number, time: number): number => Math.max(Math.round((time - start) * 1e9) / 1e9, 0);

/**
 * Wraps a time into a looping scope's duration. The end itself is not wrapped, so that a key at the end can be reached.
 */
export function wrapTime(time: number, { duration, loop }: Timing): number {
  return loop && (time < 0 || time > duration) ? modulo(time, duration) : time;
}

/** The index of the last shot to have started, or −1. */
export function shotIndexAt({ shots }: Scope, time: number): number {
  return lastAtOrBefore(shots, time + CUT_TOLERANCE, ({ t }) => t);
}

/** The step, in seconds, of the finite difference that gives a keyed playhead's speed. */
const SPEED_STEP = 1e-3;

/** An included timeline's local time and speed, at a time of the scope that contains the shot. */
export function footageAt(
  { t }: Shot,
  { from, speed, playhead, scope }: Footage,
  time: number,
): { time: number; speed: number } {
  const shotTime = localTime(t, time);
  if (!playhead) return { time: from + shotTime * speed, speed };
  const footageTime = numberAt(playhead, shotTime);
  return {
    time: wrapTime(footageTime, { duration: scope.duration, loop: true }),
    speed: (numberAt(playhead, shotTime + SPEED_STEP) - footageTime) / SPEED_STEP,
  };
}

/**
 * A shot's included timelines at a time: `front` has the larger weight in the crossfade, which is `share`, and `back`
 * is the other timeline if it is visible at all.
 */
export function footagesAt(
  { t, footage, second, mix }: Shot,
  time: number,
): { front?: Footage | undefined; back?: Footage | undefined; share: number } {
  if (!second) return { front: footage, share: 1 };
  const amount = mix ? clamp(numberAt(mix, localTime(t, time)), 0, 1) : FOOTAGE_PARAMETERS.mix.initial;
  const secondLeads = amount > 0.5;
  const front = secondLeads ? second : footage;
  const back = secondLeads ? footage : second;
  const share = secondLeads ? amount : 1 - amount;
  return { front, back: share < 1 ? back : undefined, share };
}

export function footagesOf({ footage, second }: Shot): Footage[] {
  return [footage, second].filter((each) => each !== undefined);
}

/** The scopes that make up the picture at a time, outermost first. Each overrides the scopes before it. */
export function scopesAt(scope: Scope, unwrapped: number, rate = 1): ActiveScope[] {
  const time = wrapTime(unwrapped, scope);
  const shot = scope.shots[shotIndexAt(scope, time)];
  if (!shot) return [{ scope, time, rate }];
  const { front } = footagesAt(shot, time);
  const inner = front && footageAt(shot, front, time);
  return [
    { scope, time, rate },
    ...(front && inner ? scopesAt(front.scope, inner.time, rate * inner.speed) : []),
    { scope: shot, time: localTime(shot.t, time), rate },
  ];
}

/** The scope, its layers and shots, and recursively every timeline that the shots include. */
export function allScopes(scope: Scope): Scope[] {
  return [
    scope,
    ...(scope.layers ?? []),
    ...scope.shots.flatMap((shot) => [
      ...allScopes(shot),
      ...footagesOf(shot).flatMap((footage) => allScopes(footage.scope)),
    ]),
  ];
}

/** `under` with the values, tracks and drivers of `over` in place of its own. */
function overridden(under: Timeline, over: Scope): Timeline {
  const inherited = Object.entries(under.tracks).filter(([name]) => !(name in over.scene));
  return {
    ...under,
    loop: false,
    scene: { ...under.scene, ...over.scene },
    tracks: { ...Object.fromEntries(inherited), ...over.tracks },
    drivers: { ...under.drivers, ...over.drivers },
  };
}

/**
 * For each shot, a timeline without shots that reaches the same values, though not at the same times. This is for
 * finding what a timeline can need, such as shaders.
 */
export function flattenShots(timeline: Timeline): Timeline[] {
  const bare = { ...timeline, shots: [] };
  const shots = timeline.shots.flatMap((shot) => {
    const under = footagesOf(shot).flatMap(({ scope }) =>
      flattenShots({ ...overridden(bare, scope), shots: scope.shots, layers: scope.layers ?? [] }),
    );
    return (under.length > 0 ? under : [{ ...bare, layers: [] }]).map((each) => ({
      ...overridden(each, shot),
      layers: [each, shot, timeline].flatMap(({ layers = [] }) => layers),
    }));
  });
  const [first] = timeline.shots;
  return first?.t === 0 && first.transition.type === "cut" ? shots : [bare, ...shots];
}
