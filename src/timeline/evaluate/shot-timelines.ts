// A shot timeline is a timeline cut down to one shot, which then runs on past its turn. Motion blur and the planning of zoom
// images evaluate that, so they never meet another shot. A transition joins two shot timelines.

import { hexOfOklab, mixTriples, oklabOf } from "../../math/color.ts";
import { smoothstep } from "../../math/scalar.ts";
import type { Scene } from "../../scene/parameters.ts";
import { mapLeaves, type PictureTree, topLeafOf } from "../model/picture-tree.ts";
import type { Footage, Scope, Shot, Timeline } from "../model/timeline.ts";
import { footageAt, footagesAt, shotIndexAt, wrapTime } from "./scopes.ts";

/** How far a transition that fades through a colour has faded the one shot that it shows. */
export interface FadeThrough {
  readonly color: string;
  readonly amount: number;
}

/** The shots that show at one time. */
export interface VisibleShots<S extends Scope = Timeline> {
  readonly shotTimelines: PictureTree<S>;
  readonly fadeThrough?: FadeThrough | undefined;
}

/**
 * Shot timelines by their scope, their shot and file, and the shot timeline inside that file. Each is the same object at
 * every call, since zoom plans are cached by it.
 */
const cache = new WeakMap<Scope, Map<string, WeakMap<Scope, Scope>>>();

/** Index −1 is what shows before the first shot: nothing, or the last shot in a loop that begins with a shot. */
function shotAtIndex({ shots, loop, duration }: Scope, index: number): Shot | undefined {
  if (index >= 0) return shots[index];
  const last = shots.at(-1);
  return loop && last && shots[0]?.t === 0 ? { ...last, t: last.t - duration } : undefined;
}

/** A scope cut down to the shot at an index. Where that shot shows a file, `inner` is the file cut down in turn. */
function shotTimelineOf<S extends Scope>(scope: S, index: number, file?: Footage, inner: Scope = scope): S {
  const shot = shotAtIndex(scope, index);
  const byShot = cache.get(scope) ?? new Map<string, WeakMap<Scope, Scope>>();
  cache.set(scope, byShot);
  const key = `${index} ${file === shot?.footage}`;
  const byInner = byShot.get(key) ?? new WeakMap<Scope, Scope>();
  byShot.set(key, byInner);
  const cached = byInner.get(inner);
  if (cached) return cached as S;

  const footage = file && { ...file, scope: inner };
  const transition = shot && { ...shot.transition, type: "cut", duration: 0 };
  const shotTimeline = { ...scope, shots: shot ? [{ ...shot, footage, second: undefined, transition }] : [] };
  byInner.set(inner, shotTimeline);
  return shotTimeline;
}

/** What one shot shows by itself: its own picture, its file, or its two files under the crossfader. */
function contentsOfShot<S extends Scope>(scope: S, index: number, time: number): VisibleShots<S> {
  const shot = shotAtIndex(scope, index);
  const { front, back, share = 1 } = shot ? footagesAt(shot, time) : {};
  if (!shot || !front) return { shotTimelines: shotTimelineOf(scope, index) };

  const contentsOfFile = (file: Footage): VisibleShots<S> => {
    const { shotTimelines, fadeThrough } = visibleShotsAt(file.scope, footageAt(shot, file, time).time);
    return {
      shotTimelines: mapLeaves(shotTimelines, (inner) => shotTimelineOf(scope, index, file, inner)),
      fadeThrough,
    };
  };
  if (!back) return contentsOfFile(front);
  const blend = { type: "crossfade", progress: share } as const;
  return { shotTimelines: { under: topShotOf(contentsOfFile(back)), over: topShotOf(contentsOfFile(front)), blend } };
}

/** The file format says that a transition hides any that is under way inside its two sides, so each side is one shot. */
function topShotOf<S extends Scope>({ shotTimelines }: VisibleShots<S>): S {
  return topLeafOf(shotTimelines);
}

export function visibleShotsAt<S extends Scope>(scope: S, unwrapped: number): VisibleShots<S> {
  if (scope.shots.length === 0) return { shotTimelines: scope };
  const time = wrapTime(unwrapped, scope);
  const index = shotIndexAt(scope, time);
  const shot = scope.shots[index];
  const current = contentsOfShot(scope, index, time);
  if (!shot || shot.transition.type === "cut" || time >= shot.t + shot.transition.duration) return current;

  const { type, duration, color } = shot.transition;
  const outgoing = topShotOf(contentsOfShot(scope, index - 1, time));
  const incoming = topShotOf(current);
  const progress = Math.max(time - shot.t, 0) / duration;
  if (type !== "fade") return { shotTimelines: { under: outgoing, over: incoming, blend: { type, progress } } };
  const amount = smoothstep(1 - Math.abs(2 * progress - 1));
  return { shotTimelines: progress < 0.5 ? outgoing : incoming, fadeThrough: { color, amount } };
}

/** Adds a transition's fade on top of whatever fade the scene has of its own. */
export function withFadeThrough(scene: Scene, through: FadeThrough | undefined): Scene {
  if (!through?.amount) return scene;
  const fade = 1 - (1 - scene.fade) * (1 - through.amount);
  const mixed = mixTriples(oklabOf(scene.fadeColor), oklabOf(through.color), through.amount / fade);
  return { ...scene, fade, fadeColor: scene.fade === 0 ? through.color : hexOfOklab(mixed) };
}
