// A shot's own past, from which its trails are drawn.
import { ECHO_DELAY } from "../../features/trails.ts";
import type { Timeline } from "../model/timeline.ts";
import type { ShotState } from "./composition.ts";
import { shotSceneAt } from "./scene-at.ts";
import { scopesAt, wrapTime } from "./scopes.ts";

/** The delay of the trails, as a number of `steps` of a clock whose `rate` is a multiple of the frame rate. */
export interface EchoClock {
  readonly rate: number;
  readonly steps: number;
}

/** Up to this rate, pictures between the frames are worth drawing to make the delay exact. */
const MAX_EXACT_RATE = 60;
/** The shares by which the delay may be off: up to that rate, as at 29.97 frames a second; and beyond it. */
const EXACT_TOLERANCE = 0.002;
const NEAR_TOLERANCE = 0.07;

/**
 * A clip draws one picture at each step of this clock. At 30 frames a second the delay is two and a half frames, so the
 * clock runs at 60. At 25 no slow clock fits, and the delay is rounded to two frames.
 */
export function echoClockOf(fps: number): EchoClock {
  const slowestWithin = (tolerance: number, maxRate: number): EchoClock | undefined => {
    for (let multiple = 1; multiple === 1 || multiple * fps <= maxRate; multiple++) {
      const rate = multiple * fps;
      const steps = Math.round(ECHO_DELAY * rate);
      if (Math.abs(steps / rate / ECHO_DELAY - 1) <= tolerance) return { rate, steps };
    }
    return undefined;
  };
  return slowestWithin(EXACT_TOLERANCE, MAX_EXACT_RATE) ?? (slowestWithin(NEAR_TOLERANCE, Infinity) as EchoClock);
}

const lastTurns = new WeakMap<Timeline, Timeline>();

/** For a loop's last shot while it runs on past the seam: the same shot before the seam. It is cached, as zoom plans are. */
function inLastTurn(shotTimeline: Timeline): Timeline {
  const { shots, duration } = shotTimeline;
  const moved = lastTurns.get(shotTimeline) ?? {
    ...shotTimeline,
    shots: shots.map((shot) => ({ ...shot, t: shot.t + duration })),
  };
  lastTurns.set(shotTimeline, moved);
  return moved;
}

/** The same shot one delay earlier, or undefined if it had not begun. A loop without shots has always been playing. */
export function earlierShotOf(shot: ShotState, { rate, steps }: EchoClock): ShotState | undefined {
  const { loop, shots, duration } = shot.shotTimeline;
  const step = wrapTime(shot.time, shot.shotTimeline) * rate - steps;
  // A whole number of steps gives the very time of a frame, and so the same side of a key that the frame is on.
  const unwrapped = (Math.abs(step - Math.round(step)) < 1e-6 ? Math.round(step) : step) / rate;
  const crossesSeam = unwrapped < 0;
  const runsOn = (shots[0]?.t ?? 0) < 0;
  if (crossesSeam && !(loop && (shots.length === 0 || runsOn))) return undefined;

  const shotTimeline = crossesSeam && runsOn ? inLastTurn(shot.shotTimeline) : shot.shotTimeline;
  const time = crossesSeam ? wrapTime(unwrapped, { duration, loop }) : unwrapped;
  // A shot that has not begun, here or in an included file, is missing from the scopes.
  if (scopesAt(shotTimeline, time).length < scopesAt(shot.shotTimeline, shot.time).length) return undefined;
  return { shotTimeline, time, scene: shotSceneAt(shotTimeline, time) };
}
