// A shot timeline is a timeline cut down to one shot, which then runs on past its turn. Two of them make a transition.
import { hexOfOklab, mixTriples, oklabOf } from "../../math/color.ts";
import { smoothstep } from "../../math/scalar.ts";
import type { Scene } from "../../scene/parameters.ts";
import type { Footage, Scope, Timeline } from "../model/timeline.ts";
import { footageAt, footagesAt, shotIndexAt, wrapTime } from "./scopes.ts";

export interface Leaving<L extends Scope = Timeline> {
  readonly shotTimeline: L;
  readonly type: "crossfade" | "wipe";
  /** From 0 to 1, as the other comes in. */
  readonly progress: number;
}

export interface ShotTimelines<L extends Scope = Timeline> {
  readonly shown: L;
  readonly leaving?: Leaving<L> | undefined;
  /** In a fade through a colour, which shows one shot at a time. */
  readonly through?: { readonly color: string; readonly amount: number } | undefined;
}

/** By shot and by the shot timeline of its footage. A shot timeline is the same object each time, since plans are kept by it. */
const known = new WeakMap<Scope, Map<string, WeakMap<Scope, Scope>>>();

/** Index −1 is what shows before the first shot: in a loop that starts with a shot, the last. */
function shotBefore({ shots, loop, duration }: Scope, index: number): Scope["shots"][number] | undefined {
  const last = shots.at(-1);
  if (index >= 0) return shots[index];
  return loop && last && shots[0]?.t === 0 ? { ...last, t: last.t - duration } : undefined;
}

function shotTimelinesOfShot<L extends Scope>(scope: L, index: number, time: number): ShotTimelines<L> {
  const shot = shotBefore(scope, index);
  const byShot = known.get(scope) ?? new Map<string, WeakMap<Scope, Scope>>();
  known.set(scope, byShot);
  const shotTimeline = (file: Footage | undefined, inner: Scope): L => {
    const place = `${index} ${file === shot?.footage}`;
    const byFootage = byShot.get(place) ?? new WeakMap<Scope, Scope>();
    const footage = file && { ...file, scope: inner };
    const shots = shot
      ? [{ ...shot, footage, second: undefined, transition: { ...shot.transition, type: "cut", duration: 0 } }]
      : [];
    const made = (byFootage.get(inner) ?? { ...scope, shots }) as L;
    byShot.set(place, byFootage.set(inner, made));
    return made;
  };
  const { front, back, share = 1 } = shot ? footagesAt(shot, time) : {};
  if (!shot || !front) return { shown: shotTimeline(undefined, scope) };
  const inside = (file: Footage): ShotTimelines<Scope> => shotTimelinesAt(file.scope, footageAt(shot, file, time).time);
  const { shown, leaving, through } = inside(front);
  if (back)
    return {
      shown: shotTimeline(front, shown),
      leaving: { shotTimeline: shotTimeline(back, inside(back).shown), type: "crossfade", progress: share },
    };
  return {
    shown: shotTimeline(front, shown),
    leaving: leaving && { ...leaving, shotTimeline: shotTimeline(front, leaving.shotTimeline) },
    through,
  };
}

/** At most two shots show at once: a transition hides those inside the shots that it joins. */
export function shotTimelinesAt<L extends Scope>(scope: L, unwrapped: number): ShotTimelines<L> {
  if (scope.shots.length === 0) return { shown: scope };
  const time = wrapTime(unwrapped, scope);
  const index = shotIndexAt(scope, time);
  const shot = scope.shots[index];
  const entering = shotTimelinesOfShot(scope, index, time);
  if (!shot || shot.transition.type === "cut" || time >= shot.t + shot.transition.duration) return entering;
  const { type, duration, color } = shot.transition;
  const before = shotTimelinesOfShot(scope, index - 1, time).shown;
  const progress = Math.max(time - shot.t, 0) / duration;
  if (type !== "fade") return { shown: entering.shown, leaving: { shotTimeline: before, type, progress } };
  const amount = smoothstep(1 - Math.abs(2 * progress - 1));
  return { shown: progress < 0.5 ? before : entering.shown, through: { color, amount } };
}

/** On top of whatever fade the scene has of its own. */
export function fadedThrough(scene: Scene, through: ShotTimelines["through"]): Scene {
  if (!through?.amount) return scene;
  const fade = 1 - (1 - scene.fade) * (1 - through.amount);
  const mixed = mixTriples(oklabOf(scene.fadeColor), oklabOf(through.color), through.amount / fade);
  return { ...scene, fade, fadeColor: scene.fade === 0 ? through.color : hexOfOklab(mixed) };
}
