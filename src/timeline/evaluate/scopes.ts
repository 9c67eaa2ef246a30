import { lastAtOrBefore } from "../../base/lists.ts";
import { clamp, modulo } from "../../math/scalar.ts";
import { FOOTAGE_PARAMETERS } from "../../scene/shot-parameters.ts";
import type { Footage, Scope, Shot, Timeline } from "../model/timeline.ts";
import { numberAt } from "./interpolate.ts";
import type { Timing } from "./key-interval.ts";

/** A scope, and the time on its own clock. */
export interface ActiveScope {
  readonly scope: Scope;
  readonly time: number;
  /** Its seconds in one of the timeline's. */
  readonly rate: number;
}

/** A frame's time is a quotient and a shot's a product, so the frame that is on a cut may be a hair short of it. */
const ON_THE_CUT = 1e-9;

/** On a shot's own clock. Rounded for the same reason, or a frame on one of its keys might miss that. */
const ageOf = (start: number, time: number): number => Math.max(Math.round((time - start) * 1e9) / 1e9, 0);

/** The end itself is not wrapped, so that a key placed there is hit. */
export function wrapTime(time: number, { duration, loop }: Timing): number {
  return loop && (time < 0 || time > duration) ? modulo(time, duration) : time;
}

/** Of the last shot to have started, or −1. */
export function shotIndexAt({ shots }: Scope, time: number): number {
  return lastAtOrBefore(shots, time + ON_THE_CUT, ({ t }) => t);
}

/** Seconds over which a keyed playhead's speed is taken. */
const GLANCE = 1e-3;

/** A file's own time and its speed, at a time on the clock round its shot. */
export function footageAt(
  { t }: Shot,
  { from, speed, playhead, scope }: Footage,
  time: number,
): { time: number; speed: number } {
  const age = ageOf(t, time);
  if (!playhead) return { time: from + age * speed, speed };
  const own = numberAt(playhead, age);
  return {
    time: wrapTime(own, { duration: scope.duration, loop: true }),
    speed: (numberAt(playhead, age + GLANCE) - own) / GLANCE,
  };
}

/** The file of which more is seen, with its share; and the other, if any of that is. */
export function footagesAt(
  { t, footage, second, mix }: Shot,
  time: number,
): { front?: Footage | undefined; back?: Footage | undefined; share: number } {
  if (!second) return { front: footage, share: 1 };
  const amount = mix ? clamp(numberAt(mix, ageOf(t, time)), 0, 1) : FOOTAGE_PARAMETERS.mix.initial;
  const [front, back, share] = amount > 0.5 ? [second, footage, amount] : [footage, second, 1 - amount];
  return { front, back: share < 1 ? back : undefined, share };
}

export function footagesOf({ footage, second }: Shot): Footage[] {
  return [footage, second].filter((each) => each !== undefined);
}

/** The scopes that make the picture at a time, each overriding those before it. */
export function scopesAt(scope: Scope, unwrapped: number, rate = 1): ActiveScope[] {
  const time = wrapTime(unwrapped, scope);
  const shot = scope.shots[shotIndexAt(scope, time)];
  if (!shot) return [{ scope, time, rate }];
  const { front } = footagesAt(shot, time);
  const inner = front && footageAt(shot, front, time);
  return [
    { scope, time, rate },
    ...(front && inner ? scopesAt(front.scope, inner.time, rate * inner.speed) : []),
    { scope: shot, time: ageOf(shot.t, time), rate },
  ];
}

export function allScopes(scope: Scope): Scope[] {
  return [
    scope,
    ...scope.shots.flatMap((shot) => [shot, ...footagesOf(shot).flatMap((footage) => allScopes(footage.scope))]),
  ];
}

function overlaid(under: Timeline, over: Scope): Timeline {
  const inherited = Object.entries(under.tracks).filter(([name]) => !(name in over.scene));
  return {
    ...under,
    loop: false,
    scene: { ...under.scene, ...over.scene },
    tracks: { ...Object.fromEntries(inherited), ...over.tracks },
    drivers: { ...under.drivers, ...over.drivers },
  };
}

/** For each shot, a timeline without shots that reaches the same values, though not at the same times. */
export function flattenShots(timeline: Timeline): Timeline[] {
  const bare = { ...timeline, shots: [] };
  const shots = timeline.shots.flatMap((shot) => {
    const under = footagesOf(shot).flatMap(({ scope }) =>
      flattenShots({ ...overlaid(bare, scope), shots: scope.shots }),
    );
    return (under.length > 0 ? under : [bare]).map((each) => overlaid(each, shot));
  });
  const [first] = timeline.shots;
  return first?.t === 0 && first.transition.type === "cut" ? shots : [bare, ...shots];
}
